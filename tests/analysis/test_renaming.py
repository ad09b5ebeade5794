"""A rename keeps the program's behaviour, or is refused with a reason."""

import re
from random import Random

import pytest

from loops_repl import Session, languages
from loops_repl.analysis import Refusal
from loops_repl.core.edits import Edit, apply
from loops_repl.core.source import Source
from loops_repl.session.console import Recorder
from loops_repl.testing.against.generated.cool.writer import ProgramWriter
from tests.analysis.support import opened
from tests.languages.loops import generator as loops
from tests.languages.miniool import generator as miniool
from tests.support import ROOT

MAIN = "class Main inherits IO { main() : Object { %s }; };"
GENERATORS = {
    "loops": lambda random: loops.Generator(random, 0.01, [2**31, 2**63]).program(),
    "miniool": lambda random: f"{miniool.Generator(random).program()}\n{miniool.ENDING}",
    "cool": lambda random: ProgramWriter(random).program(),
}


def renamed(document, offset, name):
    return apply(document.text, [Edit(s.start, s.end, name) for s in document.rename(offset, name)])


def behaviour(language, text):
    """What the program prints, and the kind and line of its error. Messages may quote names."""
    recorder, session = Recorder("3\n4\n"), Session(language, max_steps=3000, seed=1, native=False)
    error = session.execute_file(Source("a", text, "file"), recorder)
    shown = f"{recorder.output}\n{recorder.answer and recorder.answer.text}"
    return shown, error and (error.kind, error.line)


def apart_from(names, shown, error):
    """A behaviour without these printed names. JSet may print `p` as `p_1`."""
    return re.sub(rf"\b({'|'.join(names)})(_\d+)*\b", "?", shown), error


@pytest.mark.parametrize("language", languages.NAMES)
def test_a_renamed_program_behaves_as_before(language):
    random = Random(language)
    paths = sorted((ROOT / "tests/programs" / language).rglob("*.*"))
    texts = [path.read_text("utf-8") for path in paths]
    texts += [GENERATORS[language](random) for _ in range(4) if language in GENERATORS]
    accepted = refused = 0
    for text in texts:
        document, _ = opened(language, text)
        names = [c.span for c in document.colours() if c.is_definition]
        expected = behaviour(language, text)
        for span in random.sample(names, min(len(names), 5)):
            # A name that the program already has is the likeliest to change its meaning.
            for name in ("Fresh" if span.text[0].isupper() else "fresh", random.choice(names).text):
                try:
                    new_text = renamed(document, span.start, name)
                except Refusal:
                    refused += 1
                else:
                    accepted += new_text != text
                    found, both = behaviour(language, new_text), (span.text, name)
                    if language in ("miniool", "jset"):  # the others print no names
                        assert apart_from(both, *found) == apart_from(both, *expected), new_text
                    else:
                        assert found == expected, new_text
    assert accepted >= 40 and refused >= 20


def test_a_field_that_debug_prints_is_renamed():
    text = (ROOT / "loops_repl/web/examples/2-linked-list.mini").read_text("utf-8")
    document, offset = opened("miniool", text.replace(".next", ".¦next", 1))
    new_text = renamed(document, offset, "rest")
    assert ".next" not in new_text
    before, after = (Session("miniool").run(each).output for each in (text, new_text))
    assert "next" in before and after == before.replace("next", "rest")


@pytest.mark.parametrize(
    ("language", "text", "name", "result"),
    [
        ("loops", "¦x = 1; { x = x + 1; } // x", "größe", "größe = 1; { größe = größe + 1; } // x"),
        ("loops", "print total; ¦total = 1;", "t", "print t; t = 1;"),
        ("miniool", "var y; var f = proc(¦n, r): r = n; debug(f(1))", "y", "proc(y, r): r = y;"),
        ("miniool", "var o; malloc(o); o.¦n = 1; debug(o.n)", "o", "o.o = 1; debug(o.o)"),
        ("cool", MAIN % "let ¦a : Int in a" + " class B { b : Int; };", "b", "let b : Int in b"),
        ("cool", "class ¦A { f() : A { new A }; };", "B", "class B { f() : B { new B }; };"),
        ("jset", "n = 1; class A { f(¦k) { print(k + n); } } new A().f(k: 1);", "m", "f(m: 1)"),
        ("jset", "class A { f() { print(¦n); } } n = 1; new A().f();", "m", "print(m); } } m = 1;"),
        ("jset", "print(s.map(¦n -> n));", "m", "print(s.map(m -> m));"),
        ("jset", "class ¦A { } print({new A()});", "B", "class B { } print({new B()});"),
        ("miniool", "var f = proc ¦n: skip; debug(f)", "m", "proc m: skip"),
    ],
)
def test_renames(language, text, name, result):
    assert result in renamed(*opened(language, text), name)


@pytest.mark.parametrize(
    ("language", "text", "name", "reason"),
    [
        ("loops", "¦x = 1; y = ", "z", "does not parse"),
        ("loops", "x = ¦1;", "z", "no name here"),
        ("loops", "print ¦x;", "z", "does not define"),
        ("loops", "¦x = 1;", "while", "is a keyword of Loops"),
        ("loops", "¦x = 1;", "", "is not a name"),
        ("loops", "¦x = 1;", "y = 2; z", "is not a name"),
        ("loops", "¦x = 1;\ny = 2;", "y", "another `y`, first on line 2"),
        ("loops", "¦x = 1; print y;", "y", "another `y`"),
        ("miniool", "var y; var f = proc ¦n: debug(n + y)", "y", "another `y`"),
        ("miniool", "var y; var f = proc n: { ¦k = 1 }", "y", "another `y`"),
        ("cool", MAIN % "let ¦a : Int, b : Int in a", "b", "another `b`"),
        ("cool", MAIN % "let ¦a : Int in a", "A", "begins with a capital"),
        ("cool", MAIN % "let ¦a : Int in a", "esAC", "is a keyword"),
        ("cool", MAIN % "let ¦a : Int in 1", "self", "would have an error"),
        ("cool", MAIN % "¦out_int(1)", "f", "built in"),
        ("cool", "class A { ¦copy() : SELF_TYPE { self }; };", "f", "built in"),
        ("cool", "class A { ¦f() : SELF_TYPE { self }; };", "copy", "built in"),
        ("cool", "class A { ¦main() : Int { 1 }; }; class Main inherits A {};", "f", "starts at"),
        ("cool", "class ¦A { s : String <- type_name(); };", "B", "`type_name` on line 1"),
        ("cool", "class A { ¦f() : A { nope.f() }; };", "g", "An error hides"),
        ("cool", "class A { ¦a : Int; }; class B inherits A { b : A; };", "b", "already defined"),
        ("cool", "class A { ¦a : Int; b : Nope; };", "c", "Correct the error"),
        (
            "cool",
            "class A { f() : Int { 1 }; }; class B inherits A { ¦g() : Int { 2 }; };",
            "f",
            "another",
        ),
        ("jset", "n = 1; class A { f() { ¦k = 2; } }", "n", "sees its caller's variables"),
        ("jset", "class A { ¦f(x) { } }", "insert", "built in"),
    ],
)
def test_refusals(language, text, name, reason):
    with pytest.raises(Refusal, match=reason):
        renamed(*opened(language, text), name)
