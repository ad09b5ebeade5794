"""Advice for syntax errors: the Cool way to write what other languages taught."""

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.source import Span
from loops_repl.core.syntax.advice import Habit, Rule, habits, misspelled_keyword
from loops_repl.core.syntax.characters import explain_character
from loops_repl.core.syntax.errors import Failure

_AND = "For `a and b`, write `if a then b else false fi`."
_OR = "For `a or b`, write `if a then true else b fi`."
_REMAINDER = "For the remainder of `a` by `b`, write `a - a / b * b`."
_COMMENT = "A comment starts with `--`, or lies between `(*` and `*)`."
_LET = "Inside a method, write `let name : Type <- value in ...`."
_FOREIGN = {
    ">=": "For `a >= b`, write `b <= a`.",
    ">": "For `a > b`, write `b < a`.",
    "!=": "For `a != b`, write `not a = b`.",
    "!": "For `!a`, write `not a`.",
    "&&": _AND,
    "||": _OR,
    "%": _REMAINDER,
    "#": _COMMENT,
    "'": "A string goes between double quotes.",
    "[": "There are no arrays: link objects into a list. For one byte of `s`, `s.substr(i, 1)`.",
    "?": "For `a ? b : c`, write `if a then b else c fi`.",
}
# Symbols that lex as two of ours, or as one that means something else.
_SYMBOLS = {
    "==": "Compare with a single `=`.",
    ":=": "Assign with `<-`.",
    "=<": "Write `<=`.",
    "++": "To add one to `n`, write `n <- n + 1`.",
    "**": "Multiply in a loop.",
    "// /*": _COMMENT,
    "*)": "No comment is open here. Remove it, or add its `(*`.",
    **{f"{sign}=": f"For `a {sign}= b`, write `a <- a {sign} b`." for sign in "+-*/"},
}
_WORDS = {
    "and": _AND,
    "or": _OR,
    "mod": _REMAINDER,
    "do": "Write `while TEST loop BODY pool`.",
    "done": "A loop ends with `pool`.",
    "end": "`if` ends with `fi`, `while` with `pool` and `case` with `esac`.",
    "elif": "Write `else if`, and end each `if` with its own `fi`.",
    "extends": "Write `inherits`.",
    "return": "Leave it out: a method's result is the value of its body.",
    "for": "Write `while TEST loop BODY pool`.",
    "var": f"Declare an attribute as `name : Type`. {_LET}",
    "def": "Write a method as `name(x : Type) : Type { BODY };`.",
    "public private static": "Leave it out: methods are public, attributes protected.",
}
_COMPARISONS = ("LT", "LE", "EQ")


def explain_foreign(span: Span) -> tuple[str, str]:
    """A message and advice for a character that begins no token."""
    text = span.source.text
    if span.text == "_":
        return "A name cannot begin with `_`", "Begin it with a letter."
    if span.text.isalpha():
        return f"A name cannot hold `{span.text}`", "Use only ASCII letters, digits and `_`."
    before, after = text[max(span.start - 1, 0) : span.start], text[span.end : span.end + 1]
    for habit in _FOREIGN_CHARACTERS:
        if words := habit.explain(f"{before} ▸{span.text} {after} "):
            return words
    fallback = f"Cool has no `{span.text}`", "Delete it, or move it into a string or a comment."
    return explain_character(span.text) or fallback


def _types(failure: Failure, first: int, last: int) -> str:
    """The token types from `first` to `last`, counted from the one that failed."""
    return " ".join(map(failure.type_at, range(first, last + 1)))


def _outside_classes(failure: Failure) -> Diagnostic | None:
    if failure.source.role != "file" or "CLASS" not in failure.expected or failure.at_end:
        return None
    # Four tokens tell these from a misspelled `class`, and from a method outside its class.
    ahead = [token.type for token in failure.tokens[failure.position : failure.position + 4]]
    if not failure.parser.accepts(["INPUT", *ahead]):
        return None
    what = "A variable" if ahead[:2] == ["NAME", "COLON"] else "An expression"
    advice = (
        "Variables and expressions outside classes are for the prompt and `%load`. "
        "Load this file there, or move this into a class."
    )
    return failure.says(f"{what} cannot stand outside a class in a program", advice)


