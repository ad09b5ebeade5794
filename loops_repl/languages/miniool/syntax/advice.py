"""Advice for syntax errors. Each rule recognises one kind of mistake, and the first match wins."""

import re
from functools import partial

from loops_repl.core.diagnostics import Diagnostic, nearest
from loops_repl.core.edits import Fix, conjunction, delete, insert, removal, rewrite, unused_name
from loops_repl.core.syntax.advice import (
    THIRD_VARIABLE,
    Correction,
    Habit,
    Rule,
    comment_fix,
    compound_assignment,
    digit_groups,
    either,
    habits,
    missing_subject,
    misspelled_keyword,
    not_a_keyword,
    remove_line,
    sigil,
    substitution,
)
from loops_repl.core.syntax.blocks import (
    BEFORE_BODY,
    braces_around,
    colon_before_body,
    missing_then_or_do,
    without_block_word,
)
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.lexer import END
from loops_repl.core.syntax.operands import ATOM, EXPRESSION, FACTOR, SUM, left, rewritten, right
from loops_repl.core.text import shorten
from loops_repl.core.vocabulary import BLOCK_WORDS
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.vocabulary import VOCABULARY

_RESPELLINGS = {
    "&&": "and",
    "=== is": "==",
    "=<": "<=",
    "=>": ">=",
    ":=": "=",
    "->": ".",
    "mod": "%",
    "div": "/",
}
_PROCEDURES = (
    "A procedure is a value made by `proc`",
    "An example is `var f = proc(x, r): r = x + 1`.",
)
_OBJECTS = (
    "MiniOOL has objects, but no classes",
    "An object is made as in `var p; malloc(p); p.x = 1`.",
)
_HOW_TO_MAKE = "`malloc` puts a new object in a variable, as in `var p; malloc(p)`."
# An operator and the whole of its right side, which has no parentheses: ` < n + 1`.
_LAST_COMPARISON = r" *(?:[<>]=?|==) *-?[\w.]+(?: *[-+*/%] *[\w.]+)*\b(?! *[-+*%(.])"
_BEFORE_BODY = (*BEFORE_BODY, "COLON", "PARALLEL")


def _debug_call(failure: Failure) -> Fix | None:
    """Rewrites `print x` and `debug x`."""
    at = 0 if failure.word.startswith("print") else -1
    value = right(failure, EXPRESSION, skip=at + 1)
    code = f"debug{value}" if re.fullmatch(r"\([^()]*\)", str(value)) else f"debug({value})"
    return rewritten(failure, code, value, first=at, last=at)


def _var(failure: Failure) -> Fix | None:
    """Rewrites `int x`, unless that may be a second `x`. Here braces open no scope for one."""
    is_new = failure.type_at(0) == "NAME" and failure.is_first_use(0)
    return substitution(failure.between(-1, -1), "var") if is_new else None


_Row = tuple[str, str] | tuple[str, str, Correction]
_FOREIGN_SYMBOLS: dict[str, _Row] = {
    "# /*": ("A comment starts with `//`", "Or put it between `(*` and `*)`.", comment_fix),
    "& |": ("MiniOOL has no `WORD`", "It has `and` and `or` for conditions, and nothing for bits."),
    "||": ("MiniOOL has no `WORD`", "Its nearest operator is `or`.", either("or")),
    "*)": ("No comment is open here", "Remove it, or add its `(*`."),
    "[ ]": ("MiniOOL has no lists or arrays", "Link objects by a field, such as `next`."),
    "** ^": ("MiniOOL has no operator for powers", "Multiply in a loop."),
    **{
        theirs: ("MiniOOL has no `WORD`", f"Its nearest operator is `{ours}`.", ours)
        for theirs, ours in _RESPELLINGS.items()
    },
}
_FOREIGN_WORDS: dict[str, _Row] = {
    "def fun func function lambda void": _PROCEDURES,
    "import include open": ("MiniOOL has no libraries", "A program needs none.", remove_line),
    "class new struct": _OBJECTS,
    " ".join(BLOCK_WORDS): (
        "MiniOOL groups commands with braces",
        "No word begins or ends an `if` or a loop. Several commands go in `{ }`.",
        without_block_word,
    ),
    "elif elsif elseif": (
        "MiniOOL spells this `else if`",
        "It follows the command after `then`.",
        "else if",
    ),
    "print print_endline print_int puts": (
        "MiniOOL prints with `debug`",
        "It takes one value.",
        _debug_call,
    ),
    "int long bool boolean let const val auto local": (
        "MiniOOL declares every variable with `var`",
        "A variable has no declared type.",
        _var,
    ),
    "for": (
        "MiniOOL has no `for`",
        "Count with `while`, as in `var i = 0; while i < n do { …; i = i + 1 }`",
    ),
    "return": (
        "MiniOOL has no `return`",
        "Assign the result to the second parameter, as in `proc(x, r): r = x + 1`.",
    ),
}


