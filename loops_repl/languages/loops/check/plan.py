"""The plan: a program with its scopes resolved to slots and its run-time checks spelled out.

The checker, the bytecode compiler and the native compiler all read this one form.
"""

from typing import NamedTuple, TypeAlias

from loops_repl.core.run.hooks import Event
from loops_repl.core.source import Span
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import BOOLEAN, SIGNATURES, Kinds, kind_of

# The slots of each enclosing block by variable name, outermost first.
Scopes: TypeAlias = tuple[dict[str, str], ...]


class Check(NamedTuple):
    """A use of a value that inference could not prove safe."""

    operand: tree.Expression
    found: Kinds  # what it can be
    needed: Kinds  # for the right side of `==`, what the left side can be
    user: str  # the operator or keyword that needs it
    whole: Span  # the expression or statement of that operator or keyword
    ended: Span | None = None  # the last block before here that took this name with it


class Constant(NamedTuple):
    value: int


class Load(NamedTuple):
    slot: str
    kinds: Kinds
    span: Span | None = None  # None where a block copies a variable


class Operation(NamedTuple):
    """One or two operands, known to be of the right kinds."""

    operator: str
    operands: "tuple[Expression, ...]"
    span: Span


class Checked(NamedTuple):
    """The operand, or an error unless it is as the check needs."""

    operand: "Expression"
    check: Check


class CheckedEqual(NamedTuple):
    """`==`, or an error unless both sides are of one kind."""

    left: "Expression"
    right: "Expression"
    check: Check


class Watched(NamedTuple):
    """A value whose working out is a step for the hooks."""

    operand: "Expression"
    report: "Report"


class Store(NamedTuple):
    slot: str
    value: "Expression"
    before: Kinds  # what the slot can hold until now
    span: Span


class Emit(NamedTuple):
    value: "Expression"
    ending: str
    span: Span


class Finish(NamedTuple):
    """Ends the run with a result: a `return`, or the bare expression of an input."""

    value: "Expression"
    is_return: bool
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


class Announce(NamedTuple):
    """Calls the hooks' `begin`."""

    span: Span


class Report(NamedTuple):
    """Calls the hooks' `done`."""

    event: Event
    scopes: Scopes
    span: Span


Expression: TypeAlias = Constant | Load | Operation | Checked | CheckedEqual | Watched
Instruction: TypeAlias = Store | Emit | Finish | Branch | Loop | Announce | Report


def operands(value: Expression) -> tuple[Expression, ...]:
    match value:
        case Constant() | Load():
            return ()
        case Operation():
            return value.operands
        case Checked() | Watched():
            return (value.operand,)
        case CheckedEqual():
            return value.left, value.right


def kinds(value: Expression) -> Kinds:
    """What a value can be if working it out does not fail."""
    match value:
        case Constant():
            return kind_of(value.value)
        case Load():
            return value.kinds
        case Operation():
            return SIGNATURES[value.operator][1]
        case Checked():
            return kinds(value.operand) & value.check.needed
        case CheckedEqual():
            return BOOLEAN
        case Watched():
            return kinds(value.operand)
