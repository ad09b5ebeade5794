"""Tests that syntax errors give advice, and that the advised code does what the user meant."""

import itertools
import re

import pytest

from loops_repl import Session
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.edits import apply
from loops_repl.core.fixes import examine
from loops_repl.core.source import Source
from loops_repl.languages.loops.language import LANGUAGE

PAIRS = list(itertools.product([-2, 0, 1, 3, 4], repeat=2))


def failure(text, role="file"):
    [error] = examine(LANGUAGE, Source("test", text, role)).diagnostics
    assert error.kind == "SyntaxError"
    return error


def proposed(text, role="file"):
    """The first fix that the rule proposes, whether or not it suits the rest of the text."""
    with pytest.raises(LanguageError) as raised:
        LANGUAGE.parse(Source("test", text, role))
    return raised.value.diagnostic.proposals[0].fix


def advised(text, role="file"):
    """The last piece of code in the title of the proposed fix."""
    return re.findall(r"`([^`]*)`", proposed(text, role).title)[-1]


def value_of(code, a, b):
    result = Session().run(f"a = {a}; b = {b}; {code}")
    assert result.error is None
    return result.value


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("a < b", "a < b"),
        ("a + 1 < b * 2", "a + 1 < b * 2"),
        ("a < 3", "a < 3"),
        ("a < 0", "a < 0"),
        ("0 < a < b", "0 < a < b"),
        ("4 > a >= b", "4 > a >= b"),
        ("a<-1", "a < -1"),
        ("-a > b - 1", "-a > b - 1"),
        ("a > 0", "a > 0"),
        ("(a - b) * 2 >= -b", "(a - b) * 2 >= -b"),
        ("a => b", "a >= b"),
        ("a =< b", "a <= b"),
        ("a != b + 1", "a != b + 1"),
        ("a <> b", "a != b"),
        ("a !== b", "a != b"),
        ("a === b", "a == b"),
        ("a is b", "a == b"),
        ("a = b", "a == b"),
        ("a <= 0 or b == 1", "a <= 0 or b == 1"),
        ("a <= 0 and 1 <= b || not a == b", "a <= 0 and 1 <= b or not a == b"),
        ("a <= 0 && b == 1", "a <= 0 and b == 1"),
        ("!(a == b)", "not a == b"),
        ("a ** 2", "a ** 2"),
        ("(a + b) ** 2", "(a + b) ** 2"),
    ],
)
@pytest.mark.parametrize("setting", ["if {} then a = 1; else a = 2;", "print {};", "c = ({});"])
def test_advice_for_an_expression(setting, written, meant):
    code = advised(setting.format(written))
    for a, b in PAIRS:
        assert value_of(code, a, b) == eval(meant, {"a": a, "b": b})


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("a += b;", "a + b"),
        ("a -= b - 1;", "a - (b - 1)"),
        ("a *= b + 1;", "a * (b + 1)"),
        ("a++;", "a + 1"),
        ("++a;", "a + 1"),
        ("a--;", "a - 1"),
        ("int a = b + 1;", "b + 1"),
        ("let a = 5 in", "5"),
        ("var a;", "0"),
    ],
)
@pytest.mark.parametrize("role", ["file", "input"])
def test_advice_for_an_assignment(written, meant, role):
    code = advised(written, role)
    for a, b in PAIRS:
        assert value_of(f"{code} a", a, b) == eval(meant, {"a": a, "b": b})


def test_the_advice_on_dividing_works():
    code = re.findall(r"`([^`]*)`", failure("print 7 / 2;").advice)[-1]
    for a, b in itertools.product([1, 6, 13], [1, 2, 7]):
        assert (value_of(f"{code} q", a, b), value_of(f"{code} r", a, b)) == divmod(a, b)