def not_a_value(test: tree.Test, use: str) -> Diagnostic:
    """The error for a condition where a value is needed, as in `var b = x < 1`.

    `use` selects the advice. It is "command", "debug", "comparison", or "" for any other place.
    """
    span, fix, reason = test.span, None, ""
    source = span.source
    line_start = max(source.text.rfind("\n", 0, span.start) + 1, source.start)
    before = source.text[line_start : span.start]
    callee = re.search(r"(\w+) *\( *$", before)
    if callee and (keyword := nearest(callee[1], ("if", "while"))):  # `While (x < 1)` is a call
        word = span._replace(start=line_start + callee.start(1), end=line_start + callee.end(1))
        return not_a_keyword(word, keyword)
    advice = "Keep a number in its place: let an `if` assign 1 or 0."
    if isinstance(test, tree.Boolean):
        reason, advice = "A condition takes 0 as false and 1 as true.", ""
        fix = rewrite(span, str(int(test.value)), "Write `{}`.")
    elif use == "debug":
        advice = "Let an `if` choose what to print."
        call = re.search(r"debug *\( *$", before), re.compile(r" *\)").match(source.text, span.end)
        if call[0] and call[1]:
            whole = span._replace(start=line_start + call[0].start(), end=call[1].end())
            fix = rewrite(whole, f"if {span.text} then debug(1) else debug(0)")
    elif use == "comparison" and isinstance(test, tree.Comparison):
        reason, advice = "Comparisons do not chain.", "Join them with `and`."
        if rest := re.compile(_LAST_COMPARISON).match(source.text, span.end):
            code = conjunction(span, span.text, test.right.span.text + rest[0])
            fix = rewrite(span._replace(end=rest.end()), code, "Join them with `and`: `{}`")
    elif use == "command":
        reason, advice = "Only `if` and `while` test a condition.", ""
        if target := re.fullmatch(r"([\w.]+) *(?:==|<-) *(.*)", span.text):
            fix = rewrite(span, f"{target[1]} = {target[2]}", "To assign, write one `=`: `{}`")
    elif found := re.search(r"(?:^|[;{]) *((var +)?([\w.]+) *= *)$", before):
        name, whole = found[3], span._replace(start=line_start + found.start(1))
        code = f"{f'var {name}; ' * bool(found[2])}if {span.text} then {name} = 1 else {name} = 0"
        fix = rewrite(whole, code, "Keep a number in its place: `{}`")
    role = "command" if use == "command" else "value"
    message = f"`{shorten(span.text)}` is a condition, which is not a {role}"
    return Diagnostic("SyntaxError", message, span, reason).proposing(fix, otherwise=advice)


