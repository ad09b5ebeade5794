"""Loops values, their kinds and their text.

An Integer is a Python int, or gmpy2's equivalent when large. A Boolean is a bool. The slot of an
unbound variable holds None.
"""

from typing import Literal, TypeAlias

from loops_repl.core.run.digits import abbreviate, to_digits

# A running program keeps its variables in named slots. A top-level variable's slot has the
# variable's name. A block copies each variable that it assigns into a slot of its own, such as
# `x@2` for `x` two blocks deep. So the outer value survives, even if the block ends in an error.
Slots: TypeAlias = dict[str, int | None]

Kinds: TypeAlias = int  # what a value may be, as a set of the bits below
INTEGER, BOOLEAN, UNBOUND = 1, 2, 4
BOUND = INTEGER | BOOLEAN
TYPE_NAMES = {INTEGER: "Integer", BOOLEAN: "Boolean"}

UnaryOperator: TypeAlias = Literal["-", "not"]
BinaryOperator: TypeAlias = Literal["+", "-", "*", "<=", "==", "and"]
Operator: TypeAlias = UnaryOperator | BinaryOperator

# For each operator, the kinds that its operands may have, and the kind of its result.
SIGNATURES: dict[Operator, tuple[Kinds, Kinds]] = {
    "+": (INTEGER, INTEGER),
    "-": (INTEGER, INTEGER),
    "*": (INTEGER, INTEGER),
    "<=": (INTEGER, BOOLEAN),
    "==": (BOUND, BOOLEAN),
    "and": (BOOLEAN, BOOLEAN),
    "not": (BOOLEAN, BOOLEAN),
}


def kind_of(value: int | None) -> Kinds:
    if value is None:
        return UNBOUND
    return BOOLEAN if isinstance(value, bool) else INTEGER


def in_full(value: int) -> str:
    if value is True or value is False:
        return "true" if value else "false"
    return to_digits(value)


def in_brief(value: int) -> str:
    """The value's text, with the middle digits of a long number left out."""
    return in_full(value) if isinstance(value, bool) else abbreviate(value)


def top_level(slots: Slots) -> dict[str, int]:
    """The bound variables outside any block."""
    return {slot: value for slot, value in slots.items() if value is not None and "@" not in slot}
