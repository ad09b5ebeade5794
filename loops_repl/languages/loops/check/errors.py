"""The messages for a failed check, shared by the checker's findings and by run-time errors."""

from collections.abc import Iterable

from loops_repl.core.diagnostics import Diagnostic, Kind, Note
from loops_repl.core.edits import Fix, conjunction, first_code, insert_before, rewrite
from loops_repl.core.source import Span
from loops_repl.core.text import shorten
from loops_repl.core.vocabulary import BLOCK_WORDS
from loops_repl.languages.loops.check.lowering import Lowered
from loops_repl.languages.loops.check.plan import Check
from loops_repl.languages.loops.check.scopes import Scopes
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.syntax.parser import LoopsParser
from loops_repl.languages.loops.values import (
    BOOLEAN,
    BOUND,
    INTEGER,
    TYPE_NAMES,
    Kinds,
    Value,
    in_brief,
    kind_of,
)
from loops_repl.languages.loops.vocabulary import VOCABULARY

_A_TYPE = {INTEGER: "an Integer", BOOLEAN: "a Boolean"}


def explain(
    operand: tree.Expression, value: Value | None, lowered: Lowered, known: Iterable[str]
) -> Diagnostic:
    """The error for a fault. The checker foresees every fault, so it has a check of the operand."""
    check = next(check for check in lowered.checks if check.operand is operand)
    if value is None:
        return unbound("EvalError", check, lowered.scopes, known)
    found = kind_of(value)
    what = f"is the {TYPE_NAMES[found]} {in_brief(value)}"
    if isinstance(operand, tree.Literal):
        what = f"is {_A_TYPE[found]}"
    return _mismatch("EvalError", check, BOUND & ~found, what)


def unbound(kind: Kind, check: Check, scopes: Scopes, known: Iterable[str]) -> Diagnostic:
    """The diagnostic for a variable that is, or may be, unbound. `known` are names to suggest."""
    assert isinstance(check.operand, tree.Name)
    name, span = check.operand
    message = f"Unbound Variable `{name}`"
    notes: tuple[Note, ...] = ()
    fix, suggestions = None, []
    block, place = scopes.last_block(name, before=span), scopes.first_assignments.get(name)
    if (later := scopes.last_block(name)) and _within(place, later) and not _within(span, later):
        block = block or later
    if kind == "Warning":
        message = f"`{name}` may be unbound here"
        advice = "Not every path assigns it first. Give it a value before the `if` or `while`."
    elif block:
        advice = (
            f"`{name}` is assigned inside a block, so it has ended with its block.\n"
            "Use it before the `}`, or remove that block's braces."
        )
        notes = (Note("The block ends", block._replace(start=block.end - 1)),)
    elif place and not _within(span, place):
        advice = "Give it a value first: the statement that assigns it has not run by this point."
        notes = (Note(f"`{name}` is assigned", place),)
    elif name in BLOCK_WORDS and span.source.text[: span.start].rstrip()[-1:] in ";}":
        from loops_repl.core.syntax.blocks import without_block_word  # slow to import

        advice = f"Loops has no `{name}`. Several statements go in `{{ }}`."
        fix = without_block_word(LoopsParser.failure_at(span)) if known else None
    elif name in ("None", "null", "NULL", "nil"):
        advice = "Every value is an Integer or a Boolean. Choose one to mean none, such as `-1`."
    else:
        advice, suggestions = "Give it a value first.", [*known, *VOCABULARY.constants]
        fix = _first_value(check) if place else None  # as in `total = total + 1`
    error = Diagnostic(kind, message, span, "", notes, cause="unknown name")
    return error.proposing(fix, otherwise=advice).respelling(name, suggestions)


def _first_value(check: Check) -> Fix:
    """Assigns the unbound variable at the start of the program, where no loop can repeat that."""
    source, name = check.whole.source, check.operand.span.text
    is_test = check.needed == BOOLEAN or (
        check.operator == "==" and check.whole.text.rstrip(" )").endswith(VOCABULARY.constants)
    )
    code = f"{name} = {'false' if is_test else int(check.operator == '*')};"
    title = f"Give it a value first, as in `{code}`."
    return Fix(title, (insert_before(first_code(source, VOCABULARY.line_comment), code),))


def wrong_type(check: Check) -> Diagnostic:
    """The checker's finding for an operand that is, or may be, of the wrong type."""
    if check.needed == BOUND:
        message = "The two sides of `==` may be an Integer and a Boolean"
        return Diagnostic("Warning", message, check.whole, "Keep each variable to one type.")
    other = _A_TYPE[BOUND & ~check.needed]
    if check.found & check.needed:
        return _mismatch("Warning", check, check.needed, f"may be {other} here")
    return _mismatch("TypeError", check, check.needed, f"is {other}")


def _mismatch(kind: Kind, check: Check, needed: Kinds, what: str) -> Diagnostic:
    operand, text = check.operand, shorten(check.operand.span.text)
    need = f"`{check.operator}` needs {_A_TYPE[needed]}"
    if check.operator == "==":
        need += " to match its left side"
    fix = None
    if kind == "Warning":
        advice = "Some paths to here give it the other type. Keep each variable to one type."
    elif check.operator == "==":
        advice = "`==` compares two of a kind, and does not chain: join two tests with `and`."
    elif _is_chained(check):
        assert isinstance(operand, tree.Binary)
        rest = check.whole.source.text[operand.span.end : check.whole.end]
        joined = conjunction(check.whole, operand.span.text, _grouped(operand.right) + rest)
        advice = "Comparisons do not chain."
        fix = rewrite(check.whole, joined, "Join them with `and`: `{}`")
    elif needed == BOOLEAN and isinstance(operand, tree.Literal):
        advice = "A number is not true or false."
        if operand.value in (0, 1) and check.operator in ("if", "while"):
            fix = rewrite(operand.span, "true" if operand.value else "false")
    elif needed == BOOLEAN:
        advice = "A number is not true or false."
        test = f"not ({operand.span.text} == 0)"
        fix = rewrite(operand.span, test, "To test for not zero: `{}`")
        if check.operator == "not":
            fix = rewrite(check.whole, f"({operand.span.text} == 0)", "To test for zero: `{}`")
    else:
        advice = "`true` and `false` are not numbers. Use an `if` to choose a number for each."
    return Diagnostic(kind, f"{need}, but `{text}` {what}", operand.span, advice).proposing(fix)


def _within(inner: Span | None, outer: Span) -> bool:
    return bool(inner and inner.source is outer.source and outer.start <= inner.start < outer.end)


def _is_chained(check: Check) -> bool:
    """Whether the operand is the `a <= b` of a chained comparison, `a <= b <= c`."""
    operand = check.operand
    is_comparison = isinstance(operand, tree.Binary) and operand.operator in ("<=", "==")
    return check.operator == "<=" and is_comparison and operand.span.start == check.whole.start


def _grouped(expression: tree.Expression) -> str:
    text = expression.span.text
    return f"({text})" if isinstance(expression, tree.Binary) else text
