"""Python expressions for Cool's operators and for the methods of String."""

import ast

from loops_repl.core.run.codegen import At
from loops_repl.languages.cool.check.classes import BASIC
from loops_repl.languages.cool.run.runtime import MAX_STRING_BYTES

# Holds a result only from the moment that it is computed to the moment that it is checked.
_RESULT = "result"
# CPython compares integers fastest up to here. Beyond it, `wrap` is called, needed or not.
_SMALL = 2**30 - 1
ARITHMETIC = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult()}
_COMPARISONS = {"<": ast.Lt(), "<=": ast.LtE(), "=": ast.Eq()}
_COMPARERS = {"<": "less", "<=": "less_or_equal", "=": "equal"}


def wrapped(at: At, exact: ast.expr) -> ast.expr:
    """`wrap(result) if (result := exact) > SMALL or result < -SMALL else result`"""
    too_low = at.compare(at.name(_RESULT), ast.Lt(), at.constant(-_SMALL))
    too_high = at.compare(_kept(at, exact), ast.Gt(), at.constant(_SMALL))
    return _wrapped_if(at, _any(at, too_high, too_low))


def stepped(at: At, left: ast.expr, operator: str, step: int) -> ast.expr:
    """An Int plus or minus a literal, which can leave the range on one side only."""
    exact = _kept(at, at(ast.BinOp, left, ARITHMETIC[operator], at.constant(step)))
    if operator == "+":
        return _wrapped_if(at, at.compare(exact, ast.Gt(), at.constant(_SMALL)))
    return _wrapped_if(at, at.compare(exact, ast.Lt(), at.constant(-_SMALL)))


def quotient(at: At, left: ast.expr, right: ast.expr) -> ast.expr:
    """Rounds toward zero. A float has bits enough to get this right for any two Ints."""
    if not (isinstance(right, ast.Constant) and right.value):
        return wrapped(at, at.call("trunc", at(ast.BinOp, left, ast.Div(), right)))
    result = at.name(_RESULT)
    return at(
        ast.IfExp,
        at.compare(_kept(at, left), ast.GtE(), at.constant(0)),
        at(ast.BinOp, result, ast.FloorDiv(), right),
        negated(at, at(ast.BinOp, negated(at, result), ast.FloorDiv(), right)),
    )


def negated(at: At, operand: ast.expr) -> ast.expr:
    return at(ast.UnaryOp, ast.USub(), operand)


def comparison(at: At, operator: str, left: ast.expr, right: ast.expr, types: set[str]) -> ast.expr:
    """`types` are the operands' static types. Only Object leaves open what kind a value is."""
    if types.issubset(BASIC):
        return at.compare(left, _COMPARISONS[operator], right)
    if types != {"Object"} and operator != "<":
        return at.compare(left, ast.Is(), right)
    return at.call(_COMPARERS[operator], left, right)


def concat(at: At, first: ast.expr, second: ast.expr) -> ast.expr:
    """The operands must be names or constants, here and in `substr`: each is used more than once.

    The sum comes last, so that CPython can grow `s` in place for `s <- s.concat(t)`.
    """
    length = at(ast.BinOp, _length(at, first), ast.Add(), _length(at, second))
    is_too_long = at.compare(length, ast.Gt(), at.constant(MAX_STRING_BYTES))
    return at(ast.IfExp, is_too_long, at.call("too_long"), at(ast.BinOp, first, ast.Add(), second))


def substr(at: At, string: ast.expr, start: ast.expr, length: ast.expr) -> ast.expr:
    size = _length(at, string)
    faults = [
        at.compare(number, ast.Lt(), at.constant(0))
        for number in (start, length)
        if not isinstance(number, ast.Constant)  # a literal is never negative
    ]
    index: ast.expr
    if isinstance(length, ast.Constant) and length.value == 1:
        index = start
        faults.append(at.compare(start, ast.GtE(), size))
    else:
        index = at(ast.Slice, start, at.name(_RESULT), None)
        faults.append(
            at.compare(_kept(at, at(ast.BinOp, start, ast.Add(), length)), ast.Gt(), size)
        )
    failure = at.call("out_of_range", string, start, length)
    return at(ast.IfExp, _any(at, *faults), failure, at(ast.Subscript, string, index, ast.Load()))


def _length(at: At, string: ast.expr) -> ast.expr:
    if isinstance(string, ast.Constant) and isinstance(string.value, str):
        return at.constant(len(string.value))
    return at.call("len", string)


def _any(at: At, *tests: ast.expr) -> ast.expr:
    return at(ast.BoolOp, ast.Or(), list(tests)) if len(tests) > 1 else tests[0]


def _kept(at: At, value: ast.expr) -> ast.expr:
    return at(ast.NamedExpr, at.target(_RESULT), value)


def _wrapped_if(at: At, test: ast.expr) -> ast.expr:
    return at(ast.IfExp, test, at.call("wrap", at.name(_RESULT)), at.name(_RESULT))
