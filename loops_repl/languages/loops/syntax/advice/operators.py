"""Advice for operators and literals of other languages: how to write the same in Loops."""

import re

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.edits import Fix, conjunction
from loops_repl.core.source import Span
from loops_repl.core.syntax.advice import (
    Habit,
    comment_fix,
    habits,
    missing_subject,
    second_test,
    square,
)
from loops_repl.core.syntax.blocks import BEFORE_BODY
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.indentation import starts_line
from loops_repl.core.syntax.operands import (
    COMPARISON,
    CONJUNCTION,
    EXPRESSION,
    FACTOR,
    NEGATION,
    SUM,
    left,
    rewritten,
    right,
)

_COMPARISONS = ("<", ">", ">=", "=>", "=<", "!=", "~=", "<>", "!==", "===", "is")
_OR = ("||", "|", "or")
_POWERS = "Loops has no operator for powers", "Multiply repeatedly."
_OWN_VARIABLE = "Keep each value in its own variable."
_COMMENTS = "`WORD` does not start a comment in Loops", "A comment starts with `//`.", comment_fix
_DIVIDING = (
    "For positive `a` and `b`, this leaves their quotient in `q` and their remainder in `r`:\n"
    "`q = 0; r = a; while b <= r do { r = r - b; q = q + 1; }`"
)
_AFTER_OPERAND = re.compile(
    r"(?m)^(?:(?!//|#).)*[\w)](?<!then)(?<!else)(?<!\bdo) *(?P<at>//)=? *"
    r"(?P<hidden>[\w(].*?)(?:[;:#]|\bthen\b|$)"
)


def comparison(failure: Failure) -> Diagnostic | None:
    operator = failure.word
    if operator not in _COMPARISONS or (operator == "is" and failure.type_at(1) == "ASSIGN"):
        return None
    error = failure.error(f"Loops has no `{operator}`", "Its comparisons are `<=` and `==`.")
    a, b = left(failure, SUM), right(failure, SUM)
    operands, tests = [a, b], [_compared(str(a), operator, str(b))]
    if (second := failure.word_at(b.last + 1)) == "==":
        return error  # `a < b == c` is a chain in Python, but compares two Booleans in Java
    if second in ("<", "<=", ">", ">="):
        operands.append(right(failure, SUM, skip=b.last + 2))
        tests.append(_compared(str(b), second, str(operands[-1])))
    if failure.type_at(a.first - 1) in ("LE", "EQ"):  # `0 <= x < 9`
        operands.insert(0, left(failure, COMPARISON))
        tests.insert(0, str(operands[0]))
    return error.proposing(rewritten(failure, conjunction(operands[0].span, *tests), *operands))


def _compared(a: str, operator: str, b: str) -> str:
    is_literal = b.isdecimal() and len(b) < 20
    if operator == "<":
        return f"{a} <= {int(b) - 1}" if is_literal else f"not ({b} <= {a})"
    if operator == ">":
        return f"{int(b) + 1} <= {a}" if is_literal else f"not ({a} <= {b})"
    if operator in (">=", "=>"):
        return f"{b} <= {a}"
    if operator in ("<=", "=<"):
        return f"{a} <= {b}"
    return f"{a} == {b}" if operator in ("===", "is") else f"not ({a} == {b})"


def logic(failure: Failure) -> Diagnostic | None:
    operator = failure.word
    if operator in ("&&", "&"):
        a, b = left(failure, NEGATION), right(failure, NEGATION)
        message = "Loops spells `&&` as `and`" if operator == "&&" else "Loops has no `&`"
        error = failure.error(message, "")
        fix = rewritten(failure, f"{a} and {b}", a, b)
        return error.proposing(fix, otherwise="`and` joins two Booleans.")
    if operator in _OR and failure.type_at(1) != "ASSIGN":
        error = failure.error(
            f"Loops has no `{operator}`", "Either is true when not both are false."
        )
        return error.proposing(_either(failure))
    if operator == "!" and "PLUS" not in failure.expected:  # after an operand, it is a factorial
        operand = right(failure, FACTOR)
        neighbours = {failure.word_at(-1), failure.word_at(2)}
        is_number = failure.type_at(1) == "NAME" and neighbours & {*"+-*<>", "<=", ">="}
        if is_number or re.search(r"\bref\b|:=", failure.source.text):  # OCaml's `!`
            return failure.error("A variable is read without `!`", "").proposing(
                rewritten(failure, str(operand), operand, title="Write just `{}`."),
                otherwise="Its name stands for its value.",
            )
        return failure.error("Loops spells `!` as `not`", "").proposing(
            rewritten(failure, f"not {operand}", operand), otherwise="It goes before a Boolean."
        )
    return None


