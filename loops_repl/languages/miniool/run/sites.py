"""The places where a run can fail.

Compiled code checks almost nothing, because Python already refuses `None + 1`, `3(4)` and a missing
key. An operation that may fail only keeps its operands at hand and is recorded as a Site, from
which `errors` words the error once there is one.
"""

from typing import NamedTuple, TypeAlias

from loops_repl.core.source import Span
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Expression, Name


class Truth(NamedTuple):
    """The use of a value as a condition."""

    value: Expression
    span: Span


Fallible: TypeAlias = (
    Name | tree.Field | tree.Call | tree.Negate | tree.Arithmetic | tree.Comparison
) | (tree.AssignField | tree.Malloc | Truth)


# An operand that may be of the wrong kind, and the Python local that holds its value. A top-level
# variable that still has that value needs none.
Suspect: TypeAlias = tuple[Expression, str | None]


class Site(NamedTuple):
    """An operation that may fail."""

    operation: Fallible
    suspects: list[Suspect]


def surely_suits(operation: Fallible, position: int, operand: Expression) -> bool:
    """Whether an operand is of the right kind by its form alone."""
    if isinstance(operation, tree.Arithmetic | tree.Comparison | tree.Negate):
        return isinstance(operand, tree.Number | tree.Negate | tree.Arithmetic)
    return position > 0  # a call's argument may be anything
