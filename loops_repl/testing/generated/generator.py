"""Portable Loops programs that go where an interpreter is likely to be wrong.

Each program uses its own few of the language's constructs, so that one fault does not spoil them
all. Of every three, one begins with a probe of the operators, one may have unusual names, and one
ends in a mistake. These come from lists, in turn, so that none is left to chance.
"""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from loops_repl.core.source import Source
from loops_repl.languages.loops.vocabulary import PRINTS
from loops_repl.testing.generated.layout import laid_out
from loops_repl.testing.generated.portability import (
    LARGEST,
    Ended,
    Failed,
    Rehearsal,
    Unportable,
    Variables,
)

Item = TypeVar("Item")
LAST_PART = 4  # of the course's project: expressions; state, blocks and comments; `if`; `while`

_PLAIN_NAMES = ("x", "y", "z")
_UNUSUAL_NAMES = (
    *(("iffy", "thence", "elsewhere"), ("done", "while1", "returned"), ("note", "android", "band")),
    *(("printer", "print2", "reprint"), ("truer", "falsetto", "untrue"), ("x", "X", "xX")),
    *(("x1", "x2", "x12"), ("a1b", "n0", "Total"), ("n", "nn", "nnn"), ("let", "in", "end")),
    ("aRatherLongName1", "aRatherLongName2", "aRatherLongName"),
)
_COUNTERS = "ijk"
_LARGE = (65536, 100000, 2**31 - 1, 2**31, 2**32 + 1, 10**12, 2**53 + 1, 10**17 + 1, LARGEST)

# A, B and C stand for small numbers, in rising order.
_PROBES = (
    *("A - B - C", "A - B + C", "A + B * C", "A * B + C", "C - A * B", "A * B - C", "A - A"),
    *("A - (B - C)", "(A + B) * C", "A * (B - C)", "A * B + B * C", "A + B - C - A"),
    *("- - A", "A - - B", "A * - B", "- (A + B)", "- (A - B)", "(- A) * (- B)", "(- A) + B", "- 0"),
    *("A <= A", "A <= B", "B <= A", "(- B) <= A", "(- A) <= - B", "9 <= 10", "10 <= 9"),
    *("A == A", "A == B", "B == A", "A == - A", "(A + B) == (B + A)", "1000 == 1000"),
    *("true and true", "true and false", "false and true", "false and false"),
    *("true and true and false", "not true", "not false", "not not true", "not (true and false)"),
    *("65536 * 65536", "2147483647 + 1", "0 - 2147483647 - A", f"{LARGEST}", f"{2**53} + 1"),
    f"{2**53} == {2**53 + 1}",
)
# INT and BOOL stand for operands of those types. No program binds `ghost`, `t` or `u` before this.
_WRONG_EXPRESSIONS = (
    *("BOOL + INT", "INT + BOOL", "BOOL - INT", "INT - BOOL", "BOOL * INT", "INT * BOOL"),
    *("BOOL + BOOL", "BOOL * BOOL", "0 * BOOL", "- BOOL", "not 0", "not INT"),
    *("INT and BOOL", "0 and false", "true and INT", "1 and 1"),
)
_MISTAKES = {
    1: [f"SHOW {expression};" for expression in _WRONG_EXPRESSIONS],
    2: [
        *("SHOW ghost;", "t = ghost;", "t = t + 1;", "SHOW not ghost;", "{ SHOW ghost + 1; }"),
        *("{ t = INT; } SHOW t;", "{ { t = INT; } SHOW t; }", "{ t = INT; } { SHOW t; }"),
        *("t = INT; SHOW T;", "SHOW t; t = INT;", "t = BOOL; u = t + 1;", "return ghost;"),
    ],
    3: [
        *("if 1 then SHOW 1; else SHOW 2;", "if 0 then SHOW 1; else SHOW 2;"),
        *("if ghost then t = 1; else t = 1;", "if true then t = 1; else u = 2; SHOW u;"),
        "if false then { t = 1; } else { u = 2; } SHOW t;",
        "{ if BOOL then { t = 1; } else { t = 2; } } SHOW t;",
        "if BOOL then { { t = 1; } } else { { t = 2; } } SHOW t;",
    ],
    4: [
        *("while 0 do t = 1;", "t = 2; while t do t = t - 1;", "t = true; while t do t = 0;"),
        *("while false do { t = 1; } SHOW t;", "while ghost do t = 1;"),
        "t = true; while t do { { u = 1; } t = false; } SHOW u;",
    ],
}


