"""Advice for syntax errors: how JSet writes what other languages write differently."""

import re
from itertools import pairwise

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.edits import Fix, rewrite
from loops_repl.core.source import Span
from loops_repl.core.syntax.advice import (
    Habit,
    Rule,
    comment_fix,
    compound_assignment,
    digit_groups,
    either,
    missing_subject,
    misspelled_keyword,
    remove_line,
    sigil,
    square,
)
from loops_repl.core.syntax.blocks import braces_around
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.general import general_advice
from loops_repl.core.syntax.operands import COMPARISON, EXPRESSION, SUM, left, rewritten, right

_START = r"(?:^|[;{}] )"
_TYPES = "int|long|double|float|boolean|bool|String|Set|var|val|let|const|final|auto"
_FUNCTIONS = {
    **dict.fromkeys(("puts", "print_endline", "debug"), "JSet prints with `print`."),
    **dict.fromkeys(("set", "Set", "frozenset"), "A set is written `{1, 2}`, or `{}` if empty."),
    **dict.fromkeys(("len", "sum"), "Add up in a field of an object, with `set.map(n -> { … });`."),
    "str": "To show a value beside a string, print a pair: `print((a, b));`.",
}


def _in_parentheses(failure: Failure) -> Fix | None:
    """Rewrites `print x` and `if x`."""
    word, value = failure.word_at(-1), right(failure, EXPRESSION, skip=0)
    code = f"{word}{' ' * (word in ('if', 'while'))}({value})"
    return rewritten(failure, code, value, first=-1, title="Write `{}`.")


def _negation(failure: Failure) -> Fix | None:
    operand = right(failure, COMPARISON, skip=0)
    return rewritten(failure, f"!{operand.grouped}", operand, first=-1, title="Write `{}`.")


def _not_in(failure: Failure) -> Fix | None:
    a, b = left(failure, SUM), right(failure, SUM, skip=2)
    return rewritten(failure, f"!({a} in {b})", a, b, title="Write `{}`.")


def _list_as_set(failure: Failure) -> Fix | None:
    source, start, _ = failure.span
    items = re.compile(r"\[([^][\n]*)\]").match(source.text, start)
    if not items or "PLUS" in failure.expected:  # after an operand, it is indexing
        return None
    span = failure.span._replace(end=items.end())
    return rewrite(span, f"{{{items[1]}}}", "A set, which has no order, is written `{}`.")


def _empty_set(failure: Failure) -> Fix | None:
    source, start, _ = failure.between(-2, -2)
    made = re.compile(r"new \w+(?:<\w*>)?\(\)").match(source.text, start)
    return rewrite(Span(source, *made.span()), "{}", "Write `{}`.") if made else None


def _printed_pair(failure: Failure) -> Fix | None:
    a, b = left(failure, EXPRESSION), right(failure, EXPRESSION)
    title = "Print each, or a pair: `{}`."
    return rewritten(
        failure, f"print(({a}, {b}))", a, b, first=a.first - 2, last=b.last + 1, title=title
    )


def _body_in_braces(failure: Failure, ending: str = "") -> Fix | None:
    """Puts braces around the one simple statement that begins at the failure."""
    end = failure.find("SEMI", "LBRACE")
    if not end or failure.type_at(end) != ("RPAREN" if ending else "SEMI"):
        return None
    last, title = end - bool(ending), "Put the statement in `{ }`."
    return braces_around(failure.span, failure.between(last, last), title, f"{ending} }}")