@pytest.mark.parametrize(
    ("written", "code"),
    [
        ("sum += n % 10;", "sum = sum + …;"),
        ("int half = n / 2;", "half = …;"),
        ("x *= 2.5;", "x = x * …;"),
        ("let a = ref 0;", "a = …;"),
        ("print a && !b;", "a and …"),
        ("print x == 1 && x != 2;", "x == 1 and …"),
        ("print x == 1 || y > 2;", "not (not (x == 1) and not (…))"),
        ("print x < n / 2;", "not (… <= x)"),
        ("print x < 1.5;", "not (… <= x)"),
        ("print x < y && z;", "not (y <= x)"),
        ("print b != not c;", "not (b == not c)"),
        ("print -x ** 2;", "x * x"),
        ("x += y\nz = 1;", "x = x + y;"),
        ("x = y = 0;", "y = 0; x = y;"),
    ],
)
def test_advice_never_quotes_part_of_an_operand(written, code):
    assert advised(written) == code


def test_advice_keeps_clear_of_the_users_names():
    code = advised("a, b = b, a + new_a;")
    assert value_of(f"new_a = 4; {code} a * 100 + b * 10 + new_a", 1, 2) == 254


@pytest.mark.parametrize(
    ("written", "output"),
    [
        ("for (int k = 2; k < b; k++) { print k; }", "23"),
        ("for (k = 0; k <= b; ++k) print k;", "01234"),
        ("for k in range(b): print k;", "0123"),
        ("for k in range(1, b + 1):\n    print k;\n    print 0;\nprint 9;", "102030409"),
        ("for k = 1 to b do { print k }", "1234"),
    ],
)
def test_advice_for_a_counting_loop(written, output):
    assert Session().run("b = 4;" + apply(written, proposed(written).edits)).output == output