def _foreign_operator(failure: Failure) -> Diagnostic | None:
    """Advice for another language's operator, such as `!` or `!=`."""
    found = failure.word
    error = failure.error(f"MiniOOL has no `{found}`", "")
    is_in_test = failure.expected & {"THEN", "DO", "RPAREN"}
    if found in ("&", "&&") and not is_in_test and failure.types(1, 2) == "NAME ASSIGN":
        return error._replace(advice="Separate commands with `;`, and group them with `{ }`.")
    if found in ("|", "||") and not is_in_test:
        is_alone = not failure.starts_line and ";" not in failure.source.line(failure.span.line)
        has_blocks = (failure.type_at(-1), failure.type_at(1)) == ("RBRACE", "LBRACE")
        bars = rewrite(failure.span, "|||", "Write `{}` to run two commands at once.")
        return error.proposing(
            bars if is_alone or has_blocks else None,
            otherwise="`|||` runs two commands at once. An `if` or a `while` can test `or`.",
        )
    if found == "!":
        operand = right(failure, FACTOR)
        if failure.type_at(operand.last + 1) in ("COMPARE", "PLUS", "MINUS", "PRODUCT"):
            return error._replace(advice="`not` negates a whole condition, as in `not x == 1`.")
        fixes = [rewritten(failure, f"not {operand}", operand, title="Write `{}`.")]
        if not str(operand).startswith("("):
            title = "For what may be an object, write `{}`."
            fixes.append(rewritten(failure, f"{operand} == null", operand, title=title))
        return error.proposing(*fixes, otherwise="`not` negates a condition.")
    if found == "(" and failure.type_at(-1) == "DOT":
        owner, title = left(failure, ATOM, skip=1), "Write its name straight after the dot: `{}`"
        fix = rewritten(failure, f"{owner}.{failure.word_at(1)}", owner, last=2, title=title)
        return failure.error("A field is not a value, so it cannot be worked out", "").proposing(
            fix if failure.types(1, 2) == "NAME RPAREN" else None,
            otherwise="A field's name comes straight after the dot.",
        )
    if found in ("!=", "!==", "~=", "<>"):
        a, b = left(failure, SUM), right(failure, SUM)
        fix = rewritten(failure, f"not {a} == {b}", a, b)
        return error.proposing(fix, otherwise="Compare with `==`, and put `not` before that.")
    return None


def _parentheses(failure: Failure) -> Diagnostic | None:
    """Advice for parentheses with the wrong contents, as in `f()` or `debug(1, 2)`."""
    found, opener = failure.word, 0
    if failure.in_parentheses:
        opener = failure.tokens.index(failure.unclosed[-1]) - failure.position
    within = failure.type_at(opener - 1) if opener else END  # what comes before the open `(`
    is_empty = found == ")" and failure.type_at(-1) == "LPAREN"
    if within == "PROC" and (is_empty or found == ","):
        return failure.error(
            "A procedure has one parameter for its argument, and may have one for its result", ""
        ).proposing(
            rewrite(failure.between(-2, 0), "proc(unused)", "Write `{}`, and pass it `null`.")
            if is_empty
            else None,
            otherwise="The forms are `proc(x): …` and `proc(x, r): …`. "
            "For more arguments, pass an object.",
        )
    if within in ("NAME", "RPAREN") and is_empty:
        callee = left(failure, ATOM, skip=1)
        fix = rewritten(failure, f"{callee}(null)", callee, title="Pass `null`, as in `{}`.")
        error = failure.error("A call takes exactly one argument", "")
        return error.proposing(fix, otherwise="If there is nothing to pass, pass `null`.")
    if within in ("NAME", "RPAREN") and found == ",":
        advice = (
            "Put the values in an object. Or let the procedure return another, as\n"
            "`proc(a, r): r = proc(b, s): …` does, and write `f(a)(b)`."
        )
        return failure.error("A call takes exactly one argument", advice)
    if within == "DEBUG" and found == ",":
        return failure.error("`debug` takes one value", "Give each value its own `debug`.")
    if within == "MALLOC" and not failure.at_end and found not in (";", "}"):
        field, end = right(failure, EXPRESSION, skip=-1), failure.find()
        fix = _new_object(failure, str(field), opener - 1, end) if found == "." else None
        error = failure.error("`malloc` takes the name of a variable", "")
        return error.proposing(fix, otherwise=_HOW_TO_MAKE)
    if within == "ATOM" and not failure.at_end and failure.type_at(0) != "RBRACE":
        is_next = found == ";" or failure.starts_line
        if is_next and "RPAREN" in failure.expected:
            advice, last = "Group several in `{ }`.", (failure.find() or 0) - 1
            ends = failure.between(opener + 1, opener + 1), failure.between(last, last)
            error = failure.error("`atom` takes one command", "")
            return error.proposing(braces_around(*ends, advice), otherwise=advice)
    return None


def _command_as_value(failure: Failure) -> Diagnostic | None:
    """Advice for a command where a value is needed, as in `p = malloc(q)`."""
    if "NUMBER" not in failure.expected or "SKIP" in failure.expected:
        return None
    if failure.word == "if":
        advice = "Assign in each branch, as in `if c then x = 1 else x = 2`."
        return failure.error("`if` is a command, and has no value", advice)
    if failure.word in ("malloc", "{"):
        is_plain = failure.word == "malloc" or failure.type_at(1) == "RBRACE"
        end = failure.find(start=1 + (failure.word == "malloc"))
        return failure.error(
            f"`{failure.word}` begins a command, which has no value", ""
        ).proposing(_assigned_object(failure, 0, end) if is_plain else None, otherwise=_HOW_TO_MAKE)
    return None