def _either(failure: Failure) -> Fix | None:
    """The fix for `a or b or …`."""
    operands = [left(failure, EXPRESSION), right(failure, CONJUNCTION)]
    while operands[-1] and failure.word_at(operands[-1].last + 1) in _OR:
        operands.append(right(failure, CONJUNCTION, skip=operands[-1].last + 2))
    tests = [(each, second_test(operands[0], each)) for each in operands]
    grouped = [each.grouped if test == str(each) else f"({test})" for each, test in tests]
    return rewritten(failure, f"not (not {' and not '.join(grouped)})", *operands)


def division(failure: Failure) -> Diagnostic | None:
    """There is no fix, because subtracting is right only if neither operand is negative."""
    if failure.word not in ("/", "%", "mod", "div", "/=", "%=") or failure.type_at(1) == "ASSIGN":
        return None
    if "NUMBER" in failure.expected:
        return None  # nothing comes before it to be divided
    remainder = ", and so no remainder" * (failure.word[0] in "%m")
    return failure.error(f"Loops has no division{remainder}", _DIVIDING)


def floor_division(failure: Failure) -> Diagnostic | None:
    """Python's `x // 2`: a comment that follows an operand, and has only the program's words."""
    source, text = failure.source, failure.source.text
    start, end = text.rfind("\n", 0, failure.gap.start) + 1, text.find("\n", failure.span.end)
    if end < 0 or failure.word == ":" or failure.statement.words[0] == "for":
        end = len(text)  # a `}` after the indented lines would leave the comment valid
    for found in _AFTER_OPERAND.finditer(text, start, end):
        words = {"then", "do", *(token.value for token in failure.tokens)}
        if words.issuperset(re.findall(r"[^\W\d]\w*", found["hidden"])):
            advice = f"For a comment, put the `;` before it. Loops has no division.\n{_DIVIDING}"
            return failure.error("`//` starts a comment", advice, Span(source, *found.span("at")))
    return None


def equals_as_test(failure: Failure) -> Diagnostic | None:
    if failure.word != "=" or "EQ" not in failure.expected:
        return None
    first, second = failure.statement.words[:2]
    is_test = first in ("if", "while")
    name = failure.between(-1, -1)
    if not is_test and failure.statement.accepted > 1 and starts_line(name):
        advice = "It runs on into this assignment. Is a value missing at its end?"
        return failure.error("The line above is not finished", advice, name)
    a, b = left(failure, SUM), right(failure, SUM)
    if second == "=" and not failure.in_parentheses:
        value, title = right(failure, EXPRESSION), "To assign both, write `{}`"
        both = rewritten(failure, f"{a} = {value}; {first} = {a};", value, first=-3, title=title)
        is_simple = failure.statement.accepted == 3 and failure.type_at(-4) not in BEFORE_BODY
        return failure.error("A statement assigns one variable", "").proposing(
            both if is_simple else None,
            otherwise="Give each its own statement. To compare, write `==`.",
        )
    is_value = is_test or first == "return" or second == "=" or "print" in first
    if failure.statement.accepted == 1 or not is_value:
        return failure.error("Only a name can be assigned to", "It goes on the left of the `=`.")
    return failure.error("`=` assigns, and cannot compare", "").proposing(
        rewritten(failure, f"{a} == {b}", a, b, title="To compare, write `{}`"),
        otherwise="Loops compares with `==`.",
    )


RULES = (
    floor_division,
    *habits("▸WORD ", {"# /* (*": _COMMENTS}),
    Habit(
        "▸[\"']",
        "Loops has no strings",
        "Its values are integers and Booleans. To space out what you print, use\n"
        "`print_space` and `print_endline`.",
    ),
    Habit(r"N ▸\. N", "Loops has no objects or modules", _OWN_VARIABLE),
    Habit(r"▸[0-9]*\.[0-9]|[0-9] ▸\.", "Loops has only integers", "Count in smaller units."),
    Habit(r"(?<!if )(?<!while )▸[][]", "Loops has no lists or arrays", _OWN_VARIABLE),
    missing_subject,
    Habit("(?P<old>▸< =) ", "`<=` is one symbol", "Remove the space in it.", "<="),
    comparison,
    logic,
    Habit(r"▸\*\* ", *_POWERS, square),
    Habit(r"▸\^ ", *_POWERS),  # with no fix, since it is "exclusive or" in C
    equals_as_test,
)