_ARROW = "A function is written as in `set.map(n -> n + 1)`."
_CATCH = "The forms are `catch (Name e) { … }` and `catch { … }`."
_PUBLIC = "Only a field has an access, such as `public`."
_NO_TYPES = "JSet has no declared types."
_HABITS: tuple[Rule, ...] = (
    Habit(r'▸"(?!" )', 'This string has no closing `"`', "A string ends on its own line."),
    Habit(
        r"▸'([^'\"\\]{0,97})' ", "Strings take double quotes", 'A string begins with `"`.', r'"\1"'
    ),
    Habit(r"▸'", "Strings take double quotes", 'A string begins with `"`.'),
    Habit(
        r"▸(?:/\*|#)", "A comment begins with `//`", "It runs to the end of the line.", comment_fix
    ),
    Habit(r"\( ▸\* ", "A comment begins with `//`", "It runs to the end of the line."),
    Habit(r"(?P<old>▸@ [A-Z]\w*)", "There are no annotations", "A method needs none.", ""),
    sigil,
    Habit(
        _START + r"(?:import|package|from) ▸N ",
        "There are no libraries",
        "A program needs none.",
        remove_line,
    ),
    Habit(
        r"\bnew (?:Hash|Tree|LinkedHash)Set ▸",
        "Sets are built in",
        "An empty set is `{}`.",
        _empty_set,
    ),
    Habit(
        r'\bthrow ▸"" ',
        "Only an exception can be thrown",
        "After `exception Fault;`, for example, a program can `throw Fault(…);`.",
    ),
    Habit(r'\bf ▸"" ', "A string holds no expressions", _FUNCTIONS["str"]),
    Habit(
        r"= [^;{}]*▸if [^(]",
        "`if` is a statement, and has no value",
        "A choice of values is `test ? a : b`.",
    ),
    Habit(r"\b(?P<old>fun) ▸N -> ", "There is no `fun`", _ARROW, ""),
    Habit(r"\bstatic ▸N ", "There is no `static`", "Remove it, and make an object to use."),
    Habit(r"[;{] ▸public N \(", "Every method is public", _PUBLIC, ""),
    Habit(
        r"N -> ▸print ",
        "A command in a function needs braces",
        "An example is `n -> { print(n); }`.",
        lambda failure: _body_in_braces(failure, ";"),
    ),
    Habit(r"(?P<old>▸is not) ", "There is no `is`", "JSet compares with `!=`.", "!="),
    Habit(r"\) ▸(then|do) \{ ", r"There is no `\1`", "The `{` follows the test.", ""),
    Habit(r"▸is ", "There is no `is`", "JSet compares with `==`.", "=="),
    Habit(r"▸instanceof ", "There is no `instanceof`", "Give each class a method that answers."),
    Habit(r"\b(?P<old>raise) ▸N ", "There is no `raise`", "JSet's word is `throw`.", "throw"),
    Habit(r"\} ▸except \{ ", "There is no `except`", _CATCH, "catch"),
    Habit(r"\} (?P<old>▸except (N)) \{ ", "There is no `except`", _CATCH, r"catch (\2)"),
    Habit(r"\} ▸except ", "There is no `except`", _CATCH),
    Habit(_START + r"do ▸\{ ", "A loop tests first", "Its form is `while (…) { … }`."),
    Habit(
        r"\b(?:switch|match) ▸[(\w]",
        "There is no `switch`",
        "Chain `if (…) { … } else if (…) { … }`.",
    ),
    Habit(
        r"\b(?P<old>class (N) ▸[(:] ([A-Z]\w*)(?: \))?) ",
        "A parent follows `extends`",
        "The form is `class Child extends Parent { … }`.",
        r"class \2 extends \3",
    ),
    Habit(
        r"\bclass N ▸inherits ", "A parent follows `extends`", "JSet has no `inherits`.", "extends"
    ),
    Habit(
        r"(?:\b(?:class N|else|try|finally)|\)) ▸: ",
        "A body goes in braces",
        "Write `{ … }` in place of the `:`. Indentation means nothing here.",
    ),
    Habit(r"\b(?P<old>lambda ▸(N) :) ", "There is no `lambda`", _ARROW, r"\2 ->"),
    Habit(r"▸([=!]=)= ", r"There is no `\1=`", r"JSet compares with `\1`.", r"\1"),
    Habit(r"▸<> ", "There is no `<>`", "JSet compares with `!=`.", "!="),
    Habit(r"▸:= ", "There is no `:=`", "JSet assigns with `=`.", "="),
    Habit(r"map \( N ▸=> ", "A function's arrow is `->`", _ARROW, "->"),
    Habit(r"\b(?:if|while) \( [^(){};]*▸=> ", "There is no `=>`", "The `>` comes first.", ">="),
    Habit(r"▸=> ", "A function's arrow is `->`", _ARROW),
    Habit(
        r"▸(/|%)=? ", r"There is no `\1`", "JSet has no division: subtract in a loop, or multiply."
    ),
    Habit(r"▸\*\* ", "There is no `**`", "Multiply instead.", square),
    compound_assignment("=", ";"),
    digit_groups,
    Habit(r"▸and ", "There is no `and`", "JSet's operator is `&&`.", "&&"),
    Habit(r"▸or ", "There is no `or`", "JSet's operator is `||`.", either("||")),
    Habit(
        r"▸not in ", "There is no `not in`", "Negate the test, as in `!(element in set)`.", _not_in
    ),
    Habit(r"\b(?P<at>not) ▸", "There is no `not`", "JSet negates with `!`.", _negation),
    Habit(
        r"▸\[ ",
        "JSet has no lists or indexing",
        "A set is `{1, 2}`, and a pair `(1, 2)`.",
        _list_as_set,
    ),
    Habit(r"[0-9] ▸[eE][0-9]* ", "A number has no exponent", "Write out all its digits."),
    Habit(
        r"(?P<old>▸\. ([0-9]+)) ",
        "A decimal needs a digit before its point",
        "Begin it with `0`.",
        r"0.\2",
    ),
    Habit(
        r"(?:if|while) \( [^(){};]*▸= ",
        "`=` assigns, so it cannot be a test",
        "JSet compares with `==`.",
        "==",
    ),
    Habit(
        r"\b(if|while) ▸[^(]",
        r"The test of `\1` goes in parentheses",
        r"The form is `\1 (…) { … }`.",
        _in_parentheses,
    ),
    Habit(
        r"\b(?P<old>elif|elsif|elseif) ▸",
        r"There is no `\1`",
        "JSet spells it `else if`.",
        "else if",
    ),
    Habit(r"\} ▸(elif|elsif|elseif) ", r"There is no `\1`", "JSet spells it `else if`.", "else if"),
    Habit(
        r"\bfor ▸",
        "There is no `for`",
        "Use `while (…) { … }`. To visit each element, use `set.map(n -> { … });`.",
    ),
    Habit(r"\} ▸; ", "No `;` follows this `}`", "A block ends at its `}`.", ""),
    Habit(
        r"macro N = ▸[a-z]", "A command cannot be used in a macro", "A macro names an expression."
    ),
    Habit(
        r"\b(print|assert) ▸[^(]",
        r"`\1` needs parentheses",
        r"The form is `\1(…);`.",
        _in_parentheses,
    ),
    Habit(
        r"\bprint \( [^(){]*▸, ", "`print` takes one value", "Print each on its own.", _printed_pair
    ),
    Habit(
        r"\b(?P<old>print \( ▸\)) ",
        "`print` takes one value",
        "An empty string gives an empty line.",
        'print("")',
    ),
    Habit(r"\bthrow ▸new N ", "`throw` takes no `new`", "The form is `throw Name(…);`.", ""),
    Habit(
        r"\bnew N \( \) ▸\{ ", "There are no anonymous classes", "Define a class that has a name."
    ),
    Habit(
        r"(?:new N|constructor) \( ▸[^)]",
        "A constructor takes no arguments",
        "Leave the parentheses empty, and pass the values to a method afterwards.",
    ),
    Habit(
        r"\b(?P<old>new (N)) ▸[^(]",
        "`new` needs parentheses",
        "The form is `new Name()`.",
        r"new \2()",
    ),
    Habit(r"\bsuper ▸", "There is no `super`", "A parent's constructor runs first by itself."),
    Habit(
        r"(?P<old>(?:public|protected|private) (?:[A-Z]\w*(?= ▸\()|▸constructor)) ",
        "A constructor has neither its class's name nor a word before it",
        "Its form is `constructor() { … }`, with no parameters.",
        "constructor",
    ),
    Habit(r"(?P<old>public|protected|private) N ▸\( ", "Every method is public", _PUBLIC, ""),
    Habit(
        r"▸(?:public|private) (?:abstract |class |interface )",
        "Every class and method is public",
        _PUBLIC,
        "",
    ),
    Habit(
        r"\b(?P<old>public|private|protected) ▸(?:abstract|class) ",
        "Only a field has an access",
        "Every class and method is public.",
        "",
    ),
    Habit(
        r"(?P<old>\( (N) ▸?\) ▸->) ",
        "A function's parameter takes no parentheses",
        _ARROW,
        r"\2 ->",
    ),
    Habit(r"▸-> ", "Only `map` takes a function", _ARROW),
    Habit(
        r"\( (?P<old>(N) ▸=) ",
        "An argument is named with `:`",
        "An example is `object.method(name: value)`.",
        r"\2:",
    ),
    Habit(
        r"\b(?P<old>def|function|fun|void) ▸N ",
        r"There is no `\1`",
        "A method is `name(a, b) { … }`, inside a class.",
        "",
    ),
    Habit(r"[(,] (?P<old>[A-Z]\w*) ▸N [,)]", "A parameter has no type", _NO_TYPES, ""),
    Habit(
        rf"\b(?P<old>{_TYPES}) ▸N [^;]",
        "Nothing is declared with a type or a keyword",
        _NO_TYPES,
        "",
    ),
    Habit(
        _START + r"(?P<old>[A-Z]\w*) ▸N = ",
        "Variables are not declared",
        "Assigning one creates it.",
        "",
    ),
    Habit(
        rf"{_START}(?P<old>(?:{_TYPES}|[A-Z]\w*) ▸(N) ;) ",
        "Variables are not declared",
        "Assigning one creates it.",
        r"\2 = null;",
    ),
    Habit(
        r"^▸(else|catch|finally) ",
        r"This `\1` has nothing to follow",
        r"At the prompt, keep `} \1` on one line, so that the statement does not end early.",
    ),
    Habit(
        r"(?P<old>,) ▸[)}] ", "Nothing follows this comma", "A comma goes between two values.", ""
    ),
)
_TYPED_MEMBER = Habit(
    r"\b(?!def |function |fun |static )(?P<old>N) ▸N ", "A member has no type", _NO_TYPES, ""
)
# These habits apply only inside the declaration of a class's member.
_MEMBER_HABITS = (
    Habit(r"N ▸= ", "A field has no starting value", "Set the field in `constructor()` instead."),
    _TYPED_MEMBER,
    Habit(r"[;{] N ▸, ", "Each field is declared on its own", "A `;` ends each.", ";"),
    Habit(r"N ▸, ", "Each field is declared on its own", "A `;` ends each."),
)