@pytest.mark.parametrize(
    ("written", "place", "message", "advice"),
    [
        ("x = 1\ny = 2;", (1, 6), "Expected `;` at the end of this line", "Add a `;`"),
        ("x = 1 // one\n\n\nprint x;", (1, 6), "Expected `;`", "Add a `;`"),
        ("x = 1 y = 2;", (1, 7), "Expected an operator or `;`, but found `y`", "`;` missing"),
        ("print 2 +;", (1, 10), "Expected an expression, but found `;`", ""),
        ("x = ", (1, 4), "but found the end of the file", ""),
        ("if (x <= 1) { x = 1; }", (1, 13), "Expected `then`", "`if (x <= 1) then`"),
        ("if x do x = 1;", (1, 6), "Expected `then`", "`if x then`"),
        ("while x <= 3:\n  x = 1;", (1, 13), "Expected `do`", "`while x <= 3 do {`"),
        ("while x\n  x = 1;", (1, 8), "Expected `do`", "`while x do`"),
        ("if x then x = 1;\nx = 2;", (1, 17), "needs an `else`", "`else x = x;`"),
        ("if x then x = 1 else x = 2;", (1, 16), "Expected `;` before `else`", ""),
        ("if x then { x = 1; }; else x = 2;", (1, 21), "`}` is not followed by `;`", "Remove"),
        ("while x do { x = 1; };", (1, 22), "`}` is not followed by `;`", "Remove"),
        ("x = 1;;", (1, 7), "ends no statement", "Remove"),
        ("x = 1; else x = 2;", (1, 8), "`else` has no `if`", ""),
        ("x = 1; }", (1, 8), "has no `{` to close", ""),
        ("print 1);", (1, 8), "has no `(` to close", ""),
        ("if x then x = 1; elif y then", (1, 18), "`else if`", ""),
        ("whlie x do x = 1;", (1, 1), "`whlie` is not a keyword", "`while`"),
        ("Print 1;", (1, 1), "`Print` is not a keyword", "`print`"),
        ("print x AND y;", (1, 9), "`AND` is not a keyword", "`and`"),
        ("do = 1;", (1, 1), "`do` is a keyword", "`do_`"),
        ("print = 1;", (1, 1), "`print` is a keyword", "`print_`"),
        ("print 'a';", (1, 7), "no strings", "`print_space`"),
        ("print 2.50;", (1, 7), "only integers", "smaller units"),
        ("x = 1; # one", (1, 8), "does not start a comment", "`// one`"),
        ("/* one */\nx = 1;", (1, 1), "does not start a comment", "`// one`"),
        ("(* one *)", (1, 1), "does not start a comment", "`// one`"),
        ("x = 1;\nprint 2x;", (2, 8), "Expected an operator", ""),
        ("x = 1;\nshow x;", (2, 1), "No statement begins with `show x`", "`print x;`"),
        ("x := 1;", (1, 3), "no `:=`", "`=`"),
        ("x <- 1;", (1, 3), "no `<-`", "`=`"),
        ("print 1_000;", (1, 7), "digits only", "`1000`"),
        ("print 2(x + 1);", (1, 8), "Expected an operator", ""),
        ("print x < = 1;", (1, 9), "one symbol", "`<=`"),
        ("h = x // 2;", (1, 7), "starts a comment", "no division"),
        ("if x then { x = 1;\nelse x = 2;", (1, 19), "Expected `}`", ""),
        ("if x y then x = 1;", (1, 6), "Expected an operator or `then`", ""),
        ("done == 1;", (1, 1), "found an expression", "`done = 1;`"),
        ("x = 1;\n%vars", (2, 1), "`%vars` cannot stand here", "not in scripts"),
        ("print x %yy;", (1, 9), "no remainder", ""),
        ("print true && false;", (1, 12), "spells `&&` as `and`", "`true and false`"),
        ("print 6 & 1;", (1, 9), "has no `&`", "joins two Booleans"),
        ("for (i = 9; i > 0; i--)", (1, 1), "no `for`", "For example"),
        ("print a, b;", (1, 8), "takes one value", "`print_space`"),
        ("x == 1;", (1, 1), "found an expression", "`x = 1;`"),
        ("x = 1;\nx + 1;", (2, 1), "found an expression", "`print_endline x + 1;`"),
        ("def f(x):", (1, 1), "no functions", ""),
        ("y = max(1, 2);", (1, 8), "no functions", ""),
        ("while x do { break; }", (1, 14), "cannot jump", ""),
        ("x = [1];", (1, 5), "no lists", ""),
        ("print 5 − 1;", (1, 9), "U+2212 MINUS SIGN", "`-`"),
        ("print 1 ≤ 2;", (1, 9), "U+2264", "`<=`"),
        ("x = 1；", (1, 6), "U+FF1B", "`;`"),
        ("x = ٣;", (1, 5), "U+0663", "`3`"),
        ("x² = 1;", (1, 2), "U+00B2", "Delete"),
        ("pri\u00adnt 1;", (1, 4), "invisible character (U+00AD", "Delete"),
        ("x\u3164 = 1;", (1, 2), "invisible character (U+3164", "Delete"),
        ("x = \udcff;", (1, 5), "byte 0xFF", "Delete"),
    ],
)
def test_what_is_said_and_where(written, place, message, advice):
    error = failure(written)
    assert (error.line, error.column) == place
    assert message in error.message
    assert error.advice or ", but found" in error.message
    assert advice in error.advice
    assert not re.search(r"\b(NAME|NUMBER|SEMI|.PAREN|.BRACE|HABIT)\b|\$end", str(error))


@pytest.mark.parametrize(
    ("written", "opened"),
    [
        ("x = 1;\nwhile true do {\n  { x = 2; }\n", "test:2:15"),
        ("print 2 * (1 + (2);", "test:1:11"),
        ("if (x then x = 1;", "test:1:4"),
    ],
)
def test_an_unclosed_bracket_shows_where_it_opened(written, opened):
    assert [note.span.place for note in failure(written).notes] == [opened]


def test_a_bare_expression_comes_last():
    assert "only come last" in failure("1 + 1; x = 2;", "input").message
