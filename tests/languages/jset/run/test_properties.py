"""Seeded properties: partial evaluation is sound, residuals parse back, and no text breaks us."""

import re
from functools import cache
from tempfile import TemporaryDirectory

from hypothesis import assume, given
from hypothesis import strategies as st

from loops_repl import Session
from loops_repl.jset import Evaluator, JSetError, Value
from tests.languages.jset.support import commands_of, expression_of
from tests.support import ROOT, enter
from tests.sweeps import given_many

_numbers = st.sampled_from(["0", "1", "2", "-3", "0.0", "1.5", "100000000000000000000.5"])
_atoms = _numbers | st.sampled_from(["true", "null", '""', r'"a\n\"\\"', "(1, {2})"])
LITERALS = {
    "number": _numbers,
    "set": st.lists(_numbers, max_size=3).map(lambda items: "{" + ", ".join(items) + "}"),
    "any": _atoms,
}
NAMES = {"number": ["m", "n", "k"], "set": ["A", "B"], "any": ["u", "`v w`"]}
# Each sort's forms. `<sort>` is a hole.
FORMS = {
    "number": [
        *(f"(<number> {symbol} <number>)" for symbol in "+-*"),
        *("(-<number>)", "(<number> + 0)", "(0 + <number>)", "(n + 0.0)", "twice"),
        *("(<any> ? <number> : <number>)", "box.plus(<number>)", "box.plus(to: <number>)"),
        *("box.local(<number>, <number>)", "box.field(<number>, <number>)"),
        *("box.outside(<number>)", "stored", "box.secret(<any>)"),
    ],
    "set": [
        *(f"(<set> {symbol} <set>)" for symbol in "|&^-"),
        *("(A | A)", "(B & B)", "(<set> & {})", "(<set> - {})", "{<number>, <number>}"),
        *("(<any> ? <set> : <set>)", "<set>.map(e -> e + <number>)"),
        "<set>.map(e -> { t = <number>; if (e > 0) { t = t * e; } return t; })",
        *("<set>.map(m -> m + <number>)", "<set>.map(k -> k * stored)", "{<number>}"),
        "<set>.map(e -> { t = <number>; n = e; k = 2; return t + n * k; })",
        *("box.shift(<set>, <number>)", "box.scale(<set>, <number>, <number>)"),
        "box.join(<set>, <set>)",
    ],
    "any": [
        *("<number>", "<set>", "(<set> * <set>)", "(<any>, <any>)", "{<any>}", "(!<any>)"),
        *(f"(<any> {symbol} <any>)" for symbol in ("==", "!=", "&&", "||")),
        *(f"(<number> {symbol} <number>)" for symbol in ("<", "<=", ">", ">=")),
        *("(<any> in <set>)", '(<any> ? <any> : 1 + "never")'),
    ],
}
_DEPTH = 4  # the top two levels are never leaves
# Parameters and locals have the names of the unknowns. No method reads one that it has not bound.
PRELUDE = """
class Box {
    private held; slot;
    constructor() { this.held = 7; }
    plus(to) { return this.held + to; }
    local(n, m) { k = 100; y = n - m; scope { n = 5; return y + k; } }
    field(k, n) { this.slot = k; m = n; return this.slot * m; }
    outside(m) { k = m; return stored - k; }
    secret(u) { return u ? this.itself().held : new Part().size(); }
    itself() { return this; }
    shift(B, n) { return B.map(m -> m + n + this.held); }
    scale(A, m, k) { return A.map(n -> { t = m; m = n * k; return t - m; }); }
    join(B, A) { return B.map(e -> A).map(A -> A | B) == {} ? A : A | B; }
    class Part { size() { return Box.this.held + 1; } }
}
box = new Box(); macro twice = m + m;
"""
STORED = "stored = m - k;"


@cache
def expressions(sort, depth):
    leaves = st.sampled_from(NAMES[sort]) | LITERALS[sort]

    @st.composite
    def compound(draw):
        form = draw(st.sampled_from(FORMS[sort]))
        return re.sub(r"<(\w+)>", lambda hole: draw(expressions(hole[1], depth - 1)), form)

    if depth >= _DEPTH - 1:
        return compound()
    return st.one_of(compound(), leaves) if depth else leaves


_bindings = st.fixed_dictionaries({n: LITERALS[sort] for sort in NAMES for n in NAMES[sort]})
_cases = st.sampled_from(list(FORMS)).flatmap(lambda sort: expressions(sort, _DEPTH))


def assignments(bindings, names):
    return "".join(f"{name} = {bindings[name]};" for name in names)


def result_of(text):
    return Evaluator().run(*commands_of(PRELUDE + text), *commands_of("it = it;"))["it"]


