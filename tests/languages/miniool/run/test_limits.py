"""Deep, long and endless programs."""

import pytest

from loops_repl.languages.miniool.run import runtime
from tests.languages.miniool.support import run, session_after, value_of
from tests.sweeps import swept

LIST = """var h; var i = 0
while i < 100000 do { var n; malloc(n); n.next = h; h = n; i = i + 1 }"""
CHAIN = """var f = proc(x, r): r = 0; var wrap = proc(g, r): r = proc(x, s): s = 1 + g(x)
var i = 0; while i < 100000 do { f = wrap(f); i = i + 1 }"""
LARGE = {
    "sum": ("x = 1; " + " + ".join(["x"] * 10_000), 10_000),
    "parentheses": ("(proc(x, r): r = " + "x + (" * 2000 + "x" + ")" * 2001 + "(1)", 2001),
    "conjunction": ("x = 1; " + " and ".join(["x"] * 2000), True),
    "else if": (
        "f = proc(x, r): "
        + "".join(f"if x == {i} then r = {i} else " for i in range(1000))
        + "skip; f(999)",
        999,
    ),
    "loops": (
        "f = proc(u, r): "
        + "".join(f"{{ i{i} = 1; while i{i} do {{ i{i} = 0; " for i in range(100))
        + "r = 7"
        + "}}" * 100
        + "; f(0)",
        7,
    ),
    "blocks": ("{" * 5000 + "x = 1" + "}" * 5000 + "; x", 1),
    "procedures": ("f = proc(a, r): r = " + "proc(x, r): r = " * 500 + "a; f(5)" + "(0)" * 500, 5),
    "sides": ("x = 0; " + " ||| ".join(["x = x + 1"] * 1000) + "; x", 1000),
    "atoms": ("x = 0; " + "atom(x = x + 1 ||| " * 100 + "skip" + ")" * 100 + "; x", 100),
    "commands": ("x = 0\n" + "x = x + 1\n" * 5000 + "x", 5000),
}


@pytest.mark.parametrize("max_steps", [None, 10**7])
@pytest.mark.parametrize("name", LARGE)
def test_large_programs(name, max_steps):
    text, value = LARGE[name]
    assert value_of(text, max_steps=max_steps) == value


def test_an_error_deep_in_an_expression_keeps_its_place_and_calls():
    error = run("f = proc(z, r): r = z" + " + 1" * 500 + "; f(null)").error
    assert error.message == "`+` needs an Integer, but `z` is null"
    assert [note.span.text for note in error.notes] == ["f(null)"]


def test_nesting_has_a_limit():
    assert run("1" + " + 1" * 30_000).error.kind == "LimitError"


@pytest.mark.parametrize(
    ("step", "max_steps"),
    [("r = 1 + f(n - 1)", None), swept("{ r = 1 + f(n - 1) ||| skip }", 10**7)],
)
def test_recursion(step, max_steps):
    session = session_after(f"f = proc(n, r): if n then {step} else r = 0", max_steps=max_steps)
    assert session.run("f(100000)").value == 100_000
    error = session.run("f(-1)").error
    assert error.kind == "LimitError"
    assert "that call repeats 249," in str(error)
    assert len(str(error).splitlines()) < 20
    assert session.run("f(3)").value == 3


def test_a_long_list_is_printed_listed_saved_and_freed():
    session = session_after(LIST)
    assert session.run("debug(h)").output == f"ObjValue -> {'{next: ' * 10**5}null{'}' * 10**5}\n"
    assert len(session.run("%vars").output) < 1000
    assert session.run("h == h.next").value is False
    copy = session_after(session.machine.save(pytest.fail))
    assert copy.run("i = 0; while not h == null do { h = h.next; i = i + 1 }; i").value == 100_000
    assert session.run("h = null; n = null").error is None


def test_a_long_chain_of_closures_is_called_saved_and_freed():
    session = session_after(CHAIN)
    assert session.run("f(0)").value == 100_000
    assert session_after(session.machine.save(pytest.fail)).run("f(0)").value == 100_000
    assert session.run("f = null").error is None


def test_sharing_does_not_make_debug_endless():
    grow = "var h; i = 200; while i do { var n; malloc(n); n.a = h; n.b = h; h = n; i = i - 1 }"
    output = run(f"{grow}; debug(h)").output
    assert "{…}" in output
    assert len(output) < 100_000


def test_an_endless_structure_is_stopped(monkeypatch):
    monkeypatch.setattr(runtime, "MAX_NEW_BLOCKS", 100_000)
    error = run(LIST.replace("i < 100000", "true")).error
    assert (error.kind, error.span.text) == ("LimitError", "malloc(n)")


def test_huge_integers():
    session = session_after("x = 3; i = 20; while i do { x = x * x; i = i - 1 }")
    assert session.run("(-x * 7 - 5) / x").value == -7
    assert session.run("(-x * 7 - 5) % x").value == -5
    assert len(session.run("debug(x)").output) == len("IntValue -> \n") + 500_298
    assert session.run("while true do x = x * x").error.message == "This number is too large"


@pytest.mark.parametrize("limit", [{"timeout": 0.5}, {"max_steps": 1000}])
def test_a_stopped_run_keeps_its_variables_and_shows_its_calls(limit):
    session = session_after(**limit)
    error = session.run("n = 0; spin = proc(u): while true do n = n + 1; spin(0) ||| skip").error
    assert error.kind == "LimitError"
    assert [note.span.text for note in error.notes] == ["spin(0)"]
    assert session.run("n > 0").value is True
