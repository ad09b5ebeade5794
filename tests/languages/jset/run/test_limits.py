"""Large programs work, and runaway ones stop with a LimitError and a live session."""

import pytest

from loops_repl import Session
from tests.languages.jset.support import failure, session_with, shown
from tests.support import enter


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param("+".join(["1"] * 10_000), "10000", id="sum"),
        pytest.param(
            f"y = {'+'.join(['x'] * 10_000)}; print(y | y == y); x = 1; 0", "0", id="residual"
        ),
        pytest.param(
            "y = x; i = 0; while (i < 10000) { y = y + x; i = i + 1; } x = 2; y",
            "20002",
            id="grown",
        ),
        pytest.param("x = 0;" + "if (x) { } else " * 1000 + "{ x = 7; } x", "7", id="else if"),
        pytest.param(
            "s = {};" + "scope { " * 1000 + "s.insert(1);" + "}" * 1000 + "s", "{1}", id="scopes"
        ),
        pytest.param("x = 0;" + "x = x + 1;" * 20_000 + "x", "20000", id="statements"),
        pytest.param(
            "one = 1; class A { f(n) { return n ? one + this.f(n - 1) : 0; } } new A().f(15000)",
            "15000",
            id="recursion",
        ),
    ],
)
def test_large_programs(text, expected):
    assert Session("jset").run("%check\n" + text).error is None
    assert shown(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "class A { f() { this.f(); } } new A().f();",
        "class A { constructor() { new A(); } } new A();",
        "macro m = m + 1; print(m);",
        "macro m = u ? m : 0; print(m);",
        "macro m = {1}.map(n -> m); print(m);",
        "macro m = " + "!" * 1000 + "m; print(m);",
        "x = 2; while (true) { x = x * x; }",
        "x = 2.5; while (true) { x = x * x; }",
        'x = "a"; while (true) { x = x + x; }',
        "x = {1, 2, 3}; while (true) { x = x * x; }",
        "while (true) { x = x + x; }",
        "x = {}; i = 0; while (i < 200) { x = (x, x); i = i + 1; } print(x);",
        "x = " + "!" * 30_000 + "y;",
    ],
    ids=lambda text: text[:50],
)
def test_runaways_stop_and_are_never_caught(text):
    session = session_with("kept = 1")
    error = failure(f"try {{ {text} }} catch {{ kept = 2; }} finally {{ kept = 3; }}", session)
    assert error.kind == "LimitError"
    assert len(str(error)) < 3000
    assert session.run("%vars").error is None
    assert shown("kept", session) == "1"


@pytest.mark.parametrize("limit", [{"max_steps": 50}, {"timeout": 0.5}])
def test_a_graders_limit_says_where_it_struck(limit):
    session = Session("jset", **limit)
    text = "class A { f() {\nwhile (true) { try { x = 1; } catch { } } } }\nnew A().f();"
    error = failure(text, session)
    assert (error.kind, error.line) == ("LimitError", 2)
    assert [note.span.text for note in error.notes] == ["new A().f()"]


@pytest.mark.sweep
def test_deep_and_shared_values_go_through_every_path(tmp_path):
    session = session_with("""
        class Link { next; }
        a = {}; b = {}; pair = 0; chain = null; wide = {}; again = {}; i = 0;
        while (i < 20000) {
            a = {a}; b = {b}; pair = (i, pair);
            if (i < 3000) { link = new Link(); link.next = chain; chain = link; }
            if (i < 100) { wide = wide | {wide}; again = again | {again}; }
            i = i + 1;
        }""")
    assert session.run("print(a)").output == "{" * 20001 + "}" * 20001 + "\n"
    assert len(session.run("%vars").output) < 2000
    assert len(enter(session, f"%save {tmp_path}/deep.jset").notices) == 1
    assert session.run(f"%reset\n%load {tmp_path}/deep.jset").error is None
    assert shown("a == b && {a} != b && wide == again && pair in {pair}", session) == "true"


def test_a_long_line_of_classes():
    def line(length):
        return "class C0 { k; }" + "".join(
            f"class C{n + 1} extends C{n} {{ }}" for n in range(length)
        )

    assert shown(line(1000) + "new C1000().k") == "null"
    assert failure(line(2100)).kind == "LimitError"
