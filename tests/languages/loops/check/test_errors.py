"""Run-time errors, and the checker's findings."""

import re

import pytest

from loops_repl import Session
from loops_repl.core.source import Source
from loops_repl.languages.loops.check.lowering import Lowered
from loops_repl.languages.loops.check.scopes import Scopes
from loops_repl.languages.loops.syntax.parser import parse
from loops_repl.languages.loops.values import Environment


def findings(text, earlier=""):
    session = Session()
    session.run(earlier)
    return [(f.kind, f.span.text) for f in session.machine.check(parse(Source("test", text)))]


def test_the_whole_form_of_an_error():
    assert str(Session().run("total = 0; i = 1;\n    total = totl + i;").error) == (
        "<input 1>:2:13: EvalError: Unbound Variable `totl`\n"
        "  2 |     total = totl + i;\n"
        "    |             ^^^^\n"
        "  Did you mean `total`?"
    )


def test_a_name_that_ended_with_an_earlier_inputs_block():
    session = Session()
    session.run("{ t = 1; }")
    error = str(session.run("t").error)
    assert "ended with its block" in error
    assert "<input 1>:1:10\n  1 | { t = 1; }" in error


def test_a_name_from_a_block_further_on():
    assert "ended with its block" in Session().run("print t; { t = 1; }").error.advice
    assert "has not run" in Session().run("{ print t; t = 1; }").error.advice


def test_a_name_whose_assignment_has_not_run():
    error = Session().run("if false then a = 1; else b = 1;\nprint a;").error
    assert [note.span.text for note in error.notes] == ["a = 1;"]


@pytest.mark.parametrize(("x", "meant"), [(0, False), (2, True), (4, False)])
def test_the_advice_for_a_chained_comparison_works(x, meant):
    session = Session()
    advice = session.run(f"x = {x}; 1 <= x <= 2 + 1").error.advice
    assert session.run(re.findall("`([^`]*)`", advice)[-1]).value is meant


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("i = 0; while i <= 2 do i = i + 1;", []),
        ("v = 1; v = v <= 1; print not v;", []),
        ("if true then a = 1; else a = 2; print a + 1;", []),
        ("if true then return 0; else a = 2; print a + 1;", []),
        ("v = 1; { v = true; } print v + 1;", []),
        ("a = 1 + true; if a then a = 1; else print c;", ["true", "a", "c"]),
        ("{ a = 1; } print a;", ["a"]),
        ("a = nope; print a + 1; print not a;", ["nope"]),
        ("print 1 == true;", ["true"]),
        ("if true then a = true; else b = 1; print a + 1;", ["a"]),
    ],
)
def test_errors(text, expected):
    assert findings(text) == [("TypeError", operand) for operand in expected]


@pytest.mark.parametrize(
    ("text", "operand"),
    [
        ("if true then a = 1; else b = 1; print a;", "a"),
        ("while false do a = 1; print a;", "a"),
        ("if true then v = 1; else v = true; print v + 1;", "v"),
        ("a = 1; b = 1; c = 1; while true do { print -a; a = b; b = c; c = true; }", "a"),
        ("if true then v = 1; else v = true; print v == 1;", "v == 1"),
    ],
)
def test_warnings(text, operand):
    assert findings(text) == [("Warning", operand)]


def test_the_checker_knows_the_session_and_changes_nothing():
    assert findings("n + flag", earlier="n = 1; flag = true;") == [("TypeError", "flag")]
    session = Session()
    assert session.run("%check x = 1; print x;") == ("No problems found.\n", None, None)
    assert session.machine.variables() == []


def test_only_unproved_uses_are_checked_at_run_time():
    program = parse(Source("test", "i = 0; while i <= n do { last = i; i = i + 1; } print last;"))
    lowered = Lowered(program, Scopes(program), Environment({"n": 3}))
    assert [check.operand.name for check in lowered.checks] == ["last"]