def _wrong_capital(failure: Failure) -> Diagnostic | None:
    token, expected = failure.token, failure.expected
    if token is None:
        return None
    word = token.value
    if token.type == "NAME" and "TYPE" in expected:
        better = {"void": "Object", "boolean": "Bool", "io": "IO", "self_type": "SELF_TYPE"}
        advice = f"Write `{better.get(word, word[0].upper() + word[1:])}`."
        return failure.says("A class name begins with a capital letter", advice)
    if expected == {"TYPE"} and word[0].isupper():
        message = f"`{word}` is a keyword in any mix of cases, so it cannot name a class"
        return failure.says(message, f"Choose another name, such as `{word}Node`.")
    if _types(failure, -1, 0) == "NAME NAME" and "COLON" in expected and not failure.starts_line:
        return failure.says(failure.found_instead(), f"To declare it, write `{word} : Type`.")
    if token.type != "TYPE" or "NAME" not in expected:
        return None
    if word.lower() in ("true", "false"):
        return failure.says(f"`{word}` would be a class name", f"Write `{word.lower()}`.")
    if (name := failure.at(1)) and name.type == "NAME":
        return failure.says("The type comes after the name", f"Write `{name.value} : {word}`.")
    advice = f"Variables and methods begin with a small letter: `{word[0].lower()}{word[1:]}`."
    if "NEW" in expected:
        advice = f"To make an object, write `new {word}`. {advice}"
    return failure.says(f"`{word}` is a class name, which cannot stand here", advice)


def _misplaced(failure: Failure) -> Diagnostic | None:
    token, expected = failure.token, failure.expected
    if token is None:
        return None
    if token.type == "MINUS" and "TILDE" in expected:
        return failure.says("`-` only subtracts", "Negate with `~`, as in `~1`.")
    if token.type in _COMPARISONS and "PLUS" in expected:
        advice = "For `a < b < c`, write `if a < b then b < c else false fi`."
        return failure.says("Comparisons do not chain", advice)
    if _types(failure, -2, 0) == "COLON TYPE EQ" and "ASSIGN" in expected:
        return failure.says("`=` only compares", "Give the first value with `<-`.")
    if _types(failure, -2, 0) == "NEW TYPE LPAREN":
        advice = "Leave out the parentheses. To pass values, call a method: `(new T).init(1)`."
        return failure.says("`new` takes no arguments", advice)
    if token.type == "COLON" and "PLUS" in expected:
        if _types(failure, -3, -1) == "NAME LPAREN NAME" or _types(failure, -1, -1) == "RPAREN":
            advice = "Write it directly inside `class Name { ... };`."
            return failure.says("A method cannot be defined here", advice)
        if _types(failure, -1, 1) == "NAME COLON TYPE":
            return failure.says("A variable cannot be declared here", _LET)
    if _types(failure, -1, 0) == "LBRACE RBRACE":
        return failure.says("These braces need an expression", "To do nothing, write `self`.")
    if token.type == "SEMI" and "IN" in expected:
        advice = "Separate its variables with `,`, then write `in` and the code that uses them."
        return failure.says("This `let` needs an `in`", advice)
    if token.type == "SEMI" and failure.unclosed and "SEMI" not in expected:
        closer = failure.parser.brackets[failure.unclosed[-1].type]
        if failure.mends(closer) and closer != "RBRACE":
            return None
        if {"RBRACE", "ELSE", "FI", "POOL"} & expected:
            advice = "Remove it. For several expressions in a row, use a block: `{ a; b; }`."
            return failure.says("Only one expression goes here, with no `;` after it", advice)
    return None


def _left_out(failure: Failure) -> Diagnostic | None:
    token, expected = failure.token, failure.expected
    if _types(failure, -2, -1) == "DOT NAME":
        advice = "Call a method with `(...)`. Only its own class can see an object's attribute."
        return failure.says("Expected `(` after the name of a method", advice, failure.gap)
    if token is None:
        return None
    if token.type == "FI" and "ELSE" in expected:
        return failure.says("Every `if` needs an `else`", "To do nothing, write `else self`.")
    if token.type == "LBRACE" and expected == {"COLON"}:
        advice = "Write `: Type` before the body. `: Object` allows any result."
        return failure.says("This method needs a return type", advice)
    if token.type in ("RBRACE", "ESAC") and "SEMI" in expected:
        message = f"Expected `;` before `{token.value}`"
        return failure.says(message, "Add a `;` here: the last one needs it too.", failure.gap)
    return misspelled_keyword(failure)


def _absent(table: dict[str, str], where: str = "") -> dict[str, tuple[str, str]]:
    return {words: (f"Cool has no `WORD`{where}", advice) for words, advice in table.items()}


_FOREIGN_CHARACTERS = (
    Habit("< ▸> ", "Cool has no `<>`", "For `a <> b`, write `not a = b`."),
    Habit(
        "- ▸> ", "Cool has no `->`", "Call a method with `.`, and write a `case` branch with `=>`."
    ),
    *habits("▸WORD ", _absent(_FOREIGN)),
)
RULES: tuple[Rule, ...] = (
    _outside_classes,
    *habits(r"(?=\S+ ▸)WORD ", _absent(_SYMBOLS, " here")),
    *habits("▸WORD ", _absent(_SYMBOLS, " here")),
    Habit(
        r"(?=▸|\. ▸)▸?(?P<at>\. ▸?[0-9]+) ",
        "Cool has only whole numbers",
        "Count in a smaller unit.",
    ),
    *habits("▸WORD ", _absent(_WORDS)),
    *habits("WORD ▸", _absent(_WORDS)),
    _wrong_capital,
    _misplaced,
    _left_out,
)
