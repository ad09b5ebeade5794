"""The operands on either side of a syntax error, for fixes that rewrite the user's own code."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from loops_repl.core.edits import Edit, Fix, rewrite
from loops_repl.core.source import Span
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.lexer import END

_LONGEST_OPERAND = 80  # tokens

# Precedence levels, loosest first. An operand of some level may contain operators of that level or
# a tighter one: in `a == b + c`, the SUM that ends at `c` is `b + c`.
EXPRESSION, CONJUNCTION, NEGATION, COMPARISON, SUM, PRODUCT, FACTOR, POWER, ATOM = range(9)
# Includes other languages' operators, so that an operand ends where the student meant it to.
_LEVELS: Mapping[str, int] = {
    operator: level
    for level, operators in {
        EXPRESSION: "or || |",
        CONJUNCTION: "and && &",
        NEGATION: "not",
        COMPARISON: "== <= < > >= != ~= <> === !== =< => is ≤ ≥ ≠",
        SUM: "+ -",
        PRODUCT: "* / % mod div",
        FACTOR: "! ~ isvoid",
        POWER: "** ^",
    }.items()
    for operator in operators.split()
}
_PREFIXES = ("-", "not", "!", "~", "isvoid")
_BOUNDARIES = {",", ":", "?", "#", "/*", "(*", "in", ":=", "++", "+=", "-=", "*=", "/=", "%="}
_ATOMS = {"NAME", "NUMBER", "TRUE", "FALSE", "NULL", "STRING", "DECIMAL", "THIS", "TYPE"}
_INSIDE = _ATOMS | {"DOT", "AT", "NEW", "FOREIGN", "HABIT"}


class Operand(NamedTuple):
    """A stretch of tokens near a failure. In an f-string it stands for its text."""

    span: Span  # empty if there is no operand
    first: int  # the offsets of its first and last tokens from the failure
    last: int
    is_valid: bool  # whether it is an expression, with no mistake of its own

    def __str__(self) -> str:
        return self.span.text

    def __bool__(self) -> bool:
        return self.span.end > self.span.start

    @property
    def grouped(self) -> str:
        """The text, in parentheses unless it is one word or already has them."""
        text = self.span.text
        return (
            text if re.fullmatch(r"[\w.]+|\"[^\"]*\"|\([^()]*\)|\{[^{}]*\}", text) else f"({text})"
        )

    def after(self, operator: str) -> str:
        """The text to put to the right of an operator: `a * b` after `-`, but `(a + b)`."""
        harmless = {"+": "-+*/%", "-": "*/%"}.get(operator)  # operators that need no parentheses
        factor = r"[-~]?(?:[\w.]|\([^()]*\))+"
        pattern = rf"{factor}(?: *[{harmless}] *{factor})*" if harmless else factor
        return str(self) if re.fullmatch(pattern, str(self)) else self.grouped

    @property
    def has_call(self) -> bool:
        """Whether writing the operand twice could repeat an effect."""
        return re.search(r"\w *\(", self.span.text) is not None


def left(failure: Failure, level: int, skip: int = 0) -> Operand:
    """The operand that ends `skip` tokens before the failure."""
    return _operand(failure, range(-1 - skip, -_LONGEST_OPERAND, -1), level)


def right(failure: Failure, level: int, skip: int = 1) -> Operand:
    """The operand that begins `skip` tokens after the failure."""
    return _operand(failure, range(skip, skip + _LONGEST_OPERAND), level)


def rewritten(
    failure: Failure,
    code: str,
    *operands: Operand,
    first: int = 0,
    last: int = 0,
    title: str = "Write `{}`",
) -> Fix | None:
    """The fix that writes `code` in place of the operands and the tokens `first` to `last`.

    There is none if an operand is missing. If an operand has a mistake of its own, the edits go
    around it and the title quotes it as `…`, so that the next error can deal with it.
    """
    if not all(operands):
        return None
    first = min([first, *(operand.first for operand in operands)])
    last = max([last, *(operand.last for operand in operands)])
    if code.endswith(";") and failure.type_at(last + 1) == "SEMI":
        last += 1
    elif code.endswith(";") and re.fullmatch(".* (if|while)", failure.between(last, last + 1).text):
        return None  # the statement may go on, as in Ruby's `x += 1 while x < 5`
    span = failure.between(first, last)
    faulty = next((operand.span for operand in operands if not operand.is_valid), None)
    if faulty is None:
        return rewrite(span, code, title)
    if code.count(faulty.text) != 1:
        return None
    before, after = code.split(faulty.text)
    edits = Edit(span.start, faulty.start, before), Edit(faulty.end, span.end, after)
    changes = tuple(edit for edit in edits if edit.text or edit.end > edit.start)
    return Fix(rewrite(span, f"{before}…{after}", title).title, changes)


def _operand(failure: Failure, offsets: range, level: int) -> Operand:
    depth = 0
    for offset in offsets:
        kind = failure.type_at(offset)
        # A brace in the place of an operand begins a set or a block that has a value.
        is_literal = kind == "LBRACE" and offsets.step > 0 and not _follows_operand(failure, offset)
        if kind == "LPAREN" or is_literal or (depth and kind == "LBRACE"):
            depth += offsets.step
        elif kind == "RPAREN" or (depth and kind == "RBRACE"):
            depth -= offsets.step
        elif not depth and _ends_operand(failure, offset, offsets, level):
            depth = -1
        if depth < 0 and offset != offsets.start:
            return _stretch(failure, *sorted((offsets.start, offset - offsets.step)))
        if depth < 0 or kind == END:
            break
    return Operand(failure.gap, 0, 0, is_valid=False)


def _follows_operand(failure: Failure, offset: int) -> bool:
    is_operand = failure.type_at(offset - 1) in (*_ATOMS, "RPAREN")
    return is_operand and failure.word_at(offset - 1) not in ("or", "and", "mod", "div", "is")


def _ends_operand(failure: Failure, offset: int, offsets: range, level: int) -> bool:
    token, neighbour = failure.at(offset), failure.at(offset - offsets.step)
    if token is None or token.value in _BOUNDARIES or token.type == "ARROW":
        return True
    word = "==" if token.type == "EQ" else token.value  # Cool compares with `=`
    follows_operand = _follows_operand(failure, offset)
    if word in _PREFIXES and not follows_operand:
        binds = FACTOR if word == "-" else _LEVELS[word]
        return offsets.step < 0 and binds < level
    if word in _LEVELS and (follows_operand or token.type != "NAME"):
        return _LEVELS[word] < level
    if neighbour and offset != offsets.start:
        earlier, later = sorted((token, neighbour), key=lambda t: t.index)
        is_gap = earlier.type in (*_ATOMS, "RPAREN") and later.type in _ATOMS
        if is_gap and earlier.value not in _LEVELS and later.value not in _LEVELS:
            # No operator joins the two. A new line or an assignment suggests a new statement.
            is_assigned = failure.type_at(offset + 1) in ("ASSIGN", "HABIT") or offsets.step < 0
            return is_assigned or "\n" in failure.span_of(earlier, later).text
    return token.type not in _INSIDE


def _stretch(failure: Failure, first: int, last: int) -> Operand:
    before, after = failure.parser.around_expression
    types = [*before, *map(failure.type_at, range(first, last + 1)), *after, END]
    return Operand(failure.between(first, last), first, last, failure.parser.accepts(types))
