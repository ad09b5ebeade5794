"""Expressions worked out by substitution."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loops_repl import Session
from loops_repl.views.steps.reduction import MAX_OPERATIONS
from tests.views.support import COUNTING, columns, run

VARIABLES = "total = 14; i = 4; minus = -3; yes = true; no = false;"


def stages(code, step=-1):
    view = run(VARIABLES, f"%step\n{code}").view
    working = view.working(view.recording.steps[step])
    return working.stages() if working else []


def marked(code, step=-1):
    """Each line with the next part in brackets, a skipped one in tildes, and `!` if it fails."""
    return [
        part
        if kind == "value"
        else f"{before}[{part}{skipped and f'~{skipped}~'}]{'!' * (kind == 'fail')}{after}"
        for before, part, skipped, after, kind in stages(code, step)
    ]


@pytest.mark.parametrize(
    ("code", "lines"),
    [
        (
            "total = total + i * i;",
            "[total] + i * i | 14 + [i] * i | 14 + 4 * [i] | 14 + [4 * 4] | [14 + 16] | 30",
        ),
        ("print ((i) + 1) * 2;", "([(i)] + 1) * 2 | [(4 + 1)] * 2 | [5 * 2] | 10"),
        ("x = 2 * ( ( 1 + 2 ) );", "2 * [( ( 1 + 2 ) )] | [2 * 3] | 6"),
        ("return (1 + 2);", "[1 + 2] | 3"),
        ("1 - minus", "1 - [minus] | [1 - (-3)] | 4"),
        ("-minus", "-[minus] | [-(-3)] | 3"),
        ("-i", "-[i] | -4"),
        ("2 * -3", "[2 * -3] | -6"),
        ("(1 - 2) * 2", "[(1 - 2)] * 2 | [(-1) * 2] | -2"),
        ("not(no)and(yes)", "not[(no)]and(yes) | [not false ]and(yes) | true and[(yes)]"
         " | [true and true] | true"),
        ("1 + // one (\r\n\t2", "[1 + 2] | 3"),
        ("no and i == 1", "[no] and i == 1 | [false and ~i == 1~] | false"),
        ("not (false and true)", "not [(false and ~true~]) | [not false] | true"),
        ("true and no", "true and [no] | [true and false] | false"),
        ("x = i + nope * 2;", "[i] + nope * 2 | 4 + [nope]! * 2"),
        ("x = 1 + (yes * 2);", "1 + ([yes] * 2) | 1 + ([true * 2]!)"),
        ("{ i = 1; print i + nope; }", "[i] + nope | 1 + [nope]!"),
        ("if 1 + 1 then x = 1; else x = 2;", "[1 + 1] | 2"),
    ],
)  # fmt: skip
def test_a_working(code, lines):
    assert " | ".join(marked(code)) == lines


@pytest.mark.parametrize("code", ["x = 1;", "x = -1;", "{ x = i; }"])
def test_a_value_and_the_end_of_a_scope_have_no_working(code):
    assert stages(code) == []


def test_the_step_at_the_limit_has_not_begun_to_work():
    assert marked("while true do i = i + 1;", step=-2) == ["[i] + 1", "[503 + 1]", "504"]
    assert marked("while true do i = i + 1;") == []


def test_steps_are_counted_as_in_a_trace():
    traced, stepped = (run(f"%{command}\n{COUNTING}").view for command in ("trace", "step"))
    assert columns(stepped) == columns(traced)


def test_huge_numbers_are_cut():
    lines = marked(f"x = {'9' * 500}; x * x + 1")
    assert lines[-1].endswith("(1,000 digits)")
    assert max(map(len, lines)) < 120


@pytest.mark.parametrize("terms", [100, 1000])
def test_a_long_expression_jumps_to_its_value_or_its_failure(terms):
    *worked, jump, value = stages("i" + " + i" * (terms - 1))
    assert (len(worked), jump.kind, value.part) == (MAX_OPERATIONS, "jump", str(4 * terms))
    assert len(jump.part) <= 2001
    assert stages("i + " * terms + "nope")[-1].kind == "fail"


def _expressions(leaves, unary, binary):
    def larger(smaller):
        joined = st.tuples(smaller, st.sampled_from(binary), smaller).map(" ".join)
        return joined | smaller.map(f"({unary}{{}})".format) | smaller.map("({})".format)

    return st.recursive(leaves, larger, max_leaves=5)


NUMBERS = _expressions(st.sampled_from(["i", "minus", "0", "7"]), "-", "+-*")
TESTS = _expressions(
    st.sampled_from(["yes", "no", "false"]) | NUMBERS.map("({} <= 4)".format), "not ", ["and"]
)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(NUMBERS | TESTS)
def test_every_line_is_an_expression_with_the_same_value(code):
    session = Session()
    session.run(VARIABLES)
    expected = session.run(code)
    for stage in stages(code):
        assert session.run("".join(stage[:4])) == expected
