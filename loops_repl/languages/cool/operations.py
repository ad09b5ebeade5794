"""Python expressions for Cool's operators and for the methods of String."""

import ast

from loops_repl.core.codegen import At
from loops_repl.languages.cool.classes import BASIC
from loops_repl.languages.cool.runtime import MAX_STRING_BYTES

# Holds a result only from the moment that it is computed to the moment that it is checked.
_RESULT = "result"
# CPython compares integers fastest up to here. Beyond it, `wrap` is called, needed or not.
_SMALL = 2**30 - 1
ARITHMETIC = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult()}
_COMPARISONS = {"<": ast.Lt(), "<=": ast.LtE(), "=": ast.Eq()}
_COMPARERS = {"<": "less", "<=": "less_or_equal", "=": "equal"}


def wrapped(at: At, exact: ast.expr) -> ast.expr:
    """`result if -SMALL <= (result := exact) <= SMALL else wrap(result)`"""
    bounds = [_kept(at, exact), at.constant(_SMALL)]
    fits = at(ast.Compare, at.constant(-_SMALL), [ast.LtE(), ast.LtE()], bounds)
    return _result_if(at, fits, at.call("wrap", at.name(_RESULT)))


def stepped(at: At, left: ast.expr, operator: str, step: int) -> ast.expr:
    """An Int plus or minus a literal, which can leave the range on one side only."""
    exact = _kept(at, at(ast.BinOp, left, ARITHMETIC[operator], at.constant(step)))
    if operator == "+":
        fits = at.compare(exact, ast.LtE(), at.constant(_SMALL))
    else:
        fits = at.compare(exact, ast.GtE(), at.constant(-_SMALL))
    return _result_if(at, fits, at.call("wrap", at.name(_RESULT)))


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
    length = at.call("len", _kept(at, at(ast.BinOp, first, ast.Add(), second)))
    fits = at.compare(length, ast.LtE(), at.constant(MAX_STRING_BYTES))
    return _result_if(at, fits, at.call("too_long"))


def substr(at: At, string: ast.expr, start: ast.expr, length: ast.expr) -> ast.expr:
    """The operands must be names or constants, since each is used more than once."""
    zero, size = at.constant(0), at.call("len", string)
    index: ast.expr
    if isinstance(length, ast.Constant) and length.value == 1:
        fits, index = at(ast.Compare, zero, [ast.LtE(), ast.Lt()], [start, size]), start
    else:
        stop = _kept(at, at(ast.BinOp, start, ast.Add(), length))
        fits = at(ast.Compare, zero, [ast.LtE()] * 3, [start, stop, size])
        index = at(ast.Slice, start, at.name(_RESULT), None)
    part = at(ast.Subscript, string, index, ast.Load())
    return at(ast.IfExp, fits, part, at.call("out_of_range", string, start, length))


def _kept(at: At, value: ast.expr) -> ast.expr:
    return at(ast.NamedExpr, at.target(_RESULT), value)


def _result_if(at: At, test: ast.expr, otherwise: ast.expr) -> ast.expr:
    return at(ast.IfExp, test, at.name(_RESULT), otherwise)
