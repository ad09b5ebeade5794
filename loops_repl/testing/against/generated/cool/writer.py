"""Writes random well-typed Cool programs. Their many side effects expose a wrong evaluation order.

Each program uses a random subset of the language, so that one fault does not fail them all. A
program need not be portable: `generator` picks those that are.
"""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")
Names = dict[str, str]  # the declared type of each name


class _Method(NamedTuple):
    name: str
    formals: Names
    result: str


_BASIC = ("Int", "Bool", "String")
_PARENTS = dict.fromkeys((*_BASIC, "IO"), "Object")
_PARENTS |= {"Base": "IO", "Left": "Base", "Leaf": "Left", "Right": "Base"}
_TYPES = ("Int", "Int", "Int", "Bool", "String", "Object", "Base", "Left")
_ATTRIBUTES = {"a": "Int", "b": "Int", "s": "String", "o": "Object", "p": "Base"}
# A method calls only the methods listed before it, so there is no recursion.
_METHODS = (
    _Method("one", {"a": "Int"}, "Int"),
    _Method("me", {"x": "Object", "y": "Int"}, "SELF_TYPE"),
    _Method("two", {"x": "Int", "s": "String", "y": "Int"}, "Int"),
    _Method("any", {}, "Object"),
)
_SAY = "say(n : Int) : Int { { out_int(n); n; } };"
_SMALL_NUMBERS = (0, 1, 1, 2, 3, 7)
_LARGE_NUMBERS = (46341, 2**30 - 1, 2**30, 2**31 - 1)


def printing(kind: str, expression: str) -> str:
    """Steps of a block that print a line about the value of an expression of this type."""
    match kind:
        case "Int":
            return f'out_int({expression}); out_string("\\n");'
        case "Bool":
            return f'out_string(if {expression} then "yes\\n" else "no\\n" fi);'
        case "String":
            return f'out_string({expression}); out_string("\\n");'
    name = f'let v : Object <- {expression} in if isvoid v then "void" else v.type_name() fi'
    return printing("String", name)


def _conforms(kind: str, wanted: str) -> bool:
    return kind == wanted or (kind != "Object" and _conforms(_PARENTS[kind], wanted))