def _unfinished(failure: Failure) -> Diagnostic | None:
    return general_advice(failure) if failure.found is None else None


def _member(failure: Failure) -> Diagnostic | None:
    if failure.expected == {"LPAREN", "ASSIGN"}:
        return _TYPED_MEMBER(failure)
    if "SEMI" in failure.expected and failure.expected <= {"SEMI", "LPAREN"}:
        if failure.starts_line and failure.type_at(0) == "NAME":  # a field lacks its `;`
            return general_advice(failure)
        return next(filter(None, (habit(failure) for habit in _MEMBER_HABITS)), None)
    return None


def _function_call(failure: Failure) -> Diagnostic:
    name, span = failure.word_at(-1), failure.between(-1, -1)
    written = [token.value for token in failure.tokens]
    advice, fix = "Define it in a class, and call it on an object.", None
    if name in _FUNCTIONS:
        advice = _FUNCTIONS[name]
        if "print" in advice and name != "str":
            fix = rewrite(span, "print", "To print, write `{}`.")
        elif name.lower().endswith("set") and failure.type_at(1) == "RPAREN":
            fix = rewrite(failure.between(-1, 1), "{}", "An empty set is written `{}`.")
    elif name[0].isupper() or ("class", name) in pairwise(written):
        advice = "An object is made with `new`."
        if failure.type_at(1) == "RPAREN":
            fix = rewrite(failure.between(-1, 1), f"new {name}()", "To make an object, write `{}`.")
    elif failure.unclosed and "class" in written[: failure.position]:
        advice = "Call a method on its object, which in its own class is `this`."
        fix = rewrite(span, f"this.{name}", "Call a method on its object: `{}`.")
    error = failure.error("JSet has methods, but no functions", "", span)
    return error.proposing(fix, otherwise=advice)


