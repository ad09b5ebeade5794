"""What the operators do to values."""

import operator
from collections.abc import Callable
from math import isfinite
from typing import Any

from loops_repl.core.diagnostics import LanguageError, error
from loops_repl.core.limits import collector_paused
from loops_repl.core.run.integers import multiply, within_limit
from loops_repl.core.source import Span
from loops_repl.languages.jset.notation import described, too_long
from loops_repl.languages.jset.syntax.tree import Binary, Expression, Negate
from loops_repl.languages.jset.values import (
    MAX_SET_SIZE,
    MAX_TEXT_LENGTH,
    Datum,
    Member,
    Pair,
    Set,
    equal,
    to_member,
)

_SORTS: dict[type, str] = {int: "numbers", float: "numbers", str: "strings", Set: "sets"}
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}
# The commonest case, for the evaluator to try first. A product is sized before it is made.
ON_INTEGERS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "==": operator.eq,
    "!=": operator.ne,
    **_ORDERS,
}
# The operators that need two operands of one sort, and the sorts that will do.
_ACCEPTS = {
    **dict.fromkeys(("+", *_ORDERS), ("numbers", "strings")),
    **dict.fromkeys("-*", ("numbers", "sets")),
    **dict.fromkeys("|&^", ("sets",)),
}
_INSTEAD = {
    ("+", "sets"): "The union of two sets is `a | b`.",
    ("|", "numbers"): "A number goes into a set with braces: `{1} | {2}`.",
    ("<=", "sets"): "`a` is a subset of `b` if `a - b == {}`.",
    ("|", "Booleans"): "For “or”, write `||`.",
    ("&", "Booleans"): "For “and”, write `&&`.",
    **{
        (symbol, "Booleans"): "Comparisons do not chain: join them with `&&`." for symbol in _ORDERS
    },
    ("^", "numbers"): "`^` is the symmetric difference, not a power.",
}
_UNLIKE = {
    "+": "To show both, print each, or a pair: `print((a, b));`.",
    "-": "To take one element from a set, write `set - {element}`.",
    "*": "To multiply each element, write `set.map(n -> n * 2)`.",
}
NULL_ADVICE = "A field is `null` until it is set, and so is a call that has no `return`."


def apply(node: Binary, left: Any, right: Any) -> Datum:
    """Any operator but `&&` and `||`, which may skip an operand."""
    symbol = node.symbol
    if symbol not in _ACCEPTS:
        if symbol != "in":
            return equal(left, right) == (symbol == "==")
        check_operand(node, node.exp1, left)
        return to_member(right) in left.members
    sort = _SORTS.get(type(left))
    if sort not in _ACCEPTS[symbol] or sort != _SORTS.get(type(right)):
        check_operands(node, left, right)
    if symbol in _ORDERS:
        return bool(_ORDERS[symbol](left, right))
    if sort == "numbers":
        return _calculate(symbol, left, right, node.span)
    if sort == "sets":
        return Set(_combine(symbol, left.members, right.members, node.span))
    if len(left) + len(right) > MAX_TEXT_LENGTH:
        raise too_long(node.span)
    return str(left + right)


def check_operands(node: Binary, left: Datum, right: Datum) -> None:
    check_operand(node, node.exp1, left)
    check_operand(node, node.exp2, right)
    symbol = node.symbol
    if symbol in _ACCEPTS and _SORTS[type(left)] != _SORTS[type(right)]:
        found = f"{described(left)} and {described(right)}"
        message = f"`{symbol}` needs {_needs(symbol)}, but these are {found}"
        raise error("EvalError", message, node.exp2.span, _UNLIKE.get(symbol, ""))


def check_operand(node: Binary, operand: Expression, datum: Datum) -> None:
    """Refuses an operand that is wrong whatever the other may be."""
    symbol, sort = node.symbol, "Booleans" if type(datum) is bool else _SORTS.get(type(datum), "")
    if symbol == "in" and operand is node.exp1 and sort != "sets":
        message = f"`in` needs a set on its right, but this is {described(datum)}"
        raise error("EvalError", message, operand.span, "Write `element in set`.")
    if symbol in _ACCEPTS and sort not in _ACCEPTS[symbol]:
        message = f"`{symbol}` needs {_needs(symbol)}, but this is {described(datum)}"
        advice = NULL_ADVICE if datum is None else _INSTEAD.get((symbol, sort), "")
        raise error("EvalError", message, operand.span, advice)


def negate(node: Negate, datum: Any) -> Datum:
    if _SORTS.get(type(datum)) != "numbers":
        message = f"`-` needs a number, but this is {described(datum)}"
        raise error("EvalError", message, node.exp.span)
    return _calculate("-", 0, datum, node.span)


def check_size(size: int, span: Span) -> None:
    if size > MAX_SET_SIZE:
        advice = f"A set may have up to {MAX_SET_SIZE:,} elements."
        raise error("LimitError", f"This set would have {size:,} elements", span, advice)


def decimal_too_large(span: Span) -> LanguageError:
    advice = "A decimal may have up to 308 digits before its point. Integers are exact."
    return error("LimitError", "This number is too large for a decimal", span, advice)


def _needs(symbol: str) -> str:
    return " or ".join(f"two {sort}" for sort in _ACCEPTS[symbol])


def _calculate(symbol: str, left: float, right: float, span: Span) -> float:
    if type(left) is int and type(right) is int:
        if symbol == "*":
            return multiply(left, right, span)
        return within_limit(left + right if symbol == "+" else left - right, span)
    try:
        result: float = _ARITHMETIC[symbol](left, right) + 0.0  # there is no -0.0
    except OverflowError:
        raise decimal_too_large(span) from None
    if not isfinite(result):
        raise decimal_too_large(span)
    return result


def _combine(
    symbol: str, left: dict[Member, None], right: dict[Member, None], span: Span
) -> dict[Member, None]:
    if symbol == "*":
        check_size(len(left) * len(right), span)
        with collector_paused():
            return {Pair(first, second): None for first in left for second in right}
    if symbol == "|":
        members = left | right
    elif symbol == "&":
        members = {member: None for member in left if member in right}
    else:
        members = {member: None for member in left if member not in right}
        if symbol == "^":
            members |= {member: None for member in right if member not in left}
    check_size(len(members), span)
    return members
