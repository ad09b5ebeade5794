"""Statements of other languages, each with the Loops way to do the same."""

import re

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.syntax.operands import ATOM, EXPRESSION, grouped
from loops_repl.languages.loops.syntax.advice.scene import LoopsScene
from loops_repl.languages.loops.vocabulary import VOCABULARY

_DECLARERS = {"int", "long", "bool", "boolean", "var", "let", "const", "auto", "val", "float"}
_NO_FUNCTIONS = "Loops has no functions", "Write the statements where they are needed."
_NO_JUMPS = "Loops cannot jump out of a loop", "Put a Boolean in the test: `while going and … do`."
_USE_BRACES = "Loops groups statements with braces", "Write `{ … }` around them instead."
_ELSE_IF = "Loops spells this `else if`", "Write `else if … then …`, and end with an `else`."
_PRINTERS = "Loops has three print statements", "Use `print`, `print_space` or `print_endline`."
_FOREIGN_WORDS = {
    **dict.fromkeys(("def", "fun", "function", "void", "lambda"), _NO_FUNCTIONS),
    **dict.fromkeys(("break", "continue", "goto"), _NO_JUMPS),
    **dict.fromkeys(("begin", "end", "done", "fi", "endif"), _USE_BRACES),
    **dict.fromkeys(("elif", "elsif", "elseif"), _ELSE_IF),
    **dict.fromkeys(("printf", "println", "puts", "print_int", "System", "console"), _PRINTERS),
}
_BOUND = r"([\w +*-]+?)"
# Each counting loop of another language, and whether it includes its upper bound.
_FOR_LOOPS = (
    (rf"for *\( *(?:\w+ +)?(\w+) *= *{_BOUND} *; *\1 *<= *{_BOUND} *; *(?:\1\+\+|\+\+\1)", True),
    (rf"for *\( *(?:\w+ +)?(\w+) *= *{_BOUND} *; *\1 *< *{_BOUND} *; *(?:\1\+\+|\+\+\1)", False),
    (rf"for +(\w+) +in +range\((?:{_BOUND}, *)?{_BOUND}\)", False),
    (rf"for +(\w+) *= *{_BOUND} +to +{_BOUND} +do", True),
)


def update(scene: LoopsScene) -> Diagnostic | None:
    """`x += 1`, `x++`, `--x`, `x := 1`, `x <- 1`."""
    first, second, third, fourth = scene.words[:4]
    if first == "++" or (first, second) == ("-", "-"):
        name, operator = (second, "++") if first == "++" else (third, "--")
        is_alone = scene.words[2 if first == "++" else 3] in (";", "")
        if not (name.isidentifier() and is_alone):
            return None
    elif scene.found == "++" and scene.type_at(-1) == "NAME":
        name, operator = scene.left(ATOM), "++"
    elif (second, third) == ("-", "-") and fourth in (";", "", "}"):
        name, operator = first, "--"
    elif scene.done == 1 and scene.type_at(-1) == "NAME":
        name, operator = first, "<-" if (second, third) == ("<", "-") else second
    else:
        return None
    if operator in ("++", "--"):
        value = f"{name} {operator[0]} 1"
    elif operator in ("+=", "-=", "*="):
        value = f"{name} {operator[0]} {grouped(scene.right(EXPRESSION))}"
    elif operator == ":=" or (operator == "<-" and "<-" in scene.line):
        value = scene.right(EXPRESSION, skip=1 + (operator == "<-"))
    else:
        return None
    return scene.says(f"Loops has no `{operator}`", f"Write `{name} = {value};`")


def declaration(scene: LoopsScene) -> Diagnostic | None:
    first, name, third = scene.words[:3]
    if first not in _DECLARERS or scene.done != 1 or scene.type_at(0) != "NAME":
        return None
    if third == "(":
        return scene.says(*_NO_FUNCTIONS)
    default = "false" if first.startswith("bool") else "0"
    value = scene.right(EXPRESSION, skip=2) if third == "=" else default
    return scene.says(
        "Loops variables need no declaration",
        f"Assigning one creates it. Write `{name} = {value};`",
        scene.failure.span_of(scene.statement[0]),
    )


def for_loop(scene: LoopsScene) -> Diagnostic | None:
    if scene.words[0] != "for" or scene.words[1] == "=":
        return None
    lead, name, start, test = "Use `while`. For example, to count from 1 to n", "i", "1", "i <= n"
    for pattern, includes_end in _FOR_LOOPS:
        if match := re.match(pattern, scene.line):
            lead, name, start, end = "Count with `while`", match[1], match[2] or "0", match[3]
            test = f"{name} <= {end}" + ("" if includes_end else " - 1")
            break
    return scene.says(
        "Loops has no `for`",
        f"{lead}: `{name} = {start}; while {test} do {{ … {name} = {name} + 1; }}`",
        scene.failure.span_of(scene.statement[0]),
    )


def foreign_word(scene: LoopsScene) -> Diagnostic | None:
    first = scene.words[0]
    if first == "do" and scene.words[1] == "{":
        return scene.says("A Loops loop tests first", "Write `while TEST do { … }`.")
    if first not in _FOREIGN_WORDS or scene.words[1] in ("=", "==", "<=", "+", "-", "*"):
        return None
    return scene.says(*_FOREIGN_WORDS[first], scene.failure.span_of(scene.statement[0]))


def misspelled_keyword(scene: LoopsScene) -> Diagnostic | None:
    return scene.failure.misspelled(VOCABULARY.keywords)


def call(scene: LoopsScene) -> Diagnostic | None:
    if scene.found != "(" or scene.failure.starts_line:
        return None
    advice = "To multiply, put `*` before the `(`."
    if scene.type_at(-1) == "NAME":
        return scene.says(_NO_FUNCTIONS[0], advice)
    if scene.type_at(-1) in ("NUMBER", "RPAREN"):
        return scene.says("Expected an operator, but found `(`", advice)
    return None


RULES = (update, declaration, for_loop, foreign_word, misspelled_keyword, call)
