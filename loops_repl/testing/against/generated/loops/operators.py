"""The operators of Loops, grouped by their signatures, so that a new one is generated too."""

from typing import get_args

from loops_repl.languages.loops.values import (
    BOOLEAN,
    BOUND,
    INTEGER,
    SIGNATURES,
    BinaryOperator,
    Kinds,
    UnaryOperator,
)


def _having(operators: object, operands: Kinds, result: Kinds) -> list[str]:
    return [symbol for symbol in get_args(operators) if SIGNATURES[symbol] == (operands, result)]


ARITHMETIC = _having(BinaryOperator, INTEGER, INTEGER)  # such as `+`
ORDERS = _having(BinaryOperator, INTEGER, BOOLEAN)  # `<=`
EQUALITIES = _having(BinaryOperator, BOUND, BOOLEAN)  # `==`
CONNECTIVES = _having(BinaryOperator, BOOLEAN, BOOLEAN)  # `and`
COMPARISONS = {*ORDERS, *EQUALITIES}
PREFIXES: dict[type, list[str]] = {
    int: _having(UnaryOperator, INTEGER, INTEGER),
    bool: _having(UnaryOperator, BOOLEAN, BOOLEAN),
}
