"""Operators and literals of other languages, each with the Loops way to say the same."""

import re

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.source import Span
from loops_repl.core.syntax.operands import (
    ATOM,
    CONJUNCTION,
    EXPRESSION,
    FACTOR,
    NEGATION,
    POWER,
    PRODUCT,
    SUM,
    grouped,
)
from loops_repl.languages.loops.syntax.advice.scene import LoopsScene


def comparison(scene: LoopsScene) -> Diagnostic | None:
    operator = scene.found
    if operator not in ("<", ">", ">=", "=>", "=<", "!=", "<>", "!==", "===", "is"):
        return None
    if operator == "<" and scene.type_at(1) == "ASSIGN":
        return scene.says("`<=` is one symbol", "Remove the space between `<` and `=`.")
    if operator == "is" and scene.type_at(1) == "ASSIGN":
        return None
    a, b = scene.left(SUM), scene.right(SUM)
    is_literal = b.isdecimal() and len(b) < 20
    if operator == "<":
        rewrite = f"{a} <= {int(b) - 1}" if is_literal else f"not ({b} <= {a})"
    elif operator == ">":
        rewrite = f"{int(b) + 1} <= {a}" if is_literal else f"not ({a} <= {b})"
    elif operator in (">=", "=>"):
        rewrite = f"{b} <= {a}"
    elif operator == "=<":
        rewrite = f"{a} <= {b}"
    else:
        rewrite = f"{a} == {b}" if operator in ("===", "is") else f"not ({a} == {b})"
    return scene.says(
        f"Loops has no `{operator}`", f"Its comparisons are `<=` and `==`. Write `{rewrite}`"
    )


def logic(scene: LoopsScene) -> Diagnostic | None:
    operator = scene.found
    if operator in ("&&", "&"):
        a, b = scene.left(NEGATION), scene.right(NEGATION)
        return scene.says(f"Loops spells `{operator}` as `and`", f"Write `{a} and {b}`")
    if operator in ("||", "|") or (operator == "or" and scene.type_at(1) != "ASSIGN"):
        a, b = grouped(scene.left(EXPRESSION)), grouped(scene.right(CONJUNCTION))
        return scene.says(
            f"Loops has no `{operator}`",
            f"Either is true when not both are false. Write `not (not {a} and not {b})`",
        )
    if operator == "!":
        return scene.says("Loops spells `!` as `not`", f"Write `not {scene.right(FACTOR)}`")
    return None


def division(scene: LoopsScene) -> Diagnostic | None:
    operator = scene.found
    if operator not in ("/", "%", "mod", "div", "/=", "%=") or scene.type_at(1) == "ASSIGN":
        return None
    a, b = scene.left(PRODUCT), scene.right(EXPRESSION if "=" in operator else FACTOR)
    rest, quotient = _unused("rest", a + b), _unused("quotient", a + b)
    subtract = f"{rest} = {rest} - {grouped(b)};"
    if operator in ("/", "/=", "div"):
        message, result = "Loops has no division", quotient
        loop = (
            f"{quotient} = 0; while {b} <= {rest} do {{ {subtract} {quotient} = {quotient} + 1; }}"
        )
    else:
        message, result = "Loops has no division, and so no remainder", rest
        loop = f"while {b} <= {rest} do {subtract}"
    return scene.says(
        message,
        f"Subtract repeatedly. For positive numbers, this leaves the answer in `{result}`:\n"
        f"`{rest} = {a}; {loop}`",
    )


def floor_division(scene: LoopsScene) -> Diagnostic | None:
    """Python's `x // 2;`, whose `;` is lost in a comment."""
    source, start, _ = scene.failure.gap
    match = re.compile(r" *(//) *[\w(][\w()+*-]*(?: [-+*] [\w()]+)*;").match(source.text, start)
    if not match or "SEMI" not in scene.failure.expected:
        return None
    advice = "Loops has no division: subtract repeatedly. For a comment, put the `;` before it."
    return scene.says("`//` starts a comment", advice, Span(source, *match.span(1)))


def power(scene: LoopsScene) -> Diagnostic | None:
    if scene.found in ("<<", ">>"):
        return scene.says(f"Loops has no `{scene.found}`", "Multiply by 2, or subtract, in a loop.")
    if scene.found not in ("**", "^"):
        return None
    a, b = scene.left(ATOM), scene.right(POWER)
    if b in ("2", "3"):
        advice = f"Write `{' * '.join([a] * int(b))}`"
    else:
        result, n = _unused("power", a + b), _unused("n", a + b)
        advice = (
            f"Multiply repeatedly. This leaves the answer in `{result}`:\n`{result} = 1; {n} = {b};"
            f" while 1 <= {n} do {{ {result} = {result} * {a}; {n} = {n} - 1; }}`"
        )
    return scene.says("Loops has no operator for powers", advice)


def equals_as_test(scene: LoopsScene) -> Diagnostic | None:
    if scene.found != "=" or "EQ" not in scene.failure.expected:
        return None
    a, b = scene.left(SUM), scene.right(SUM)
    if scene.done == 3 and scene.words[1] == "=" and scene.type_at(-1) == "NAME":
        both = f"{a} = {scene.right(EXPRESSION)}; {scene.words[0]} = {a};"
        advice = f"To compare, write `{a} == {b}`. To assign both, write `{both}`"
        return scene.says("A statement assigns one variable", advice)
    if scene.words[0] in ("if", "while") or scene.words[1] == "=" or "print" in scene.words[0]:
        return scene.says("`=` assigns, and cannot compare", f"To compare, write `{a} == {b}`")
    return scene.says("Only a name can be assigned to", f"To compare, write `{a} == {b}`")


def literal(scene: LoopsScene) -> Diagnostic | None:
    found = scene.found
    if found[:1] in ('"', "'"):
        return scene.says(
            "Loops has no strings",
            "Its values are integers and Booleans. To space out what you print, use\n"
            "`print_space` and `print_endline`.",
        )
    if "." in found:
        scaled = found.replace(".", "").lstrip("0") or "0"
        unit = "1" + "0" * len(found.partition(".")[2])
        advice = f"Count in smaller units: with {unit} to the whole, `{found}` is `{scaled}`."
        return scene.says("Loops has only integers", advice if found != "." else "Remove the `.`.")
    if found in ("[", "]"):
        return scene.says("Loops has no lists or arrays", "Keep each value in its own variable.")
    return None


def comment(scene: LoopsScene) -> Diagnostic | None:
    if scene.found not in ("#", "/*", "(*"):
        return None
    text, start = scene.failure.source.text, scene.failure.span.end
    line = text[start : start + 60].partition("\n")[0]
    words = line.partition("*/")[0].partition("*)")[0].strip() or "a remark"
    return scene.says(
        f"`{scene.found}` does not start a comment in Loops",
        f"A comment runs from `//` to the end of its line. Write `// {words}`",
    )


def _unused(name: str, text: str) -> str:
    """A name for the advice's own variable that does not clash with the user's operands."""
    while name in text:
        name += "2"
    return name


RULES = (floor_division, comment, literal, comparison, logic, division, power, equals_as_test)
