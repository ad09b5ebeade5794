"""Lowers a tree to a plan.

Each name becomes a slot, and each use of a value that inference cannot prove safe gets a check.
"""

from typing import assert_never

from loops_repl.core.source import Span
from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.inference import Facts
from loops_repl.languages.loops.check.plan import Check, Expression, Instruction
from loops_repl.languages.loops.check.scopes import Scopes
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import (
    BOOLEAN,
    BOUND,
    SIGNATURES,
    UNBOUND,
    Environment,
    Kinds,
)
from loops_repl.languages.loops.vocabulary import PRINTS


class Lowered:
    """The `instructions` and the `checks` of a program that starts with the given variables."""

    def __init__(self, program: tree.Program, scopes: Scopes, environment: Environment) -> None:
        self.scopes = scopes
        self.checks: list[Check] = []
        self._facts = Facts(program, scopes, environment)
        self._blocks: list[dict[str, str]] = []  # each open block's slots, by variable
        self.instructions = self._sequence(program.statements)
        if program.result:
            self._required(BOUND, program.result, "return", program.result.span)

    def _sequence(self, statements: tuple[tree.Statement, ...]) -> tuple[Instruction, ...]:
        return tuple(
            [instruction for statement in statements for instruction in self._statement(statement)]
        )

    def _statement(self, statement: tree.Statement) -> tuple[Instruction, ...]:
        span = statement.span
        match statement:
            case tree.Assign(name, value):
                stored = self._required(BOUND, value, "=", span)
                return (plan.Store(self._slot(name), stored, self._facts.kinds(statement), span),)
            case tree.Print(keyword, value):
                printed = self._required(BOUND, value, keyword, span)
                return (plan.Emit(printed, PRINTS[keyword], span),)
            case tree.Return(value):
                return (plan.Finish(self._required(BOUND, value, "return", span), span),)
            case tree.If(test, then, otherwise):
                condition = self._required(BOOLEAN, test, "if", test.span)
                yes, no = self._sequence(tree.body(then)), self._sequence(tree.body(otherwise))
                return (plan.Branch(condition, yes, no, test.span),)
            case tree.While(test, body):
                condition = self._required(BOOLEAN, test, "while", test.span)
                return (plan.Loop(condition, self._sequence(tree.body(body)), test.span),)
            case tree.Block():
                return self._block(statement)
            case _:
                assert_never(statement)

    def _block(self, block: tree.Block) -> tuple[Instruction, ...]:
        """Copies each variable that the block assigns into a new slot, for the block to use."""
        own = {name: f"{name}@{len(self._blocks) + 1}" for name in self.scopes.assigned(block)}
        anything, brace = BOUND | UNBOUND, block.span._replace(end=block.span.start + 1)
        copies = [
            plan.Store(slot, plan.Load(self._slot(name), anything), anything, brace, is_step=False)
            for name, slot in own.items()
        ]
        self._blocks.append(own)
        instructions = self._sequence(block.statements)
        self._blocks.pop()
        return (*copies, *instructions)

    def _required(
        self, needed: Kinds, operand: tree.Expression, operator: str, whole: Span
    ) -> Expression:
        """Lowers an operand, and adds a check unless it can only have the needed kinds."""
        value = self._value(operand)
        found = plan.kinds(value)
        if not found & ~needed:
            return value
        self.checks.append(Check(operand, found, needed, operator, whole))
        return plan.Checked(value, self.checks[-1])

    def _value(self, expression: tree.Expression) -> Expression:
        match expression:
            case tree.Literal(value):
                return plan.Constant(value)
            case tree.Name(name):
                return plan.Load(self._slot(name), self._facts.kinds(expression))
            case tree.Unary(operator, operand, span):
                only = self._required(SIGNATURES[operator][0], operand, operator, span)
                return plan.Operation(operator, (only,), span)
            case tree.Binary(operator, left, right, span):
                needed = SIGNATURES[operator][0]
                first = self._required(needed, left, operator, span)
                second = self._required(needed, right, operator, span)
                left_kinds, right_kinds = plan.kinds(first), plan.kinds(second)
                may_differ = left_kinds and right_kinds and left_kinds | right_kinds == BOUND
                if operator == "==" and may_differ:
                    self.checks.append(Check(right, right_kinds, left_kinds, operator, span))
                    return plan.Operation(operator, (first, second), span, self.checks[-1])
                return plan.Operation(operator, (first, second), span)
            case _:
                assert_never(expression)

    def _slot(self, name: str) -> str:
        for block in reversed(self._blocks):
            if name in block:
                return block[name]
        return name
