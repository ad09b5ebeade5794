"""Advice for syntax errors: how JSet writes what other languages write differently."""

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.syntax.advice import Habit, Rule, misspelled_keyword
from loops_repl.core.syntax.errors import Failure

_START = r"(?:^|[;{}] )"
_TYPES = "int|long|double|float|boolean|bool|String|Set|var|val|let|const|final|auto"

_HABITS = (
    Habit(r'▸"(?!" )', 'This string has no closing `"`', "A string ends on its own line."),
    Habit(r"▸'([^']*)' ", "Strings take double quotes", r'Write `"\1"`.'),
    Habit(r"▸(?:/\*|#) ", "A comment begins with `//`", "It runs to the end of the line."),
    Habit(r"▸([=!]=)= ", r"There is no `\1=`", r"Write `\1`."),
    Habit(r"▸<> ", "There is no `<>`", "Write `!=`."),
    Habit(r"▸:= ", "There is no `:=`", "Assign with `=`."),
    Habit(r"▸=> ", "A function's arrow is `->`", "Write `set.map(n -> n + 1)`."),
    Habit(
        r"▸(/|%)=? ", r"There is no `\1`", "JSet has no division: subtract in a loop, or multiply."
    ),
    Habit(r"▸\*\* ", "There is no `**`", "Multiply instead, as in `x * x`."),
    Habit(r"(N) \. (N) ▸([-+*|&^])= ", r"There is no `\3=`", r"Write `\1.\2 = \1.\2 \3 …;`."),
    Habit(r"(N) ▸([-+*|&^])= ", r"There is no `\2=`", r"Write `\1 = \1 \2 …;`."),
    Habit(
        r"(N) \. (N) (?:▸(\+)\+|(-) - ▸;) ",
        r"There is no `\3\3\4\4`",
        r"Write `\1.\2 = \1.\2 \3\4 1;`.",
    ),
    Habit(r"(N) (?:▸(\+)\+|(-) - ▸;) ", r"There is no `\2\2\3\3`", r"Write `\1 = \1 \2\3 1;`."),
    Habit(r"▸and ", "There is no `and`", "Write `&&`."),
    Habit(r"▸or ", "There is no `or`", "Write `||`."),
    Habit(r"▸not in ", "There is no `not in`", "Write `!(element in set)`."),
    Habit(r"\bnot ▸", "There is no `not`", "Write `!`."),
    Habit(r"▸\[ ", "JSet has no lists or indexing", "A set is `{1, 2}`, and a pair `(1, 2)`."),
    Habit(r"[0-9] ▸[eE][0-9]* ", "A number has no exponent", "Write out all its digits."),
    Habit(r"▸\. ([0-9]+) ", "A decimal needs a digit before its point", r"Write `0.\1`."),
    Habit(
        r"(?:if|while) \( [^(){};]*▸= ", "`=` assigns, so it cannot be a test", "Compare with `==`."
    ),
    Habit(
        r"\b(if|while) ▸[^(]", r"The test of `\1` goes in parentheses", r"Write `\1 (test) { … }`."
    ),
    Habit(r"\b(elif|elsif|elseif) ▸", r"There is no `\1`", "Write `else if`."),
    Habit(r"\bfor ▸", "There is no `for`", "Use `while (test) { … }`, or `set.map(n -> …)`."),
    Habit(r"\} ▸; ", "No `;` follows this `}`", "Remove the `;`."),
    Habit(
        r"macro N = ▸[a-z]", "A command cannot be used in a macro", "A macro names an expression."
    ),
    Habit(r"\b(print|assert) ▸[^(]", r"`\1` needs parentheses", r"Write `\1(…);`."),
    Habit(
        r"\bprint \( [^(){]*▸, ",
        "`print` takes one value",
        "Print each, or a pair: `print((a, b));`.",
    ),
    Habit(r"\bprint \( ▸\) ", "`print` takes one value", 'For an empty line, write `print("");`.'),
    Habit(r"\bthrow ▸new (N) ", "`throw` takes no `new`", r'Write `throw \1("reason");`.'),
    Habit(
        r"\bnew (N) \( \) ▸\{ ",
        "There are no anonymous classes",
        r"Define a class that has a name.",
    ),
    Habit(
        r"(?:new N|constructor) \( ▸[^)]",
        "A constructor takes no arguments",
        "Pass them to a method.",
    ),
    Habit(r"\bnew (N) ▸[^(]", "`new` needs parentheses", r"Write `new \1()`."),
    Habit(r"\bsuper ▸", "There is no `super`", "A parent's constructor runs first by itself."),
    Habit(
        r"(?:public|protected|private) (N) ▸\( ",
        "Every method is public",
        r"Write just `\1(…) { … }`.",
    ),
    Habit(r"▸(public|private) (?:abstract )?class ", "Every class is public", r"Remove `\1`."),
    Habit(r"\( (N) ▸?\) ▸-> ", "A function's parameter takes no parentheses", r"Write `\1 -> …`."),
    Habit(r"▸-> ", "Only `map` takes a function", "Write `set.map(n -> n + 1)`."),
    Habit(r"\( N ▸= ", "An argument is named with `:`", "Write `object.method(name: value)`."),
    Habit(
        r"\b(def|function|fun|void|static) ▸(N) ",
        r"There is no `\1`",
        "A method is `name(a, b) { … }`, inside a class.",
    ),
    Habit(rf"\b({_TYPES}) ▸(N) ", "Nothing is declared with a type or a keyword", r"Remove `\1`."),
    Habit(_START + r"(N) ▸(N) = ", "Variables are not declared", r"Write just `\2 = …;`."),
    Habit(
        r"^▸(else|catch|finally) ",
        r"This `\1` has nothing to follow",
        r"At the prompt, write `} \1` on one line, so that the statement does not end early.",
    ),
    Habit(r", ▸[)}] ", "Nothing follows this comma", "Remove the comma."),
)
# These hold only where a class's member, or the rest of one, is expected.
_MEMBER_HABITS = (
    Habit(
        r"(N) ▸= ",
        "A field has no starting value",
        r"Write `\1;`, and set `this.\1` in `constructor()`.",
    ),
    Habit(r"(N) ▸, ", "Each field is declared on its own", r"Write `\1;` and then the next."),
)


