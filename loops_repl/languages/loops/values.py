"""Loops values, their kinds and their text, and the environments that hold them."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

from loops_repl.core.run.digits import abbreviate, to_digits

# An Integer is a Python int, though compiled code keeps a large one in gmpy2's type. A Boolean is
# a bool, which Python counts as an int.
Value: TypeAlias = int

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


def kind_of(value: Value | None) -> Kinds:
    if value is None:
        return UNBOUND
    return BOOLEAN if isinstance(value, bool) else INTEGER


def in_full(value: Value) -> str:
    if value is True or value is False:
        return "true" if value else "false"
    return to_digits(value)


def in_brief(value: Value) -> str:
    """The value's text, with the middle digits of a long number left out."""
    return in_full(value) if isinstance(value, bool) else abbreviate(value)


class Environment(dict[str, Value | None]):
    """The variables of one scope. `environment[name]` also searches the outer scopes.

    An unbound variable is None.
    """

    def __init__(self, own: Mapping[str, Value | None], outer: "Environment | None" = None) -> None:
        super().__init__(own)
        self.outer = outer

    def __missing__(self, name: str) -> Value | None:
        scope = self.outer
        while scope is not None and name not in scope:
            scope = scope.outer
        return None if scope is None else scope[name]

    def bound(self) -> dict[str, Value]:
        """This scope's own bound variables, without the slots that compiled code adds."""
        return {n: value for n, value in self.items() if value is not None and "@" not in n}

    def chain(self) -> list["Environment"]:
        """The open scopes, from the top level to this one."""
        return [self] if self.outer is None else [*self.outer.chain(), self]


# Compiled code keeps its variables in *slots*, which are entries in the environment of its loop. A
# block inside the loop has no environment. Instead each variable that the block assigns gets a slot
# of its own, such as `x@2` for `x` two blocks deep.
Slots: TypeAlias = Environment
