"""Advice for syntax errors. Each rule knows one kind of mistake, and the first to match wins."""

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.operands import ATOM, SUM, UNKNOWN, Scene, grouped
from loops_repl.core.syntax.parser import END
from loops_repl.core.text import shorten
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.lexer import RESERVED
from loops_repl.languages.miniool.vocabulary import VOCABULARY

_REACH = 40  # tokens to look back for a word of another language
_RESPELLINGS = {
    "&&": "and",
    "&": "and",
    "||": "or",
    "|": "or",
    "!": "not",
    "===": "==",
    "=<": "<=",
    "=>": ">=",
    ":=": "=",
    "->": ".",
    "mod": "%",
    "div": "/",
}
_COMMENT = "A comment starts with `//`", "It runs to the end of its line."
_NO_LISTS = "MiniOOL has no lists or arrays", "Link objects by a field, such as `next`."
_FOREIGN_SYMBOLS = {
    **dict.fromkeys(("#", "/*", "(*"), _COMMENT),
    **dict.fromkeys(("[", "]"), _NO_LISTS),
    **dict.fromkeys(("**", "^"), ("MiniOOL has no operator for powers", "Multiply in a loop.")),
}
_PROCEDURES = "A procedure is a value made by `proc`", "Write `var f = proc(x, r): r = x + 1`."
_DECLARATIONS = "MiniOOL declares every variable with `var`", "Write `var x = 1`."
_OBJECTS = "MiniOOL has objects, but no classes", "Write `var p; malloc(p); p.x = 1`."
_BRACES = "MiniOOL groups commands with braces", "Write `{ … }` around them instead."
_COUNT = "Count with `while`: `var i = 0; while i < n do { …; i = i + 1 }`"
_RESULT = "Assign the result to the second parameter, as in `proc(x, r): r = x + 1`."
_FOREIGN_WORDS = {
    **dict.fromkeys(("def", "fun", "func", "function", "lambda", "void"), _PROCEDURES),
    **dict.fromkeys(("class", "new", "struct"), _OBJECTS),
    **dict.fromkeys(("begin", "end", "done", "fi", "endif"), _BRACES),
    **dict.fromkeys(
        ("elif", "elsif"), ("MiniOOL spells this `else if`", "Write `else if … then`.")
    ),
    **dict.fromkeys(
        ("print", "print_endline"), ("MiniOOL prints with `debug`", "Write `debug(x)`.")
    ),
    **dict.fromkeys(("int", "let", "const", "val"), _DECLARATIONS),
    "for": ("MiniOOL has no `for`", _COUNT),
    "return": ("MiniOOL has no `return`", _RESULT),
}


def not_a_value(test: tree.Test, use: str) -> Diagnostic:
    """A condition stands where a value is needed: as a command, in `debug`, in a comparison…"""
    text = shorten(test.span.text)
    advice = f"Turn it into a number first: `if {text} then x = 1 else x = 0`"
    if isinstance(test, tree.Boolean):
        advice = f"Write `{int(test.value)}`: a condition takes 0 as false and 1 as true."
    elif use == "debug":
        advice = f"Write `if {text} then debug(1) else debug(0)`"
    elif use == "comparison" and isinstance(test, tree.Comparison):
        advice = "Comparisons do not chain. Join them with `and`, as in `a < b and b < c`."
    elif use == "command":
        advice = "Only `if` and `while` test a condition. To assign, write one `=`."
    message = (
        f"`{text}` is a condition, which is not a {'command' if use == 'command' else 'value'}"
    )
    return Diagnostic("SyntaxError", message, test.span, advice)


def advise(failure: Failure) -> Diagnostic | None:
    return _Scene(failure).first_match(_RULES)


