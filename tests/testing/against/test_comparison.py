import pytest

from loops_repl.testing.against.comparison import compare
from loops_repl.testing.against.habits import Habits
from loops_repl.testing.against.interpreter import TheirRun
from loops_repl.testing.cases.runs import RunRequest, run
from tests.testing.against.support import sample

MAIN = "class Main inherits IO {{ main() : Object {{ {{ out_int(1); {}; }} }}; }};"
OUTPUT = "printed something else"
DIVISION = "1ERROR: 1: Exception: division by zero\n"
PLAIN = Habits(lambda text: TheirRun("1", "", 0, 0))  # no labels, and no check before the run


def compared(text, output, errors, status):
    ours = run(RunRequest(sample(text).source, 60))
    return compare(sample(text), ours, TheirRun(output, errors, status, 0), PLAIN)


@pytest.mark.parametrize(
    ("text", "output", "errors", "status", "symptom"),
    [
        ("print 1;", "1 \r\n\n", "", 0, ""),
        ("print 1;", "1", "Building...", 0, ""),
        ("print 1;", "1", "", 3, "crashed"),
        ("print 1;", "1\n0", "", 0, OUTPUT),
        ("print 1; return 2;", "12", "", 0, ""),
        ("print 1; return 2;", "1\n\n  2\n", "", 0, ""),
        ("print 1; return 2;", "1", "", 0, OUTPUT),
        ("return 5;", "15", "", 0, OUTPUT),
        ("return 5;", "-5", "", 0, OUTPUT),
        ("print 1; print x;", "1Unbound", "", 2, ""),
        ("print 1; print x;", "1", "Unbound", 0, ""),
        ("print 1; print x;", "1", "\n", 0, "failed to fail"),
        ("print 1; print x;", "1Not_found", "", 0, ""),
        ("print x; print x;", "undefined undefined", "", 0, "failed to fail"),
        ("return x;", "Int 0", "", 0, "failed to fail"),
        ("print 1; print x;", "", "Unbound", 2, "crashed"),
        ("print 1; print x;", "2", "Unbound", 2, OUTPUT),
        ("print 1; print x;", "1Error: Unbound Variable\n", "", 0, ""),
        ("print 1; print x;", "1\n-- no such name, on line 1\n", "", 0, ""),
        ("return (5;", "expected )", "", 0, ""),
        ("print 1; print x;", "1None", "", 0, "failed to fail"),
        ("print 1; print x;", "10", "Building...", 0, "failed to fail"),
        ("print x; return 7;", "Error: Unbound Variable\n7\n", "", 0, "failed to fail"),
        ("return 1;", "Syntax error on line 1", "", 0, OUTPUT),
        (MAIN.format("1 / 0"), DIVISION[1:], "", 0, "crashed"),
        (MAIN.format("1 / 0"), DIVISION, "", 0, ""),
        (MAIN.format("1 / 0"), DIVISION.replace("1:", "2:"), "", 0, OUTPUT),
        (MAIN.format("1 / 0"), "1ERROR: 1: Exception: Divide by 0!", "", 1, ""),
        (MAIN.format("1 / 0"), "1\nERROR: 1: Exception: oops\r\n", "", 0, ""),
        (MAIN.format("1 / 0"), "2ERROR: 1: Exception: oops", "", 0, OUTPUT),
        (MAIN.format("1 / 0"), "1ERROR: 1: Type-Check: oops", "", 0, OUTPUT),
        (MAIN.format("1 / 0"), "1", "", 0, "failed to fail"),
        (MAIN.format("1 / 0"), DIVISION + "and on", "", 0, "failed to fail"),
        (MAIN.format("1 / 1"), DIVISION, "", 0, "crashed"),
        (MAIN.format("1 / 1"), "1", "", 1, "crashed"),
        (MAIN.format("1 / 0"), "1", "Division by zero", 1, "crashed"),
        (MAIN.format("x"), "ERROR: 1: Type-Check: in my own words\n", "", 0, ""),
        (MAIN.format("x"), "ERROR: 1: Parser: in my own words\n", "", 1, OUTPUT),
        (MAIN.format("x"), "ERROR: 11: Type-Check: in my own words\n", "", 1, OUTPUT),
        (MAIN.format("x"), "ERROR: 1: Type-Check: one\nERROR: 1: Type-Check: two", "", 1, OUTPUT),
        (MAIN.format("abort()"), "1abort\n", "", 1, ""),
        (MAIN.format("abort()"), "1abort\n", "", 0, ""),
        (MAIN.format("abort()"), "1abort\n2", "", 0, "failed to fail"),
        (MAIN.format("abort()"), "1", "", 1, OUTPUT),
    ],
)
def test_when_two_runs_agree(text, output, errors, status, symptom):
    verdict = compared(text, output, errors, status).verdict
    assert (verdict.symptom, bool(verdict.summary)) == (symptom, bool(symptom))


@pytest.mark.parametrize(
    ("step", "output", "errors", "status", "said"),
    [
        ("1 / 0", "1", DIVISION[1:], 1, "its `ERROR:` line to standard error"),
        ("1 / 0", "1", f"Fatal error: Failure({DIVISION[1:-1]})", 2, "to standard error"),
        ("abort()", "1", "abort\n", 1, "`abort` to standard error"),
        ("1 / 0", "1Error on line 1: oops", "", 0, "reported as `ERROR: 1: Exception: `"),
        ("1 / 0", "1ERROR: 1: division by zero", "", 1, "reported as `ERROR: 1: Exception: `"),
    ],
)
def test_a_misreported_error_is_named_as_such(step, output, errors, status, said):
    verdict = compared(MAIN.format(step), output, errors, status).verdict
    assert verdict.symptom == OUTPUT and verdict.names_the_fault and said in verdict.summary


@pytest.mark.parametrize(
    ("output", "errors"),
    [("", DIVISION[1:]), ("1", "ZeroDivisionError"), ("1Error: no rule for divide", "")],
)
def test_a_crash_is_not_taken_for_a_misreported_error(output, errors):
    assert compared(MAIN.format("1 / 0"), output, errors, 1).symptom == "crashed"


def test_crashes_are_alike_if_their_messages_differ_only_in_what_they_quote():
    first = compared("x = 1;", "", "line 1: unbound x", 2)
    assert first.is_like(compared("total = 1;", "", "line 12: unbound total", 2))
    assert not first.is_like(compared("x = 1;", "", "line 1: syntax error at x", 2))
    assert not first.is_like(compared("x = 1;", "", "line 1: unbound x", -11))
