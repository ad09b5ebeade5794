"""The plan: a program whose names are resolved to slots, and whose run-time checks are explicit.

The checker reports the checks of a whole program, and the compilers read the plan of a hot loop.
"""

from typing import NamedTuple, TypeAlias, assert_never

from loops_repl.core.source import Span
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import SIGNATURES, Kinds, Operator, kind_of


class Check(NamedTuple):
    """A use of a value that inference could not prove safe."""

    operand: tree.Expression
    found: Kinds  # the kinds that the operand can have
    needed: Kinds  # the kinds allowed; for the right side of `==`, the left side's kinds
    operator: str  # the operator or keyword that uses the operand, such as `+` or `while`
    whole: Span  # the operator's whole expression, or the keyword's statement or test


class Constant(NamedTuple):
    value: int


class Load(NamedTuple):
    slot: str
    kinds: Kinds


class Operation(NamedTuple):
    """An operator with one or two operands, which are known to have the right kinds."""

    operator: Operator
    operands: "tuple[Expression, ...]"
    span: Span
    same_kind: Check | None = None  # for an `==` whose sides may have different kinds


class Checked(NamedTuple):
    """The operand's value. It is an error if the value's kind is not in `check.needed`."""

    operand: "Expression"
    check: Check


class Store(NamedTuple):
    slot: str
    value: "Expression"
    before: Kinds  # the kinds that the slot can hold before this store
    span: Span
    is_step: bool = True  # false where a block copies a variable


class Emit(NamedTuple):
    """Prints the value, followed by `ending`."""

    value: "Expression"
    ending: str
    span: Span


class Finish(NamedTuple):
    """Ends the run with the value of a `return`."""

    value: "Expression"
    span: Span


class Branch(NamedTuple):
    test: "Expression"
    then: "tuple[Instruction, ...]"
    otherwise: "tuple[Instruction, ...]"
    span: Span


class Loop(NamedTuple):
    test: "Expression"
    body: "tuple[Instruction, ...]"
    span: Span


Expression: TypeAlias = Constant | Load | Operation | Checked
Instruction: TypeAlias = Store | Emit | Finish | Branch | Loop


def bodies(instruction: Instruction) -> tuple[tuple[Instruction, ...], ...]:
    match instruction:
        case Store() | Emit() | Finish():
            return ()
        case Branch():
            return instruction.then, instruction.otherwise
        case Loop():
            return (instruction.body,)
        case _:
            assert_never(instruction)


def operands(value: Expression) -> tuple[Expression, ...]:
    match value:
        case Constant() | Load():
            return ()
        case Operation():
            return value.operands
        case Checked():
            return (value.operand,)
        case _:
            assert_never(value)


def kinds(value: Expression) -> Kinds:
    """The kinds that an expression can have, if its evaluation does not fail."""
    match value:
        case Constant():
            return kind_of(value.value)
        case Load():
            return value.kinds
        case Operation():
            return SIGNATURES[value.operator][1]
        case Checked():
            return kinds(value.operand) & value.check.needed
        case _:
            assert_never(value)
