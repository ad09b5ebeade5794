"""Slips in Loops' own grammar: a keyword left out, or a `;` too many or too few."""

import re

from loops_repl.core.diagnostics import Diagnostic, Note
from loops_repl.core.syntax.lexer import Token
from loops_repl.core.syntax.operands import EXPRESSION, UNKNOWN
from loops_repl.languages.loops.syntax.advice.scene import LoopsScene


def missing_then_or_do(scene: LoopsScene) -> Diagnostic | None:
    expected = scene.failure.expected
    if not expected & {"THEN", "DO"} or (scene.type_at(0) == "FOREIGN" and scene.found != ":"):
        return None
    opener, keyword = ("if", "then") if "THEN" in expected else ("while", "do")
    if not scene.failure.mends(keyword.upper()) and keyword in scene.line.split():
        return None  # the keyword is there, further on
    span = scene.failure.gap if scene.failure.starts_line else None
    rewrite = f"{opener} {scene.left(EXPRESSION)} {keyword}"
    advice = f"Write `{rewrite}`"
    if scene.found == ":":
        advice = f"Indentation means nothing here: group with `{{ }}`. Write `{rewrite}`"
    return scene.says(f"Expected `{keyword}` after the test of this `{opener}`", advice, span)


def stray_semicolon(scene: LoopsScene) -> Diagnostic | None:
    if scene.found != ";" or scene.done:
        return None
    if scene.type_at(-1) == "RBRACE":
        return scene.says("A `}` is not followed by `;`", "Remove this `;`.")
    if scene.type_at(-1) in ("THEN", "ELSE", "DO"):
        return scene.says("Expected a statement, but found `;`", _DO_NOTHING)
    return scene.says("This `;` ends no statement", "Remove it.")


def missing_else(scene: LoopsScene) -> Diagnostic | None:
    failure = scene.failure
    if failure.expected != {"ELSE"}:
        return None
    return scene.says(
        "This `if` needs an `else`",
        "Every `if` has one. If there is nothing to do, assign a variable to itself, as in\n"
        "`else x = x;`. For several statements after `then`, put them in `{ }`.",
        failure.gap,
        (
            Note(
                "The `if` began",
                failure.span_of(_if_without_else(failure.tokens[: failure.position])),
            ),
        ),
    )


def misplaced_else(scene: LoopsScene) -> Diagnostic | None:
    if scene.found != "else" or scene.type_at(1) == "ASSIGN":
        return None
    if "SEMI" in scene.failure.expected:
        return scene.says("Expected `;` before `else`", "Add a `;` here.", scene.failure.gap)
    if scene.failure.mends("RBRACE"):
        return None  # the general advice says to close the block
    if not scene.done and scene.type_at(-1) in ("SEMI", "RBRACE", "FILE", "INPUT"):
        advice = "It must directly follow the one statement or block after `then`."
        return scene.says("This `else` has no `if`", advice)
    return None


def empty_block(scene: LoopsScene) -> Diagnostic | None:
    if scene.found == "}" and scene.type_at(-1) == "LBRACE":
        return scene.says("A block needs at least one statement", _DO_NOTHING)
    return None


def several_values(scene: LoopsScene) -> Diagnostic | None:
    if scene.found != ",":
        return None
    if scene.words[0].startswith("print"):
        a, b = scene.left(EXPRESSION), scene.right(EXPRESSION)
        advice = f"Write `print_space {a}; {scene.words[0]} {b};`"
        if scene.line.partition(";")[0].count(",") > 1:
            advice = f"Give each its own statement: `print_space {a}; print_space {b}; …`"
        return scene.says(f"`{scene.words[0]}` takes one value", advice)
    return scene.says("Loops has no use for `,`", "Give each value its own statement.")


def number_then_name(scene: LoopsScene) -> Diagnostic | None:
    number, name = scene.failure.at(-1), scene.failure.at(0)
    if not (number and name and (number.type, name.type) == ("NUMBER", "NAME")):
        return None
    if number.end != name.index:
        return None
    span, advice = scene.failure.span_of(number, name), "Write it in decimal digits only."
    if re.fullmatch(r"0[xXbBoO][0-9a-fA-F]+|[0-9]+[eE][0-9]+|[0-9_]+|[0-9]+L", span.text):
        return scene.says(f"`{span.text}` is not a Loops number", advice, span)
    advice = f"To multiply, write `{number.value} * {name.value}`"
    return scene.says("A name cannot begin with a digit", advice, span)


def bare_expression(scene: LoopsScene) -> Diagnostic | None:
    """An expression where only a statement may stand."""
    failure = scene.failure
    if scene.type_at(-1) == "SEMI" and failure.expected == {"$end"}:
        advice = "To show a value earlier than that, put `print_endline` before it."
        return scene.says("A bare expression can only come last in an input", advice, failure.gap)
    is_statement_start = "WHILE" in failure.expected or failure.expected == {"ASSIGN"}
    value = scene.right(EXPRESSION, skip=-scene.done) if is_statement_start else UNKNOWN
    if value == UNKNOWN or failure.at_end:
        return None
    advice = f"To show its value, write `print_endline {value};`"
    if scene.words[1] == "==":
        advice = f"To assign, write `{value.replace('==', '=', 1)};`"
    span = failure.span_of(scene.statement[0])
    return scene.says("Expected a statement, but found an expression", advice, span)


def _if_without_else(tokens: list[Token]) -> Token:
    waiting = []
    for token in tokens:
        if token.type == "IF":
            waiting.append(token)
        elif token.type == "ELSE":
            waiting.pop()
    return waiting[-1]


_DO_NOTHING = "To do nothing, assign a variable to itself, as in `x = x;`."
RULES = (
    missing_then_or_do,
    stray_semicolon,
    missing_else,
    misplaced_else,
    empty_block,
    several_values,
    number_then_name,
    bare_expression,
)