def program(seed: int, number: int, part: int) -> str:
    """A seed's program of this number, which needs no later part of the project."""
    random = Random(f"{seed} {number} {part}")
    mistakes = [mistake for earlier in range(part, 0, -1) for mistake in _MISTAKES[earlier]]
    mistake = mistakes[(number // 3 - 1) % len(mistakes)] if number % 3 == 0 else ""
    probe = _PROBES[number // 3 % len(_PROBES)] if number % 3 == 1 else ""
    for letter, small in zip("ABC", sorted(random.sample(range(2, 13), 3)), strict=True):
        probe = probe.replace(letter, str(small))
    names = _UNUSUAL_NAMES[number // 6 % len(_UNUSUAL_NAMES)] if number % 6 == 2 else _PLAIN_NAMES
    while True:
        text = _Writer(random, part, names).program(probe, mistake)
        if _ending(text, {}) in ([Failed] if mistake else [None, Ended]):
            return laid_out(text, random, may_comment=part > 1)


def _ending(text: str, variables: Variables) -> type[Exception] | None:
    try:
        Rehearsal().perform(Source("<generated>", text, "file"), variables)
    except (Unportable, Ended) as stop:
        return type(stop)
    return None


class _Writer:
    """Each method is given the variables as they will be when its code runs."""

    def __init__(self, random: Random, part: int, names: Sequence[str]) -> None:
        self.random, self.part, self.names = random, part, names
        self.operators = self.some("+-*")
        self.prints = self.some(list(PRINTS)) if part > 1 else ["return"]
        self.compounds = self.some([self.block, self.branch, self.loop][: part - 1])
        self.has_booleans, self.has_signs = self.chance(0.5 if part == 1 else 0.7), self.chance(0.6)
        self.has_large, self.has_returns = self.chance(0.25), self.chance(0.4)

    def chance(self, likelihood: float) -> bool:
        return self.random.random() < likelihood

    def some(self, choices: Sequence[Item]) -> list[Item]:
        """Most of them, and at least one if there are any."""
        kept = [choice for choice in choices if self.chance(0.7)]
        return kept or list(choices)

    def program(self, probe: str, mistake: str) -> str:
        variables: Variables = {}
        self.has_returns &= not mistake
        text = f"{self.random.choice(self.prints)} {probe};" if probe else ""
        if self.part == 1:
            text = text or self.mistake(mistake, variables) or self.print(variables)
            return text + self.unreached(is_harmless=bool(mistake))
        if self.names != _PLAIN_NAMES:
            variables = {name: value for value, name in enumerate(self.names)}
            text = "".join(f"{name} = {value};" for name, value in variables.items())
            text += self.show(variables)
        text += self.statements(variables, self.random.randint(1, 3 if mistake else 7), 3)
        if mistake:
            return text + self.mistake(mistake, variables) + self.unreached(is_harmless=True)
        if self.chance(0.5):
            return f"{text} return {self.expression(variables)}; {self.unreached()}"
        return text + self.show(variables)

    def mistake(self, pattern: str, variables: Variables) -> str:
        return (
            pattern.replace("SHOW", self.random.choice(self.prints))
            .replace("INT", self.operand(int, variables, 0))
            .replace("BOOL", self.operand(bool, variables, self.random.randint(0, 1)))
        )

    def unreached(self, is_harmless: bool = False) -> str:
        """After a mistake it must be harmless, or it would hide that the first went unnoticed."""
        show = self.random.choice(self.prints)
        choices = ["", "", f"{show} 7;", "return 8; return 9;"]
        return self.random.choice(choices if is_harmless else [*choices, f"{show} -true;"])

    # Statements

    def statements(self, variables: Variables, count: int, depth: int) -> str:
        """Leaves the variables as the statements will."""
        text = ""
        for _ in range(count):
            statement, after = self.statement(variables, depth), dict(variables)
            if _ending(statement, after) in (None, Ended):
                variables.update(after)
                text += statement
                if statement.count(";") > 1 or "while " in statement:
                    text += self.show(variables)
        return text or self.print(variables)

    def statement(self, variables: Variables, depth: int) -> str:
        if depth and variables and self.chance(0.2 + 0.12 * depth):
            return self.random.choice(self.compounds)(dict(variables), depth - 1)
        return self.simple(variables, depth)

    def simple(self, variables: Variables, depth: int) -> str:
        if self.has_returns and depth < 3 and self.chance(0.2):
            return f"return {self.expression(variables)};"
        if variables and self.chance(0.35):
            return self.print(variables)
        name = self.random.choice(self.names)
        if type(variables.get(name)) is int and self.chance(0.4):
            symbol = self.random.choice(self.operators)
            return f"{name} = {name} {symbol} {self.operand(int, variables, 0)};"
        return f"{name} = {self.expression(variables)};"

    def print(self, variables: Variables) -> str:
        return f"{self.random.choice(self.prints)} {self.expression(variables)};"

    def show(self, variables: Variables) -> str:
        return "".join(f"{self.random.choice(self.prints)} {name};" for name in variables)

    def block(self, variables: Variables, depth: int) -> str:
        return "{" + self.statements(variables, self.random.randint(1, 3), depth) + "}"

    def body(self, variables: Variables, depth: int) -> str:
        """One statement, for `then` or `else`."""
        if depth and self.chance(0.2):
            return self.branch(dict(variables), depth - 1)
        if self.chance(0.35):
            return self.simple(variables, depth)
        return self.block(dict(variables), depth)

    def branch(self, variables: Variables, depth: int) -> str:
        test = self.boolean(variables, self.random.randint(0, 2))
        then, otherwise = self.body(variables, depth), self.body(variables, depth)
        if self.chance(0.1):  # a mistake does no harm where it is not reached
            otherwise = self.mistake(self.random.choice(_MISTAKES[1] + ["t = ghost;"]), variables)
        return f"if {test} then {then} else {otherwise}"

    def loop(self, variables: Variables, depth: int) -> str:
        i, rounds = _COUNTERS[depth], self.random.choice([0, 1, 2, 2, 3, 3, 4])
        start, test, step = self.random.choice(
            [
                (1, f"{i} <= {rounds}", f"{i} = {i} + 1;"),
                (rounds, f"1 <= {i}", f"{i} = {i} - 1;"),
                (0, f"not ({i} == {rounds})", f"{i} = {i} + 1;"),
                (rounds > 0, i, f"{i} = false;"),
            ]
        )
        variables[i] = start
        if self.chance(0.05):
            return f"{i} = 0; while {i} <= 1100 do {i} = {i} + 1;"
        inner = self.statements(variables, self.random.randint(1, 2), depth)
        body = self.random.choice([f"{{{inner}{step}}}"] * 4 + [f"{{{step}{inner}}}", step])
        if self.chance(0.1):
            body = f"if {self.boolean({}, 1)} then {body} else {step}"
        return f"{i} = {str(start).lower()}; while {test} do {body}"

    # Expressions, with parentheses wherever the course leaves the precedence open

    def expression(self, variables: Variables) -> str:
        depth = self.random.choice([1, 1, 2] if self.part == 1 else [0, 0, 1, 1, 1, 2])
        is_boolean = self.has_booleans and self.chance(0.9 if self.part == 1 else 0.4)
        return (self.boolean if is_boolean else self.integer)(variables, depth)

    def integer(self, variables: Variables, depth: int) -> str:
        text = ""
        for _ in range(self.random.choice([0, 1, 2, 2, 2, 3]) if depth else 0):
            operand = self.operand(int, variables, depth - 1)
            text += f"{operand} {self.random.choice(self.operators)} "
        return text + self.last_operand(int, variables, max(depth - 1, 0))

    def boolean(self, variables: Variables, depth: int) -> str:
        if not depth or self.chance(0.15):
            return self.last_operand(bool, variables, depth)
        if self.chance(0.35):
            count = self.random.choice([1, 1, 1, 2])
            firsts = [self.operand(bool, variables, depth - 1) for _ in range(count)]
            return " and ".join([*firsts, self.last_operand(bool, variables, depth - 1)])
        left = self.operand(int, variables, depth - 1)
        right = left if self.chance(0.3) else self.last_operand(int, variables, depth - 1)
        return f"{left} {self.random.choice(['<=', '<=', '=='])} {right}"

    def last_operand(self, kind: type, variables: Variables, depth: int) -> str:
        """An operand that nothing follows, and that may therefore begin with `-` or `not`."""
        if (kind is bool or self.has_signs) and self.chance(0.35):
            return ("not " if kind is bool else "- ") + self.last_operand(kind, variables, depth)
        return self.operand(kind, variables, depth)

    def operand(self, kind: type, variables: Variables, depth: int) -> str:
        if depth and self.chance(0.6):
            return f"({(self.boolean if kind is bool else self.integer)(variables, depth)})"
        if self.chance(0.2 if kind is int and self.has_signs else 0.03):
            return f"({self.last_operand(kind, variables, 0)})"
        names = [name for name, value in variables.items() if type(value) is kind]
        if names and self.chance(0.5):
            return self.random.choice(names)
        if kind is bool:
            return self.random.choice(["true", "false"])
        if self.has_large and self.chance(0.35):
            return str(self.random.choice(_LARGE))
        return str(self.random.randint(0, self.random.choice([3, 9, 9, 20, 1000])))