def _new(failure: Failure) -> Diagnostic | None:
    """Advice for `p = new Point()`."""
    if failure.word_at(-1) != "new" or failure.type_at(0) != "NAME":
        return None
    last = {"LPAREN RPAREN": 2}.get(failure.types(1, 2), None if failure.word_at(1) == "(" else 0)
    error = failure.error(_OBJECTS[0], "", failure.between(-1, -1))
    return error.proposing(_assigned_object(failure, -1, last), otherwise=_HOW_TO_MAKE)


def _assigned_object(failure: Failure, first: int, last: int | None) -> Fix | None:
    """Rewrites an assignment whose value, the tokens `first` to `last`, means a new object."""
    target = left(failure, ATOM, skip=1 - first)
    if failure.type_at(first - 1) != "ASSIGN" or not target:
        return None
    start = target.first - (failure.type_at(target.first - 1) == "VAR")
    return _new_object(failure, str(target), start, last)


def _new_object(failure: Failure, target: str, first: int, last: int | None) -> Fix | None:
    """Replaces the tokens `first` to `last` with commands that put a new object in `target`."""
    if last is None:
        return None
    if not target.isidentifier():
        fresh = unused_name("fresh", failure.source)
        code = f"var {fresh}; malloc({fresh}); {target} = {fresh}"
        title = "To put a new object in a field, write `{}`."
    else:
        emptied = f"var {target}" if failure.type_at(first) == "VAR" else f"{target} = null"
        code, title = f"{emptied}; malloc({target})", "To make an object, write `{}`."
    if failure.type_at(first - 1) in _BEFORE_BODY:
        code = f"{{ {code} }}"
    return rewrite(failure.between(first, last), code, title)


def _missing_word(failure: Failure) -> Diagnostic | None:
    """Advice for a missing `:` or `(`, and for a misplaced `=`."""
    expected = failure.expected
    span = failure.gap if failure.starts_line else None
    if failure.word == "=" and failure.type_at(-1).lower() in VOCABULARY.reserved:
        return None  # a keyword is used as a name; the advice in `core` covers that
    if expected == {"COLON"} and failure.type_at(-2) == "PROC" and failure.word == "(":
        code = f"var {failure.word_at(-1)} = proc"
        fix = rewrite(failure.between(-2, -1), code, "Begin with `{}`.")
        return failure.error(_PROCEDURES[0], "").proposing(fix, otherwise=_PROCEDURES[1])
    if expected == {"COLON"} and failure.type_at(-2) == "PROC" and failure.word == ",":
        code = f"proc({failure.word_at(-1)}, {failure.word_at(1)})"
        return failure.error("Two parameters need parentheses", "").proposing(
            rewrite(failure.between(-2, 1), code), otherwise="The form is `proc(x, r): …`."
        )
    if expected == {"COLON"}:
        return failure.error("Expected `:` before the procedure's body", "", failure.gap).proposing(
            Fix("Add a `:` here.", (insert(failure.gap.start, ":"),)),
            otherwise="The form is `proc(x, r): …`.",
        )
    if expected == {"LPAREN"}:
        word, value = failure.word_at(-1), right(failure, EXPRESSION, skip=0)
        return failure.error(f"Expected `(` after `{word}`", "", span).proposing(
            rewritten(failure, f"{word}({value})", value, first=-1, title="Write `{}`."),
            otherwise=f"The form is `{word}(…)`.",
        )
    if failure.word == "=" and "COMPARE" in expected:
        if "SEMI" in expected:
            advice = "Give each assignment its own command, with a name or a field on its left."
            return failure.error(
                "Only a variable or a field can be assigned, one at a time", advice
            )
        a, b = left(failure, SUM), right(failure, SUM)
        if failure.types(a.first - 2, a.first - 1) in ("NAME LPAREN", "DEBUG LPAREN"):
            return None  # an argument cannot be a comparison either
        return failure.error("`=` assigns, and cannot compare", "").proposing(
            rewritten(failure, f"{a} == {b}", a, b, title="To compare, write `{}`"),
            otherwise="MiniOOL compares with `==`.",
        )
    return None


