"""Random well-typed Cool programs, full of side effects so that any change of order shows."""

PARENTS = {"Int": "Object", "Bool": "Object", "String": "Object", "IO": "Object"}
PARENTS |= {"Base": "IO", "Left": "Base", "Leaf": "Left", "Right": "Base", "Main": "Base"}
TYPES = ["Int", "Int", "Int", "Bool", "String", "Object", "Base", "Left"]
NUMBERS = [0, 1, 1, 2, 3, 7, 46341, 2**30 - 1, 2**30, 2**31 - 1]
STRINGS = ['""', '"a"', '"ab"', '"é\\n"', '"\\\\"', '"n\\t"']
ATTRIBUTES = {"a": "Int", "b": "Int", "s": "String", "o": "Object", "p": "Base"}
# A method calls only those before it, so nothing but `dive` recurses.
METHODS = [
    ("one", {"a": "Int"}, "Int"),
    ("me", {"x": "Object", "y": "Int"}, "SELF_TYPE"),
    ("two", {"x": "Int", "s": "String", "y": "Int"}, "Int"),
    ("any", {}, "Object"),
]
HELPERS = """
  say(n : Int) : Int { { out_int(n).out_string(" "); n; } };
  show(x : Object) : Object { if isvoid x then out_string("void ") else case x of
    n : Int => say(n); t : Bool => say(if t then 1 else 0 fi); t : String => out_string(t);
    x : Object => out_string(x.type_name()); esac fi };
"""


def conforms(kind, wanted):
    return kind == wanted or (kind != "Object" and conforms(PARENTS[kind], wanted))


def program(random):
    maker = Maker(random)
    classes = [maker.class_(name) for name in ("Base", "Left", "Leaf", "Right")]
    steps = "".join(f"show({maker.of(random.choice(TYPES), 4)});\n" for _ in range(5))
    # Some programs do their work just under the limit of the stack.
    levels = random.choice([0, 0, 0, random.randrange(986, 998)])
    classes.append(
        f"class Main inherits Base {{ main() : Object {{ dive({levels}) }};\n"
        f"dive(n : Int) : Object {{ if 0 < n then dive(n - 1) else {{ p <- new Leaf;\n{steps}"
        "say(a); say(b); show(s); show(o); } fi }; };"
    )
    random.shuffle(classes)
    return "\n".join(classes)