def _unfinished(failure: Failure) -> Diagnostic | None:
    return failure.general() if failure.found is None else None


def _member(failure: Failure) -> Diagnostic | None:
    if "SEMI" in failure.expected and failure.expected <= {"SEMI", "LPAREN"}:
        return next(filter(None, (habit(failure) for habit in _MEMBER_HABITS)), None)
    return None


def _from_expectation(failure: Failure) -> Diagnostic | None:
    previous, found, expected = failure.previous, failure.found, failure.expected
    assert found
    if previous is None:
        return None
    if previous.type == "NAME" and found.type == "LPAREN" and "PLUS" in expected:
        advice = f"Call a method on its object: `this.{previous.value}(…)`. To print: `print(…)`."
        return failure.says("JSet has methods, but no functions", advice, failure.span_of(previous))
    if previous.type in ("RPAREN", "ELSE") and expected <= {"LBRACE", "IF"}:
        advice = "Put the statements in `{ }`, even if there is only one."
        if found.type == "SEMI":
            advice += " A method with no body is `abstract name();`."
        return failure.says(failure.found_instead(), advice)
    opener = failure.unclosed[-1] if failure.unclosed else None
    if found.type == "LBRACE" and previous.type == "RPAREN" and expected == {"SEMI"}:
        advice = "A method of an interface, or an abstract one, has `;` in place of a body."
        return failure.says(failure.found_instead(), advice)
    if expected == {"LPAREN", "ASSIGN"}:
        advice = "An interface holds constants, as in `top = 9;`, and methods, as in `area();`."
        return failure.says(failure.found_instead(), advice)
    if found.type in ("ASSIGN", "PRINT") and opener and opener.type == "LBRACE":
        index = failure.tokens.index(opener)
        if failure.tokens[index - 1].type in ("SEMI", "RBRACE", "FILE", "INPUT"):
            message = "Braces on their own make a set, not a block"
            return failure.says(message, "Write `scope { … }`.", failure.span_of(opener))
    return None


RULES: tuple[Rule, ...] = (_unfinished, _member, *_HABITS, misspelled_keyword, _from_expectation)