def _stray_word(failure: Failure) -> Diagnostic | None:
    """Advice for a token that cannot continue the command, like `else` in `skip; else skip`."""
    before, word = failure.at(-1), failure.word

    if word == "else" and "SEMI" in failure.expected and failure.type_at(1) != "ASSIGN":
        advice = "It must follow the one command after `then`. Put several in `{ }`."
        if before is None and failure.source.role == "input":
            advice = (
                "At the prompt a finished line runs at once. Keep `else` on the line of its `if`,\n"
                "or put the whole inside `{ }`."
            )
        title = "The `;` before it ended the command. Remove that `;`."
        fix = removal(failure.between(-1, -1), title) if failure.word_at(-1) == ";" else None
        return failure.error("This `else` has no `if`", "").proposing(fix, otherwise=advice)
    if word == ":" and failure.type_at(-2) == "VAR":
        advice = "Remove it, and the type."
        error = failure.error("MiniOOL variables have no declared type", "")
        return error.proposing(removal(failure.between(0, 1), advice), otherwise=advice)
    if word == "|||" and failure.word_at(-1) == ";":
        advice = "Each side is one command, with no `;` after it. Put several in `{ }`."
        return failure.error("This `|||` has no left side", advice)
    if before and not before.value and failure.continues_with(failure.type_at(0), -1, replacing=2):
        advice = f"Put the `{word}` at the end of the line above, to carry its command on."
        fix = Fix(advice, (insert(before.end, f" {word}"), delete(failure.span)))
        error = failure.error(f"A command cannot begin with `{word}`", "")
        return error.proposing(fix, otherwise=advice)
    if word == "," and failure.type_at(-1) != "SEMI" and "SEMI" in failure.expected:
        fix = None
        if failure.statement.words[0] == "var" and failure.type_at(1) == "NAME":
            title = f"Give each variable its own `var`, as in `var {failure.word_at(1)}`."
            fix = rewrite(failure.span, "; var", title)
        error = failure.error("Commands are separated by `;`", "")
        return error.proposing(fix, otherwise="Each variable needs its own `var`.")
    if failure.type_at(-1) == "NAME" and failure.type_at(0) in ("NAME", "NUMBER"):
        call = rewrite(failure.between(-1, 0), f"{failure.word_at(-1)}({word})", "To call it: `{}`")
        if failure.statement.accepted == 1:
            return failure.error(failure.found_instead(), "").guessing(call)
    return None


RULES: tuple[Rule, ...] = (
    missing_subject,
    _foreign_operator,
    Habit(
        r"\bproc (?:N|\( [^()]* \)) ▸(?:[-=]>|=) ",
        "A procedure's body follows a `:`",
        "The form is `proc(x, r): …`.",
        ":",
    ),
    Habit(r"= (?:N|\( N \)) ▸=> |\bint ▸N \( ", *_PROCEDURES),
    Habit(
        r"\bproc \( (?:N , )?(?P<old>N) ▸N ", "A parameter has no type", "It is only a name.", ""
    ),
    *habits("▸WORD ", _FOREIGN_SYMBOLS),
    Habit("▸[\"']", "MiniOOL has no strings", "It has integers, objects and procedures."),
    Habit(r"▸[0-9]*\.[0-9]", "MiniOOL has only integers", "Count in smaller units."),
    compound_assignment("=", ""),
    Habit(r"(?:^|[;{] )N ▸, N = ", "A command assigns one variable", THIRD_VARIABLE),
    sigil,
    digit_groups,
    _new,
    misspelled_keyword,
    _missing_word,
    partial(missing_then_or_do, test="condition", body="command"),
    # Another language's keyword. The rules try the nearest place first: at the failure, just before
    # it, and then as a call earlier in the same command, like `for (…`.
    *habits(r"(?<!\. )▸WORD (?![=.] )", _FOREIGN_WORDS),
    *habits(r"(?<!\. )WORD ▸(?![=.:] |$)", _FOREIGN_WORDS),
    *habits(r"(?<!\. )WORD \( [^;]*▸.", _FOREIGN_WORDS),
    _parentheses,
    _command_as_value,
    partial(colon_before_body, message="Only a procedure's body follows a `:`"),
    _stray_word,
)
