"""The search finds every outcome and no other, and each of its schedules replays."""

from random import Random

import pytest
from hypothesis import assume
from hypothesis import strategies as st

from loops_repl.core.recursion import deep_recursion
from loops_repl.core.run.schedule import Schedule
from loops_repl.core.run.search import Search, SearchLimit
from loops_repl.core.source import Source
from loops_repl.languages.miniool.syntax.parser import parse
from tests.languages.miniool.evaluator import TooLong, every_outcome
from tests.languages.miniool.generator import RaceGenerator
from tests.languages.miniool.support import session_after
from tests.sweeps import given_many

ROUNDS = """var i = 0; var j = 0
while i < 3 do { var s = n; n = s + 1; i = i + 1 }
||| while j < 3 do { var t = n; n = t + 1; j = j + 1 }"""
DEADLOCK = "var a; var b; { a = 1; while b do skip; a = 0 } ||| { b = 1; while a do skip; b = 0 }"


def search_of(text, earlier="", shown=None, limit=10_000):
    machine = session_after(earlier).machine
    return Search(machine.states([parse(Source("test", text))], shown, limit, None), limit)


def outcomes_of(*arguments, **options):
    search = search_of(*arguments, **options)
    with deep_recursion():
        search.explore(lambda states: None)
    count, outcomes = search.outcomes()
    outcomes = list(outcomes)
    assert count == len(outcomes)
    return outcomes


def values(text, name, earlier=""):
    outcomes = outcomes_of(text, earlier, [name])
    return sorted("never" if each.never_ends else each.variables[name] for each in outcomes)


def replay(text, earlier, sides):
    session = session_after(earlier)
    session.schedule = Schedule(sides)
    result = session.run(text)
    assert not session.schedule.sides
    return result


@given_many(300, st.integers(0, 2**32))
def test_the_search_agrees_with_trying_every_schedule(seed):
    prelude, program = RaceGenerator.PRELUDE, RaceGenerator(Random(seed)).program()
    try:
        right = every_outcome(prelude + program, most=400)
    except TooLong:
        assume(False)
    # In half of the runs, an earlier input has made the objects and closures.
    earlier, text = (prelude, program) if seed % 2 else ("", prelude + program)
    found = set()
    for output, error, _, sides, never_ends in outcomes_of(text, earlier):
        assert not never_ends
        found.add((output, error and error.span.end + _offset(error, earlier)))
        result = replay(text, earlier, sides)
        assert result.output == output
        assert (result.error and result.error.message) == (error and error.message)
    assert found == right


def _offset(error, earlier):
    return len(earlier) if error.span.source.name == "test" else 0


@pytest.mark.parametrize(
    "text",
    [
        f"var n = 0; {ROUNDS}",
        f"var n = 0; atom({{ {ROUNDS} }})",
        f"var f = proc(x, n): {{ n = 0; {ROUNDS} }}; var n = f(0)",
    ],
)
def test_lost_updates_are_found_wherever_the_race_is(text):
    assert values(text, "n") == ["2", "3", "4", "5", "6"]


@pytest.mark.parametrize("use", ["n = -a + f(0)", "if -a == f(0) - 1 then n = -1 else n = -2"])
def test_a_value_that_waits_for_a_call_is_part_of_the_state(use):
    racer = "var a; var n; var f = proc(x, r): { a = 0; r = 0 ||| skip }"
    assert values(f"atom({{ a = 1 ||| a = 2; {use} }})", "n", racer) == ["-1", "-2"]


@pytest.mark.parametrize(
    ("text", "right"),
    [
        (DEADLOCK, ["0", "never"]),
        (f"var a = 0; var f = proc(x): {{ {DEADLOCK} }}; f(0)", ["0", "never"]),
        ("var a = 0; while not a do skip ||| a = 1", ["1"]),
        ("var a = 0; atom(while not a do skip ||| a = 1)", ["1"]),
        ("var a; a = 0 ||| a = 1; while a do a = a % 3 + 1", ["0", "never"]),
        ("var a; while true do { a = null; malloc(a); a.me = a } ||| skip", ["never"]),
    ],
)
def test_never_ends_only_where_no_schedule_ends(text, right):
    assert values(text, "a") == right


def test_schedules_are_shortest():
    never, ended = outcomes_of(DEADLOCK)
    assert (never.schedule, ended.schedule) == ((1, 2), (1, 1, 1, 2, 2, 2))


def test_objects_are_told_apart_by_sharing_and_not_by_identity():
    assert len(outcomes_of("var p; var q; malloc(p) ||| malloc(q)")) == 1
    text = "var p; var q; var r; malloc(p); malloc(r); q = p ||| q = r"
    found = {each.variables["q"] for each in outcomes_of(text, shown=["p", "q"])}
    assert found == {"same as p", "{}"}


def test_the_session_is_left_as_it_was():
    session = session_after(RaceGenerator.PRELUDE)
    before = session.machine.save(print)
    assert session.run("%outcomes o.n = g(1) ||| var z = h(2)").output.endswith("\n2 outcomes\n")
    assert session.machine.save(print) == before


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("while not a do b = b + 1 ||| a = 1", "limit of 500 states"),
        ("while not a do debug(1) ||| a = 1", "limit of 500 states"),
        ("atom(while not a do skip) ||| a = 1", "still running after 100,000 steps"),
        ("atom(while not a do debug(1)) ||| a = 1", "still running after 100,000 steps"),
    ],
)
def test_a_search_that_reaches_a_limit_keeps_what_it_found(text, reason):
    search = search_of(text, "var a = 0; var b = 0", limit=500)
    with pytest.raises(SearchLimit, match=reason):
        search.explore(lambda states: None)
    count, outcomes = search.outcomes()
    assert count
    assert not any(outcome.never_ends for outcome in outcomes)


def test_large_states_reach_a_limit():
    search = search_of("while true do a = a * 1000000000000000000 ||| skip", "var a = 1")
    with pytest.raises(SearchLimit, match="20 MB"):
        search.explore(lambda states: None)