class _Scene(Scene):
    def __init__(self, failure: Failure) -> None:
        super().__init__(failure)
        # The word before the innermost open `(`, which says what the parentheses are for.
        self.within = ""
        if failure.unclosed and failure.unclosed[-1].type == "LPAREN":
            position = failure.tokens.index(failure.unclosed[-1])
            self.within = failure.tokens[position - 1].type if position else END


def _foreign_symbol(scene: _Scene) -> Diagnostic | None:
    found = scene.found
    if found in _FOREIGN_SYMBOLS:
        return scene.says(*_FOREIGN_SYMBOLS[found])
    if found in _RESPELLINGS:
        ours = _RESPELLINGS[found]
        if found == "||" and not scene.failure.expected & {"THEN", "DO", "RPAREN"}:
            ours = "|||"
        return scene.says(f"MiniOOL has no `{found}`", f"Write `{ours}` instead.")
    if found in ("!=", "!==", "<>"):
        rewrite = f"not {scene.left(SUM)} == {scene.right(SUM)}"
        return scene.says(f"MiniOOL has no `{found}`", f"Write `{rewrite}`")
    if found[:1] in ('"', "'"):
        return scene.says("MiniOOL has no strings", "It has integers, objects and procedures.")
    if scene.type_at(0) == "HABIT" and "." in found:
        return scene.says("MiniOOL has only integers", "Count in smaller units.")
    return None


def _update(scene: _Scene) -> Diagnostic | None:
    """`x += 1`, `x++`, `x--`."""
    operator, amount = scene.found, "1"
    if scene.type_at(-2) == scene.type_at(-1) == "MINUS" and scene.type_at(-3) == "NAME":
        operator, target = "--", scene.left(ATOM, skip=2)
    elif operator in ("++", "+=", "-=", "*=", "/=", "%="):
        target = scene.left(ATOM)
        if target == UNKNOWN and operator == "++":
            target = scene.right(ATOM)
    else:
        return None
    if operator[1] == "=":
        amount = grouped(scene.right(SUM))
    advice = f"Write `{target} = {target} {operator[0]} {amount}`"
    return scene.says(f"MiniOOL has no `{operator}`", advice)


def _foreign_word(scene: _Scene) -> Diagnostic | None:
    """A word of another language on the failure's line, which was read as a name."""
    for offset in range(0, -_REACH, -1):
        token = scene.failure.at(offset)
        if token is None or (offset and token.type == "SEMI"):
            break
        follower = scene.type_at(offset + 1)
        is_used_as_name = follower in ("ASSIGN", "DOT") or scene.type_at(offset - 1) == "DOT"
        is_near = offset >= -1 or follower == "LPAREN"
        if token.value in _FOREIGN_WORDS and is_near and not is_used_as_name:
            return scene.says(*_FOREIGN_WORDS[token.value], scene.failure.span_of(token))
    return None


def _misspelled_keyword(scene: _Scene) -> Diagnostic | None:
    return scene.failure.misspelled(VOCABULARY.keywords)


def _parentheses(scene: _Scene) -> Diagnostic | None:
    """Too much or too little for what the parentheses belong to."""
    found, within = scene.found, scene.within
    is_empty = found == ")" and scene.type_at(-1) == "LPAREN"
    if within == "PROC" and (is_empty or found == ","):
        return scene.says(
            "A procedure has one parameter for its argument, and may have one for its result",
            "Write `proc(x): …` or `proc(x, r): …`. For more arguments, pass an object.",
        )
    if within in ("NAME", "RPAREN") and (is_empty or found == ","):
        advice = "Pass `null`, as in `f(null)`."
        if not is_empty:
            advice = "Put the values in an object, or return a procedure and write `f(a)(b)`."
        return scene.says("A call takes exactly one argument", advice)
    if within == "DEBUG" and found == ",":
        return scene.says("`debug` takes one value", "Give each value its own `debug`.")
    if within == "MALLOC" and not scene.failure.at_end and found not in (";", "}"):
        advice = "To put a new object in a field, write `var n; malloc(n); p.next = n`."
        return scene.says("`malloc` takes the name of a variable", advice)
    if within == "ATOM" and not scene.failure.at_end and scene.type_at(0) != "RBRACE":
        is_next = found == ";" or scene.failure.starts_line
        if is_next and "RPAREN" in scene.failure.expected:
            return scene.says("`atom` takes one command", "Group several: `atom({ a; b })`.")
    return None


