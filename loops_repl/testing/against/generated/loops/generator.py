"""Generates portable Loops programs that test what interpreters often get wrong.

Each program uses a random subset of the language, so that one fault does not fail them all. Of
every three programs, one begins with a test of the operators, one may have unusual names, and one
ends in a mistake. These are taken in order from the lists in `patterns`, so a long enough run
covers every entry.
"""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from loops_repl.core.source import Source
from loops_repl.languages.loops.vocabulary import PRINTS
from loops_repl.testing.against.generated.endings import ProgramEnded, Unportable
from loops_repl.testing.against.generated.loops.layout import random_layout
from loops_repl.testing.against.generated.loops.operators import (
    ARITHMETIC,
    CONNECTIVES,
    EQUALITIES,
    ORDERS,
    PREFIXES,
)
from loops_repl.testing.against.generated.loops.patterns import (
    COUNTERS,
    LARGE_NUMBERS,
    MISTAKES,
    OPERATOR_TESTS,
    PLAIN_NAMES,
    UNUSUAL_NAMES,
)
from loops_repl.testing.against.generated.loops.portability import DryRun, ProgramFailed, Variables

Item = TypeVar("Item")
# The course's project has four parts: expressions; state, blocks and comments; `if`; `while`.
LAST_PART = 4
NOT_COVERED = (
    "syntax errors, short-circuiting, comparing Booleans, integers past 63 bits, "
    "and how far `not` and unary `-` reach"
)


