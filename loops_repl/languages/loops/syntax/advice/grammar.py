"""Advice for mistakes in Loops' own grammar, such as a missing keyword or an extra `;`."""

import re
from functools import partial
from itertools import pairwise, takewhile

from loops_repl.core.diagnostics import Diagnostic, Note
from loops_repl.core.edits import Fix, insert, removal, rewrite, unused_name
from loops_repl.core.syntax.advice import THIRD_VARIABLE, Habit
from loops_repl.core.syntax.blocks import (
    BEFORE_BODY,
    braces_around,
    colon_before_body,
    missing_then_or_do,
)
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.general import missing_semicolon
from loops_repl.core.syntax.indentation import margin
from loops_repl.core.syntax.lexer import Token
from loops_repl.core.syntax.operands import EXPRESSION, left, rewritten, right
from loops_repl.core.text import shorten
from loops_repl.languages.loops.syntax.advice.printing import ending_lines
from loops_repl.languages.loops.vocabulary import PRINTS

_NO_OP = "To do nothing, assign a variable to itself."
_STATEMENTS = "A statement is like `x = 1;` or `print x;`, or is an `if`, a `while` or a block."


def stray_semicolon(failure: Failure) -> Diagnostic | None:
    if failure.word != ";" or failure.statement.accepted:
        return None
    if failure.type_at(-1) in BEFORE_BODY:
        following = failure.between(1, 1)
        is_body = following.text == "{" or margin(following) > margin(failure.span)
        return failure.error("Expected a statement, but found `;`", "").proposing(
            removal(failure.span, "Remove this `;`.") if is_body else None,
            otherwise=f"Remove it, if a statement follows. {_NO_OP}",
        )
    is_after_block = failure.type_at(-1) == "RBRACE"
    message = "A `}` is not followed by `;`" if is_after_block else "This `;` ends no statement"
    advice = "Remove this `;`."
    return failure.error(message, "").proposing(removal(failure.span, advice), otherwise=advice)


def missing_else(failure: Failure) -> Diagnostic | None:
    if failure.expected != {"ELSE"}:
        return None
    start, waiting = 0, 1  # search back for the `if`
    while waiting and failure.at(start - 1):
        start -= 1
        waiting += {"ELSE": 1, "IF": -1}.get(failure.type_at(start), 0)
    opener, end = failure.tokens[failure.position + start], failure.find("ELSE")
    words = [token.value for token in failure.tokens]
    ifs = sum(word == "if" and before != "end" for before, word in pairwise(words))
    if end and failure.type_at(end) == "ELSE" and words.count("else") >= ifs:
        advice = "Put `{ }` around all between `then` and `else`."
        body = next(at + 1 for at in range(start, 0) if failure.type_at(at) == "THEN")
        fix = braces_around(failure.between(body, body), failure.between(end - 1, end - 1), advice)
        message = "Only one statement goes between `then` and `else`"
        return failure.error(message, "Indentation groups nothing.").proposing(
            fix, otherwise=advice
        )
    code = f"else {_no_op(failure.tokens[failure.position + start : failure.position])}"
    several = "For several statements after `then`, put them in `{ }`."
    semicolon = ";" * (not failure.word_at(-1))
    fix = Fix(
        f"If there is nothing to do, write `{code}`.\n{several}",
        (insert(failure.gap.start, f"{semicolon} {code}"),),
    )
    notes = (Note("The `if` began", failure.span_of(opener)),)
    error = failure.error("This `if` needs an `else`", "Every `if` has one.", failure.gap, notes)
    # The branch may go on: the next line is indented like it, or a word such as `fi` is to come.
    is_in_branch = failure.starts_line and margin(failure.span) > margin(failure.span_of(opener))
    if {"end", "fi", "endif"}.intersection(words[failure.position :]):
        is_in_branch |= margin(failure.span) >= margin(failure.gap)
    return error.proposing(None if is_in_branch else fix, otherwise=several)


def misplaced_else(failure: Failure) -> Diagnostic | None:
    if failure.word != "else" or failure.type_at(1) == "ASSIGN":
        return None
    if "SEMI" in failure.expected:
        return missing_semicolon(failure, "Expected `;` before `else`")
    if failure.continues_with("RBRACE"):
        return None  # the general advice says to close the block
    if not failure.statement.accepted and failure.type_at(-1) not in BEFORE_BODY:
        advice = "It must directly follow the one statement or block after `then`."
        return failure.error("This `else` has no `if`", advice)
    return None


def unfinished_branch(failure: Failure) -> Diagnostic | None:
    """A line with no `;` before a new statement. The general advice misses it if `else` is due."""
    begins_statement = failure.word.isidentifier() and failure.parser.accepts(
        ["FILE", failure.type_at(0)]
    )
    if "SEMI" in failure.expected and failure.starts_line and begins_statement:
        return missing_semicolon(failure, "Expected `;` at the end of this line")
    return None