class ProgramWriter:
    """Writes one program, as text. An expression's `size` is how deeply it may nest."""

    strings: Sequence[str] = ('""', '"a"', '"ab"', '"Zb c"', '"n\\t"')

    def __init__(self, random: Random, share: float = 0.45) -> None:
        """`share` is how much of the language the program uses, from 0 to 1."""
        self.random, self.share = random, share
        self.attributes = dict(self.some(list(_ATTRIBUTES.items())))
        self.methods = self.some(_METHODS)
        self.forms = self.some([self.block, self.block, self.if_, self.let, self.case, self.assign])
        self.numbers = _SMALL_NUMBERS + _LARGE_NUMBERS * self.chance(share)
        self.may_read = self.chance(share / 2)
        # What the code being written may use.
        self.names, self.callable, self.may_allocate = dict(self.attributes), self.methods, True

    def chance(self, likelihood: float) -> bool:
        return self.random.random() < likelihood

    def some(self, choices: Sequence[Item]) -> list[Item]:
        return [choice for choice in choices if self.chance(self.share)]

    # Classes

    def program(self, count: int = 2, size: int = 2) -> str:
        """A program whose `main` prints `count` expressions, and then the attributes."""
        kinds = self.random.choices(_TYPES, k=count)
        steps = [printing(kind, self.expression(kind, size)) for kind in kinds]
        steps += [printing(kind, name) for name, kind in self.attributes.items() if kind in _BASIC]
        classes = [self.main("".join(steps))]
        waiting = ["Base", "Left", "Leaf", "Right"]
        while name := next((name for name in waiting if name in "".join(classes)), ""):
            waiting.remove(name)
            classes.append(self.class_(name))
        self.random.shuffle(classes)
        text = "\n".join(classes)
        return text if text.count("say(") > 1 else text.replace(_SAY, "")

    def main(self, steps: str) -> str:
        return f"class Main inherits Base {{ main() : Object {{ {{ {steps} }} }}; }};"

    def class_(self, name: str) -> str:
        is_base = name == "Base"
        features = [_SAY] * is_base
        self.callable, self.may_allocate = [], False
        attributes = self.attributes if is_base else dict(self.some([(name.lower(), "Int")]))
        for attribute, kind in attributes.items():
            value = f" <- {self.expression(kind, 1)}" if self.chance(0.5) else ""
            features.append(f"{attribute} : {kind}{value};")
        self.may_allocate = True
        for index, method in enumerate(self.methods):
            if is_base or self.chance(0.4):
                self.callable = self.methods[:index]
                features.append(self.method(method))
        return f"class {name} inherits {_PARENTS[name]} {{ {' '.join(features)} }};"

    def method(self, method: _Method) -> str:
        name, formals, result = method
        size = 1 + self.chance(self.share / 2)
        body = self.expression_with(formals, result.replace("SELF_TYPE", "Object"), size)
        if result == "SELF_TYPE":
            body = f"{{ {body}; {self.random.choice(['self', 'copy()', 'new SELF_TYPE'])}; }}"
        listed = ", ".join(f"{formal} : {kind}" for formal, kind in formals.items())
        return f"{name}({listed}) : {result} {{ {body} }};"

    # Expressions of any type

    def expression(self, kind: str, size: int) -> str:
        """An expression whose static type conforms to `kind`."""
        if size <= 0:
            return self.leaf(kind)
        own = {"Int": self.int_, "Bool": self.bool_, "String": self.string, "Object": self.object_}
        form = self.random.choice(self.forms + [own.get(kind, self.instance)] * 5)
        return f"({form(kind, size - 1)})"

    def expression_with(self, names: Names, kind: str, size: int) -> str:
        """Like `expression`, with these variables also in scope."""
        outer, self.names = self.names, self.names | names
        text = self.expression(kind, size)
        self.names = outer
        return text

    def leaf(self, kind: str) -> str:
        choose = self.random.choice
        variables = [name for name, declared in self.names.items() if declared == kind]
        if variables and self.chance(0.1 if kind in ("Base", "Left") else 0.6):
            return choose(variables)
        match kind:
            case "Int":
                return str(choose(self.numbers))
            case "Bool":
                return choose(["true", "false"])
            case "String":
                return choose(self.strings)
            case "Object":
                return self.leaf(choose([*_BASIC, "Base"]))
        if not self.may_allocate:
            return "self" if kind == "Base" else "(let none : Left in none)"
        return choose(["(new Left)", "(new Leaf)", *["self", "(new Right)"] * (kind == "Base")])

    def block(self, kind: str, size: int) -> str:
        first = self.expression(self.random.choice(_TYPES), size)
        return f"{{ {first}; {self.expression(kind, size)}; }}"

    def if_(self, kind: str, size: int) -> str:
        test, then, otherwise = (self.expression(each, size) for each in ("Bool", kind, kind))
        return f"if {test} then {then} else {otherwise} fi"

    def let(self, kind: str, size: int) -> str:
        name, declared = self.random.choice("axy"), self.random.choice(_TYPES)
        value = f" <- {self.expression(declared, size)}" if self.chance(0.8) else ""
        body = self.expression_with({name: declared}, kind, size)
        return f"let {name} : {declared}{value} in {body}"

    def case(self, kind: str, size: int) -> str:
        types = self.random.sample([*_BASIC, "Base", "Left"], 2) + ["Object"] * self.chance(0.95)
        self.random.shuffle(types)
        branches = "".join(
            f"x : {t} => {self.expression_with({'x': t}, kind, size - 1)}; " for t in types
        )
        return f"case {self.expression(self.random.choice(_TYPES), size)} of {branches}esac"

    def assign(self, kind: str, size: int) -> str:
        names = [name for name, declared in self.names.items() if _conforms(kind, declared)]
        value = self.expression(kind, size)
        return f"{self.random.choice(names)} <- {value}" if names else value

    def dispatch(self, result: str, size: int, receiver: str = "Base") -> str:
        """A call of a method with this result, or "" if there is no such method to call."""
        methods = [method for method in self.callable if method.result == result]
        if not methods:
            return ""
        name, formals, _ = self.random.choice(methods)
        arguments = ", ".join(self.expression(kind, size) for kind in formals.values())
        form = self.random.choice([".", "@Base.", *[""] * (receiver == "Base")])
        return f"{form and self.expression(receiver, size)}{form}{name}({arguments})"

    # Expressions of one type

    def int_(self, kind: str, size: int) -> str:
        match self.random.randrange(10):
            case 0:
                return f"~{self.expression('Int', size)}"
            case 1:
                return f"{self.expression('String', size)}.length()"
            case 2 | 3 | 4 if call := self.dispatch("Int", size):
                return call
            case 5:
                return f"say({self.expression('Int', size)})"
            case 6 if self.may_read:
                return "in_int()"
        left, operator = self.expression("Int", size), self.random.choice("+++---***//")
        return f"{left} {operator} {self.expression('Int', self.random.choice([0, size]))}"

    def bool_(self, kind: str, size: int) -> str:
        match self.random.randrange(6):
            case 0:
                return f"not {self.expression('Bool', size)}"
            case 1:
                return f"isvoid {self.expression(self.random.choice(_TYPES), size)}"
        compared = self.random.choice(_TYPES)
        left, right = self.expression(compared, size), self.expression(compared, size)
        if compared == "Object":
            left, right = (f"(let z : Object <- {side} in z)" for side in (left, right))
        return f"{left} {self.random.choice(['<', '<=', '='])} {right}"

    def string(self, kind: str, size: int) -> str:
        match self.random.randrange(5):
            case 0:
                return f"{self.expression('Object', size)}.type_name()"
            case 1 | 2:
                start, length = self.random.choice("0112"), self.random.choice("0122")
                start = self.leaf("Int") if self.chance(0.2) else start
                return f'{self.expression("String", size)}.concat("xyz").substr({start}, {length})'
            case 3 if self.may_read:
                return "in_string()"
        return f"{self.expression('String', size)}.concat({self.expression('String', size)})"

    def object_(self, kind: str, size: int) -> str:
        match self.random.randrange(6):
            case 0:
                body = f"{{ {self.expression('Object', size)}; k <- k + 1; }}"
                return f"let k : Int in {{ while k < 2 loop {body} pool; k; }}"
            case 1 if call := self.dispatch("Object", size):
                return call
            case 2:
                ancestor = self.random.choice(["", "@Object"])
                return f"{self.expression('Object', size)}{ancestor}.copy()"
        return self.expression(self.random.choice(_TYPES), size)

    def instance(self, kind: str, size: int) -> str:
        return self.dispatch("SELF_TYPE", size, kind) or f"{self.expression(kind, size)}.copy()"