def program(seed: int, number: int, part: int) -> str:
    """A seed's program number `number`, using only the project's parts up to `part`."""
    random = Random(f"{seed} {number} {part}")
    mistakes = [mistake for earlier in range(part, 0, -1) for mistake in MISTAKES[earlier]]
    mistake = mistakes[(number // 3 - 1) % len(mistakes)] if number % 3 == 0 else ""
    operator_test = OPERATOR_TESTS[number // 3 % len(OPERATOR_TESTS)] if number % 3 == 1 else ""
    for letter, small in zip("ABC", sorted(random.sample(range(2, 13), 3)), strict=True):
        operator_test = operator_test.replace(letter, str(small))
    names = UNUSUAL_NAMES[number // 6 % len(UNUSUAL_NAMES)] if number % 6 == 2 else PLAIN_NAMES
    while True:
        text = _ProgramWriter(random, part, names).program(operator_test, mistake)
        if _dry_run_outcome(text, {}) in ([ProgramFailed] if mistake else [None, ProgramEnded]):
            return random_layout(text, random, may_comment=part > 1)


def _dry_run_outcome(text: str, variables: Variables) -> type[Exception] | None:
    """The class of exception that stops a dry run of the text, or None if it runs to the end."""
    try:
        DryRun(Source("<generated>", text, "file")).run(variables)
    except (Unportable, ProgramEnded) as stop:
        return type(stop)
    return None


class _ProgramWriter:
    """Writes one random program, as text.

    A method's `variables` are the values that the variables will have when its code runs.
    """

    def __init__(self, random: Random, part: int, names: Sequence[str]) -> None:
        self.random, self.part, self.names = random, part, names
        self.operators = self.some(ARITHMETIC)
        self.prints = self.some(list(PRINTS)) if part > 1 else ["return"]
        self.compounds = self.some([self.block, self.branch, self.loop][: part - 1])
        self.has_booleans, self.has_signs = self.chance(0.5 if part == 1 else 0.7), self.chance(0.6)
        self.has_large, self.has_returns = self.chance(0.25), self.chance(0.4)
        self.omits_parentheses = self.chance(0.4)

    def chance(self, likelihood: float) -> bool:
        return self.random.random() < likelihood

    def some(self, choices: Sequence[Item]) -> list[Item]:
        """A random selection of about 70% of the choices, or all if that would be none."""
        kept = [choice for choice in choices if self.chance(0.7)]
        return kept or list(choices)

    def one_of(self, choices: Sequence[str]) -> str:
        """Draws no random number if there is one choice, which would change a seed's programs."""
        return self.random.choice(choices) if len(choices) > 1 else choices[0]

    def program(self, operator_test: str, mistake: str) -> str:
        variables: Variables = {}
        self.has_returns &= not mistake
        text = f"{self.random.choice(self.prints)} {operator_test};" if operator_test else ""
        if self.part == 1:
            text = text or self.mistake(mistake, variables) or self.print(variables)
            return text + self.unreached()
        if self.names != PLAIN_NAMES:
            variables = {name: value for value, name in enumerate(self.names)}
            text = "".join(f"{name} = {value};" for name, value in variables.items())
            text += self.show(variables)
        text += self.statements(variables, self.random.randint(1, 3 if mistake else 7), 3)
        if mistake:
            return text + self.mistake(mistake, variables) + self.unreached()
        if self.chance(0.5):
            return f"{text} return {self.expression(variables)}; {self.unreached()}"
        return text + self.show(variables)

    def mistake(self, pattern: str, variables: Variables) -> str:
        return (
            pattern.replace("SHOW", self.random.choice(self.prints))
            .replace("INT", self.operand(int, variables, 0))
            .replace("BOOL", self.operand(bool, variables, self.random.randint(0, 1)))
        )

    def unreached(self) -> str:
        """Code to put after a `return` or a mistake, where it should never run.

        This code must not fail. Otherwise an interpreter that missed the mistake would fail here
        instead, and seem correct.
        """
        show = self.random.choice(self.prints)
        return self.random.choice(["", "", f"{show} 7;", "return 8; return 9;"])

    # Statements

    def statements(self, variables: Variables, count: int, depth: int) -> str:
        """Writes up to `count` statements, and updates `variables` with their effects."""
        text = ""
        for _ in range(count):
            statement, after = self.statement(variables, depth), dict(variables)
            if _dry_run_outcome(statement, after) in (None, ProgramEnded):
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
        return f"if {test} then {then} else {otherwise}"

    def loop(self, variables: Variables, depth: int) -> str:
        i, rounds = COUNTERS[depth], self.random.choice([0, 1, 2, 2, 3, 3, 4])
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
        if self.omits_parentheses and self.chance(0.4):
            count = self.random.randint(1, 2)
            return self.connective().join(self.bare_comparison(variables) for _ in range(count))
        if self.chance(0.35):
            count = self.random.choice([1, 1, 1, 2])
            firsts = [self.operand(bool, variables, depth - 1) for _ in range(count)]
            return self.connective().join([*firsts, self.last_operand(bool, variables, depth - 1)])
        left = self.operand(int, variables, depth - 1)
        right = left if self.chance(0.3) else self.last_operand(int, variables, depth - 1)
        return f"{left} {self.comparison()} {right}"

    def connective(self) -> str:
        return f" {self.one_of(CONNECTIVES)} "

    def comparison(self) -> str:
        return self.random.choice(2 * ORDERS + EQUALITIES)

    def bare_comparison(self, variables: Variables) -> str:
        """A comparison such as `x + 1 <= 5`, which only one grouping makes well typed."""
        sides = []
        for _ in range(2):
            operands = [self.operand(int, variables, 0) for _ in range(self.random.randint(1, 2))]
            sides.append(f" {self.random.choice(self.operators)} ".join(operands))
        return f" {self.comparison()} ".join(sides)

    def last_operand(self, kind: type, variables: Variables, depth: int) -> str:
        """An operand that nothing follows, and that may therefore begin with `-` or `not`."""
        if (kind is bool or self.has_signs) and self.chance(0.35):
            return f"{self.one_of(PREFIXES[kind])} {self.last_operand(kind, variables, depth)}"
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
            return str(self.random.choice(LARGE_NUMBERS))
        return str(self.random.randint(0, self.random.choice([3, 9, 9, 20, 1000])))
