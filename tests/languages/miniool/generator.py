"""Random programs. Each name usually holds one type of value, so that few runs fail early."""

PRELUDE = """\
var a = 3; var b = -7; var o; malloc(o); o.n = 2; o.next = o; var p = o
var f = proc(x, r): r = x + 1
var g = proc(x, r): { a = a + 1; r = a }
"""
ENDING = "debug(a); debug(b); debug(o); debug(p); debug(f(1)); debug(g(2)); debug(f(1)); debug(a)"


class Generator:
    def __init__(self, random):
        self.random = random
        self.pick = lambda *choices: random.choice(choices)

    def program(self):
        return PRELUDE + self.commands(4, ("a", "b"))

    def commands(self, depth, names):
        commands = [self.command(depth, names) for _ in range(self.random.randint(1, 4))]
        return self.pick("; ", "\n").join(commands)

    def command(self, depth, names):
        def inner():
            return self.command(depth - 1, names)

        def number():
            return self.integer(2, names)

        simple = (
            lambda: f"{self.pick('', 'var ')}{self.pick(*names, 't')} = {number()}",
            lambda: f"{self.pick(*names)} = {number()}",
            lambda: f"debug({self.pick(number(), number(), 'o', 'p', 'f')})",
            lambda: f"{self.thing()}.{self.pick('n', 'm')} = {number()}",
            lambda: f"{self.thing()}.next = {self.thing()}",
            lambda: f"{{ {self.pick('var p', 'p = null')}; malloc(p); p.n = 1; p.next = o }}",
            lambda: self.pick("skip", "{}", number(), "f = g"),
        )
        compound = (
            lambda: f"if {self.condition(2, names)} then {inner()}",
            lambda: f"if {self.condition(2, names)} then {inner()}\nelse {inner()}",
            lambda: f"{{ var i = 3; while i do {{ i = i - 1; {inner()} }} }}",
            lambda: f"{{ {self.commands(depth - 1, names)} }}",
            lambda: f"atom({inner()})",
            lambda: f"{self.pick('var f', 'f', 'g', 'o.go')} = {self.proc(depth - 1, names)}",
            lambda: f"{{ g = {self.proc(depth - 1, names)}; debug(g(4)) }}",
        )
        return self.pick(*simple, *(compound * 2 if depth else ()))()

    def proc(self, depth, names):
        parameter = self.pick("x", "y", "a")
        names = (*names, parameter)
        body = self.commands(depth, names)
        return f"proc({parameter}, r): {{ {body}; r = {self.integer(1, names)} }}"

    def thing(self):
        return self.pick("o", "p", "o.next", "p.next")

    def condition(self, depth, names):
        def inner():
            return self.condition(depth - 1, names)

        left, right = self.integer(1, names), self.integer(1, names)
        simple = (
            lambda: f"{left} {self.pick('<', '<=', '>', '>=', '==')} {right}",
            lambda: self.pick(left, "true", "false", "null", "o == p", "f == g", "o == null"),
        )
        compound = (
            lambda: f"not {inner()}",
            lambda: f"({inner()})",
            lambda: f"{inner()} {self.pick('and', 'or')} {inner()}",
        )
        return self.pick(*simple, *(compound if depth else ()))()

    def integer(self, depth, names):
        def inner():
            return self.integer(depth - 1, names)

        if self.random.random() < 0.01:
            return self.pick("null", "o", "f", "t", "x", "o.m", "a.n", "a(1)", "o.go(1)", "0")
        simple = (
            lambda: self.pick(*names),
            lambda: self.pick("1", "2", "5", "9223372036854775807", f"{self.thing()}.n"),
        )
        compound = (
            lambda: f"{inner()} {self.pick(*'+-*+-*/%')} {inner()}",
            lambda: f"{self.pick('', '-')}({inner()})",
            lambda: f"{self.pick('f', 'g')}({inner()})",
        )
        return self.pick(*simple, *(compound if depth else ()))()


class RaceGenerator:
    """Programs with races, so small that all their schedules can be tried one by one."""

    PRELUDE = (
        "var a = 1; var b = 0; var o; malloc(o); o.n = 0; o.next = o; var p = o\n"
        "var make = proc(c, r): r = proc(x, s): { c = c * 2 + x; s = c }\n"
        "var g = make(1); var h = g\n"
    )
    ENDING = "debug(a); debug(b); debug(o); debug(p); if o == p then debug(g(0)); debug(h(0))"

    def __init__(self, random):
        self.random = random
        self.pick = lambda *choices: random.choice(choices)

    def program(self):
        inside = f"{self.side(0, 'abxr')} ||| {self.side(0, 'abxr')}"
        racer = f"var f = proc(x, r): {{ r = 2; {{ {inside} }}; r = r + x }}"
        return f"{racer}\n{self.side(1, 'ab')} ||| {self.side(1, 'ab')}\n{self.ENDING}"

    def side(self, depth, names):
        commands = [self.command(depth, names) for _ in range(self.random.randint(1, 2))]
        return f"{{ {'; '.join(commands)} }}"

    def command(self, depth, names):
        x, y, thing = self.pick(*names), self.pick(*names), self.pick("o", "p", "p.next")
        if depth and self.random.random() < 0.6:
            one, two = (self.command(depth - 1, names) for _ in range(2))
            return self.pick(
                f"{{ {one} ||| {two} }}",
                f"atom({one} ||| {two})",
                f"atom({{ {one}; {two} }})",
                f"if {x} < 2 then {one} else {two}",
                f"while {x} == 1 do {{ {x} = 2; {one} }}",
                f"{x} = {y} * 3 + f({x})",
                f"{x} = f(1) * 10 - f(2)",
                f"if {thing}.n + {y} == f(0) - 1 then {one}",
                f"{thing}.n = f({y})",
            )
        return self.pick(
            f"{x} = {y} + 1",
            f"{x} = {x} * 2 - {y}",
            f"{x} = 0",
            f"{x} = 6 / {y}",
            f"{x} = {thing}.n",
            f"{x} = {self.pick('g', 'h')}({y})",
            f"debug({x})",
            f"{thing}.{self.pick('n', 'm')} = {y}",
            f"{thing}.next = {self.pick('o', 'p')}",
            "atom({ var p0; malloc(p0); p0.n = 5; p0.next = p; p = p0 })",
            f"h = make({y})",
        )