@given_many(600, _cases, _bindings, st.data())
def test_binding_later_is_the_same_as_binding_first(expression, bindings, data):
    expression = f"({expression}, 0)"  # a pair holds a copy, so `it` is never another name for `A`
    names = data.draw(st.permutations(list(bindings)))
    first, second = sorted(data.draw(st.integers(0, 4)) for _ in range(2))
    early, middle, late = names[:first], names[first:second], names[second:]
    try:
        expected = result_of(f"{assignments(bindings, names)} {STORED} it = {expression};")
    except JSetError:
        assume(False)
    # What was known is changed afterwards, which the residual must not notice.
    spoiled = "".join(f"{n}.insert(99);" if n in NAMES["set"] else f"{n} = 99;" for n in early)
    staged = f"""{assignments(bindings, early)} {STORED} it = {expression}; {spoiled}
        {assignments(bindings, middle)} it = it; {assignments(bindings, late)}"""
    found = result_of(staged)
    assert isinstance(found, Value)
    assert found == expected
    assert str(found) == str(expected)  # the order of elements too, and 1 is not 1.0


@given_many(400, _cases.filter(lambda text: "box" not in text), _bindings)
def test_the_text_of_a_residual_means_the_same(expression, bindings):
    everything = assignments(bindings, bindings)
    try:
        expected = result_of(f"{everything} {STORED} it = {expression};")
    except JSetError:
        assume(False)
    assert result_of(f"{everything} it = {result_of(f'{STORED} it = {expression};')};") == expected


@given_many(200, expressions("set", 2), _bindings, st.booleans())
def test_a_set_is_shared_whenever_it_is_bound(expression, bindings, is_copied_early):
    everything, copy = assignments(bindings, bindings), "t = s; box.slot = s;"
    start, end = f"{STORED} s = {expression} | {{8}};", "t.insert(9); it = (s, box.slot);"
    middle = copy + everything if is_copied_early else everything + copy
    assert result_of(start + middle + end) == result_of(everything + start + copy + end)


@given_many(400, _cases, _bindings, st.sets(st.sampled_from(["m", "n", "A", "u"])))
def test_a_residual_parses_back_to_the_same_tree(expression, bindings, known):
    try:
        text = f"macro twice = m + m; {assignments(bindings, sorted(known))} it = {expression};"
        residual = Evaluator().run(*commands_of(text))["it"]
    except JSetError:
        assume(False)
    assert expression_of(str(residual)) == residual


@given(_cases)
def test_any_expression_parses_back(expression):
    tree = expression_of(expression)
    assert expression_of(str(tree)) == tree


def test_every_statement_parses_back():
    tree = expression_of("""S.map(e -> {
        a = 1; this.k = Outer.this.j; o.f.g = outer::x; outer::x = this; macro m = -o.k;
        a.insert(1, b); o.s.delete(2); o.f(1, by: 2); new K(); o.new N(); print(a); assert(!a);
        if (a) { } if (a) { return; } else if (b) { throw E; } else { throw E("why"); }
        while (a) { scope { } scope inner { } } restore a, b { }
        try { } catch (E) { } catch (F f) { } catch { } try { } finally { }
        return (-1).k;
    })""")
    assert expression_of(str(tree)) == tree


PROGRAMS = [
    re.sub(r"//.*", "", path.read_text(encoding="utf-8"))
    for path in sorted((ROOT / "tests" / "programs" / "jset").rglob("*.jset"))
]
_WORD = r'"[^"\n]*"|\w+|->|::|[=!<>]=|&&|\|\||\S'
_words = st.sampled_from(sorted({word for text in PROGRAMS for word in re.findall(_WORD, text)}))


def assert_survives(text, folder):
    session = Session("jset", max_steps=500)
    for command in ("%check\n", "%ast\n", "", "%trace\n"):
        error = session.run(command + text).error
        assert error is None or (error.kind != "InternalError" and str(error))
    before = session.run("%vars").output
    saving = enter(session, f"%save -f {folder}/saved.jset")
    reloaded = Session("jset")
    assert reloaded.run(f"%load {folder}/saved.jset")[::2] == ("", None)
    if len(saving.notices) == 1:
        assert reloaded.run("%vars").output == before


@given(st.text(st.characters(exclude_characters="%")) | st.lists(_words).map(" ".join))
def test_arbitrary_text(tmp_path, text):
    assert_survives(text, tmp_path)


@given_many(400, st.sampled_from(PROGRAMS), st.data())
def test_mutated_programs(program, data):
    words = re.findall(_WORD, program)
    for _ in range(data.draw(st.integers(0, 2))):
        index = data.draw(st.integers(0, len(words) - 1))
        alike = [word for word in words if word.isalnum() == words[index].isalnum()]
        words[index] = data.draw(st.sampled_from(alike) | _words | st.just(""))
    with TemporaryDirectory() as folder:
        assert_survives(" ".join(words), folder)