def empty_statement(failure: Failure) -> Diagnostic | None:
    first, second = failure.statement.words[:2]
    if failure.types(-1, 0) == "LBRACE RBRACE":
        return failure.error("A block needs at least one statement", _NO_OP)
    if first in ("pass", "skip") and second != "=" and failure.statement.accepted == 1:
        return failure.error(f"Loops has no `{first}`", _NO_OP, failure.statement.span)
    is_empty = (failure.statement.accepted, failure.word) in ((1, ";"), (2, ")")) and second in ";("
    if is_empty and first in (*PRINTS, "return"):
        return failure.error(f"`{first}` needs a value", "Write an expression after it.")
    return None


def several_values(failure: Failure) -> Diagnostic | None:
    if failure.word != ",":
        return None
    first, start = failure.statement.words[0], -failure.statement.accepted
    is_body = failure.type_at(start - 1) in BEFORE_BODY
    if first in PRINTS:
        advice = "Give each value its own statement. `print_space` adds a space."
        return failure.error(f"`{first}` takes one value", advice)
    if swap := re.match(r"(\w+), *(\w+) *= *([^,;]+), *([^,;#/}\r]+);?", failure.statement.line):
        a, b, one, other = swap.groups()
        code, title = f"{a} = {one}; {b} = {other};", "Write `{}`"
        if re.search(rf"\b{a}\b", other):
            aside, title = unused_name(f"new_{a}", failure.source), "Keep one value aside: `{}`"
            code = f"{aside} = {one}; {b} = {other}; {a} = {aside};"
        span = failure.statement.span._replace(end=failure.statement.span.start + swap.end())
        return failure.error("A statement assigns one variable", "").proposing(
            rewrite(span, f"{{ {code} }}" if is_body else code, title), otherwise=THIRD_VARIABLE
        )
    joins_assignments = failure.statement.words[1] == "=" and failure.types(1, 2) == "NAME ASSIGN"
    fix = rewrite(failure.span, ";", "End each statement with `{}`.")
    return failure.error("Loops has no use for `,`", "").proposing(
        fix if joins_assignments and not is_body else None,
        otherwise=THIRD_VARIABLE * (failure.statement.accepted == 1),
    )


def conditional_expression(failure: Failure) -> Diagnostic | None:
    """`c ? a : b`, `a if c else b`, or an `if` in the place of a value."""
    is_infix = "PLUS" in failure.expected and re.search(
        r"\bif\b[^;]*\belse\b", failure.statement.line
    )
    is_value = failure.word == "if" and ("NUMBER" in failure.expected or is_infix)
    if is_value or (failure.word == "?" and "PLUS" in failure.expected and failure.at(1)):
        advice = "Use an `if` statement, and assign in each branch."
        return failure.error("An expression cannot choose between two values", advice)
    return None


def bare_expression(failure: Failure) -> Diagnostic | None:
    """An expression in a place that needs a statement."""
    start = -failure.statement.accepted
    if failure.type_at(-1) == "SEMI" and failure.expected == {"$end"}:
        value = left(failure, EXPRESSION, skip=1)
        message, span = "A bare expression can only come last in an input", failure.gap
    elif "WHILE" in failure.expected or failure.expected == {"ASSIGN"}:
        value = right(failure, EXPRESSION, skip=start)
        message, span = "Expected a statement, but found an expression", failure.statement.span
        if not value.is_valid or (failure.at_end and failure.source.role == "input"):
            return None
    else:
        return None
    code, title = f"print_endline {value};", "To show its value, write `{}`"
    if failure.types(value.first, value.first + 1) == "NAME EQ":
        code, title = f"{str(value).replace('==', '=', 1)};", "To assign, write `{}`"
    fix = rewritten(failure, code, value, first=value.first, last=value.last, title=title)
    if failure.type_at(value.last + 1) not in ("SEMI", "$end"):
        return None
    return failure.error(message, _STATEMENTS, span).guessing(fix)


def unknown_statement(failure: Failure) -> Diagnostic | None:
    """A name and then a word, as in `import math`. Adding `=` would hide the real mistake."""
    is_name = failure.statement.accepted == 1 and failure.type_at(-1) == "NAME"
    if not (is_name and re.match(r"\w", failure.word)):
        return None
    message = f"No statement begins with `{shorten(failure.between(-1, 0).text)}`"
    return failure.error(message, _STATEMENTS, failure.between(-1, 0))


def _no_op(test: list[Token]) -> str:
    """A statement with no effect, such as `x = x;`, for a branch of the `if` that has this test.

    It uses the first name before any `and`. The test has read that variable, so it is bound.
    """
    read = takewhile(lambda token: token.type not in ("THEN", "AND"), test)
    name = next((token.value for token in read if token.type == "NAME"), None)
    return f"{name} = {name};" if name else "while false do print 0;"


RULES = (
    ending_lines(partial(missing_then_or_do, test="test", body="statement")),
    ending_lines(partial(colon_before_body, message="Loops has no use for `:`")),
    stray_semicolon,
    missing_else,
    misplaced_else,
    empty_statement,
    several_values,
    conditional_expression,
    Habit(r"N ▸: N = ", "Loops variables have no declared type", "Leave out the `:` and the type."),
    bare_expression,
    unfinished_branch,
    unknown_statement,
)