class Maker:
    def __init__(self, random):
        self.random = random
        self.names = dict(ATTRIBUTES)
        self.methods = METHODS
        self.may_allocate = True

    def class_(self, name):
        random, is_base = self.random, name == "Base"
        self.methods, self.may_allocate = [], False
        features = [
            f"{attribute} : {kind}" + (f" <- {self.of(kind, 1)};" if random.random() < 0.5 else ";")
            for attribute, kind in (ATTRIBUTES if is_base else {name.lower(): "Int"}).items()
        ]
        self.may_allocate = True
        for index, (method, formals, result) in enumerate(METHODS):
            if is_base or random.random() < 0.4:
                self.methods = METHODS[:index]
                body = self.within(formals, "Object" if result == "SELF_TYPE" else result, 2)
                if result == "SELF_TYPE":
                    body = f"{{ {body}; {random.choice(['self', 'copy()', 'new SELF_TYPE'])}; }}"
                listed = ", ".join(f"{formal} : {kind}" for formal, kind in formals.items())
                features.append(f"{method}({listed}) : {result} {{ {body} }};")
        self.methods = METHODS
        body = "\n".join(features)
        return f"class {name} inherits {PARENTS[name]} {{ {HELPERS * is_base}{body} }};"

    def within(self, names, kind, size):
        outer, self.names = self.names, self.names | names
        text = self.of(kind, size)
        self.names = outer
        return text

    def of(self, kind, size):
        """An expression whose static type conforms to `kind`."""
        random = self.random
        if size <= 0:
            return self.leaf(kind)
        forms = [self.block, self.block, self.if_, self.let, self.case, self.assign]
        forms += [getattr(self, kind.lower())] * 7
        text = f"({random.choice(forms)(kind, size - 1)})"
        if random.random() < 0.03:  # deep enough to be moved into a function of its own
            levels = random.randrange(25, 45)
            text = "{ " * levels + text + "; }" * levels
        return "\n" * (random.random() < 0.3) + text

    def leaf(self, kind):
        random = self.random
        variables = [name for name, declared in self.names.items() if declared == kind]
        if variables and random.random() < (0.1 if kind in ("Base", "Left") else 0.6):
            return random.choice(variables)
        match kind:
            case "Int":
                return str(random.choice(NUMBERS))
            case "Bool":
                return random.choice(["true", "false"])
            case "String":
                return random.choice(STRINGS)
            case "Object":
                return self.leaf(random.choice(["Int", "Bool", "String", "Base"]))
        if not self.may_allocate:
            return "self" if kind == "Base" else "(let none : Left in none)"
        return random.choice(
            ["(new Left)", "(new Leaf)", *["self", "(new Right)"] * (kind == "Base")]
        )

    def block(self, kind, size):
        return f"{{ {self.of(self.random.choice(TYPES), size)}; {self.of(kind, size)}; }}"

    def if_(self, kind, size):
        return (
            f"if {self.of('Bool', size)} then {self.of(kind, size)} else {self.of(kind, size)} fi"
        )

    def let(self, kind, size):
        name, declared = self.random.choice("axy"), self.random.choice(TYPES)
        value = f" <- {self.of(declared, size)}" if self.random.random() < 0.8 else ""
        return f"let {name} : {declared}{value} in {self.within({name: declared}, kind, size)}"

    def case(self, kind, size):
        random = self.random
        types = random.sample(["Int", "Bool", "String", "Base", "Left"], 2)
        types += ["Object"] * (random.random() < 0.95)
        random.shuffle(types)
        branches = "".join(f"x : {t} => {self.within({'x': t}, kind, size - 1)}; " for t in types)
        return f"case {self.of(random.choice(TYPES), size)} of {branches}esac"

    def assign(self, kind, size):
        names = [name for name, declared in self.names.items() if conforms(kind, declared)]
        return f"{self.random.choice(names)} <- {self.of(kind, size)}"

    def dispatch(self, result, size, receiver="Base"):
        random = self.random
        methods = [method for method in self.methods if method[2] == result]
        if not methods:
            return None
        name, formals, _ = random.choice(methods)
        arguments = ", ".join(self.of(kind, size) for kind in formals.values())
        before = [f"{self.of(receiver, size)}{form}" for form in (".", "@Base.")]
        return f"{random.choice(before + [''] * (receiver == 'Base'))}{name}({arguments})"

    def int(self, kind, size):
        match self.random.randrange(9):
            case 0:
                return f"~{self.of('Int', size)}"
            case 1:
                return f"{self.of('String', size)}.length()"
            case 2 | 3 if call := self.dispatch("Int", size):
                return call
            case 4:
                return f"say({self.of('Int', size)})"
        operator = self.random.choice("+++---***/")
        return f"{self.of('Int', size)} {operator} {self.of('Int', self.random.choice([0, size]))}"

    def bool(self, kind, size):
        random = self.random
        match random.randrange(6):
            case 0:
                return f"not {self.of('Bool', size)}"
            case 1:
                return f"isvoid {self.of(random.choice(TYPES), size)}"
        compared = random.choice(TYPES)
        left, right = self.of(compared, size), self.of(compared, size)
        if compared == "Object":
            left, right = (f"(let z : Object <- {side} in z)" for side in (left, right))
        return f"{left} {random.choice(['<', '<=', '='])} {right}"

    def string(self, kind, size):
        string = self.of("String", size)
        match self.random.randrange(4):
            case 0:
                return f"{self.of('Object', size)}.type_name()"
            case 1:
                start, length = (self.random.choice("0111122a") for _ in range(2))
                numbers = f"{start}, {length}" if self.names["a"] == "Int" else "1, 2"
                return f'{string}.concat("xyz").substr({numbers})'
        return f"{string}.concat({self.of('String', size)})"

    def object(self, kind, size):
        match self.random.randrange(8):
            case 0:
                body = f"{{ {self.of('Object', size)}; k <- k + 1; }}"
                return f"let k : Int in {{ while k < 2 loop {body} pool; k; }}"
            case 1 if call := self.dispatch("Object", size):
                return call
            case 2:
                return f"{self.of('Object', size)}{self.random.choice(['', '@Object'])}.copy()"
        return self.of(self.random.choice(TYPES), size)

    def base(self, kind, size):
        return self.dispatch("SELF_TYPE", size, kind) or f"{self.of(kind, size)}.copy()"

    left = base