def _command_as_value(scene: _Scene) -> Diagnostic | None:
    if "NUMBER" not in scene.failure.expected or "SKIP" in scene.failure.expected:
        return None
    if scene.found == "malloc":
        return scene.says("`malloc` is a command, and has no value", _OBJECTS[1])
    if scene.found == "if":
        advice = "Assign in each branch: `if c then x = 1 else x = 2`."
        return scene.says("`if` is a command, and has no value", advice)
    if scene.found == "{":
        return scene.says("Braces group commands, and have no value", _OBJECTS[1])
    return None


def _missing_word(scene: _Scene) -> Diagnostic | None:
    failure, expected = scene.failure, scene.failure.expected
    span = failure.gap if failure.starts_line else None
    if scene.found == "=" and scene.type_at(-1).lower() in RESERVED:
        return None  # a keyword used as a name, which the general advice knows
    if expected == {"COLON"}:
        return scene.says(
            "Expected `:` before the procedure's body", "Add a `:` here.", failure.gap
        )
    if expected == {"LPAREN"} and failure.previous:
        word = failure.previous.value
        if word == "proc" and scene.type_at(0) == "NAME" and scene.type_at(1) == "LPAREN":
            return scene.says(*_PROCEDURES)
        return scene.says(f"Expected `(` after `{word}`", f"Write `{word}(…)`.", span)
    if scene.found == "=" and "COMPARE" in expected:
        advice = f"To compare, write `{scene.left(SUM)} == {scene.right(SUM)}`"
        if "SEMI" in expected:
            return scene.says("Only a variable or a field can be assigned, one at a time", advice)
        return scene.says("`=` assigns, and cannot compare", advice)
    if expected & {"THEN", "DO"} and scene.type_at(0) != "FOREIGN":
        opener, word = ("if", "then") if "THEN" in expected else ("while", "do")
        message = f"Expected `{word}` after the condition of this `{opener}`"
        return scene.says(message, f"Write `{opener} CONDITION {word} COMMAND`.", span)
    return None


def _stray_word(scene: _Scene) -> Diagnostic | None:
    """Something that belongs to a command that has already ended."""
    failure, before = scene.failure, scene.failure.at(-1)
    if scene.found == "else" and "SEMI" in failure.expected and scene.type_at(1) != "ASSIGN":
        advice = "It must follow the one command after `then`. Put several in `{ }`."
        if before is None and failure.source.role == "input":
            advice = (
                "At the prompt a finished line runs at once. Keep `else` on the line of its `if`,\n"
                "or put the whole inside `{ }`."
            )
        elif before and before.value == ";":
            advice = "The `;` before it ended the command. Remove that `;`."
        return scene.says("This `else` has no `if`", advice)
    if scene.found == "|||" and before and before.value == ";":
        return scene.says("This `|||` has no left side", "Remove the `;` before it.")
    if before and not before.value and failure.mends(scene.type_at(0), -1, replacing=2):
        advice = f"Put the `{scene.found}` at the end of the line above, to carry its command on."
        return scene.says(f"A command cannot begin with `{scene.found}`", advice)
    if scene.found == "," and scene.type_at(-1) != "SEMI" and "SEMI" in failure.expected:
        return scene.says(
            "Commands are separated by `;`", "Write `var a; var b` for two variables."
        )
    return None


_RULES = (
    _foreign_symbol,
    _update,
    _foreign_word,
    _misspelled_keyword,
    _parentheses,
    _command_as_value,
    _missing_word,
    _stray_word,
)