def _from_expectation(failure: Failure) -> Diagnostic | None:
    previous, found, expected = failure.previous, failure.found, failure.expected
    assert found
    if previous is None:
        return None
    if previous.type == "NAME" and found.type == "LPAREN" and "PLUS" in expected:
        return _function_call(failure)
    if previous.type in ("RPAREN", "ELSE") and expected <= {"LBRACE", "IF"}:
        advice = "Put the statements in `{ }`, even if there is only one."
        if found.type == "SEMI":
            advice += " A method with no body is `abstract name();`."
        error = failure.error(failure.found_instead(), "")
        return error.proposing(_body_in_braces(failure), otherwise=advice)
    opener = failure.unclosed[-1] if failure.unclosed else None
    if found.type == "LBRACE" and previous.type == "RPAREN" and expected == {"SEMI"}:
        advice = "A method of an interface, or an abstract one, has `;` in place of a body."
        return failure.error(failure.found_instead(), advice)
    if expected == {"LPAREN", "ASSIGN"}:
        advice = "An interface holds constants, as in `top = 9;`, and methods, as in `area();`."
        return failure.error(failure.found_instead(), advice)
    if found.type in ("ASSIGN", "PRINT") and opener and opener.type == "LBRACE":
        index = failure.tokens.index(opener)
        if failure.tokens[index - 1].type in ("SEMI", "RBRACE", "FILE", "INPUT"):
            message = "Braces on their own make a set, not a block"
            span = failure.span_of(opener)
            return failure.error(message, "", span).proposing(
                rewrite(span, "scope {", "Begin it with `{}`."),
                otherwise="A block is `scope { … }`.",
            )
    return None


RULES: tuple[Rule, ...] = (
    _unfinished,
    _member,
    missing_subject,
    *_HABITS,
    misspelled_keyword,
    _from_expectation,
)
