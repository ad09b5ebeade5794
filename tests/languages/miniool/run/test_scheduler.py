"""Over many seeds, a `|||` produces every possible outcome and no impossible one."""

import tomllib
from pathlib import Path

import pytest

from tests.languages.miniool.evaluator import every_outcome
from tests.languages.miniool.support import run, session_after
from tests.support import loops

LOST_UPDATE = "var n = 0; { s = n; n = s + 1 } ||| { t = n; n = t + 1 }; debug(n)"
SHUFFLE = "{ debug(1); debug(2); debug(3) } ||| { debug(4); debug(5); debug(6) }"


def outputs_over_seeds(text, **options):
    results = [run(text, seed=seed, **options) for seed in range(250)]
    assert not any(result.error for result in results)
    return {result.output for result in results}


def every_output(text):
    return {output for output, _ in every_outcome(text)}


def numbers(outputs):
    return {"".join(line.split()[-1] for line in output.splitlines()) for output in outputs}


@pytest.mark.parametrize(
    ("text", "orders"),
    [
        (LOST_UPDATE, "1 2"),
        ("var n = 0; atom({ s = n; n = s + 1 }) ||| atom({ t = n; n = t + 1 }); debug(n)", "2"),
        ("var n = 0; n = n + 1 ||| n = n + 1; debug(n)", "2"),
        ("{ debug(1); debug(2) } ||| { debug(3); debug(4) }", "1234 1324 1342 3124 3142 3412"),
        ("debug(1) ||| debug(2) ||| debug(3)", "123 132 213 231 312 321"),
        ("var f = proc(x): { debug(1); debug(2) }; f(0) ||| debug(3)", "123 312"),
        ("atom(debug(1) ||| debug(2)) ||| debug(3)", "123 213 312 321"),
        ("var f = proc(x): debug(1) ||| debug(2); f(0) ||| debug(3)", "123 213 312 321"),
        ("var x = 1; if x then debug(x) else debug(7) ||| x = 0", "1 0 7"),
        ("if 0 then debug(1) ||| debug(2)", "2"),
        ("if 1 then debug(1) ||| debug(2) else debug(3)", "12 21"),
        ("{} ||| {}; {} ||| debug(1)", "1"),
    ],
)
def test_outcomes_worked_out_from_the_definition(text, orders):
    assert numbers(outputs_over_seeds(text)) == numbers(every_output(text)) == set(orders.split())


@pytest.mark.parametrize(
    "text",
    [
        SHUFFLE,
        "{ { debug(1) ||| debug(2) }; debug(3) } ||| debug(4)",
        "var i = 0; while i < 2 do { i = i + 1; debug(i) } ||| i = i + 1",
        "var i = 2; while i do { debug(i) ||| i = i - 1 }",
        "var f = proc(x, r): { r = 1; r = r + x ||| r = r * 2 ||| x = 5 }; debug(f(1))",
    ],
)
def test_outcomes_are_those_of_an_exhaustive_search(text):
    assert outputs_over_seeds(text) == every_output(text)


def test_hooks_change_no_outcome():
    for seed in range(20):
        plain = run(SHUFFLE, seed=seed)
        assert plain.error is None
        assert plain == run(SHUFFLE, seed=seed, max_steps=100)


def test_one_side_can_wait_for_the_other():
    assert run("var go = 0; while not go do skip ||| go = 1; go").value == 1


def test_a_seed_repeats_a_session_in_which_each_run_differs():
    first, second = session_after(seed=5), session_after(seed=5)
    outputs = [first.run(SHUFFLE).output for _ in range(10)]
    assert outputs == [second.run(SHUFFLE).output for _ in range(10)]
    assert len(set(outputs)) > 1


def test_the_seed_flag():
    done = loops("--lang", "miniool", "--seed", 3, "-c", SHUFFLE)
    assert done.stdout == run(SHUFFLE, seed=3).output


def test_an_error_stops_both_sides():
    assert run("while true do skip ||| 1 / 0").error.message == "Division by zero"


def test_a_seed_gives_the_run_that_it_gave_in_release_0_3():
    stored = Path(__file__).parents[3] / "stored" / "0.3" / "seeds.toml"
    for race in tomllib.loads(stored.read_text("utf-8"))["race"]:
        for seed, printed in enumerate(race["printed"]):
            for options in ({}, {"max_steps": 10_000}):
                assert numbers([run(race["code"], seed=seed, **options).output]) == {printed}
        traced = run(f"%%trace --seed 1\n{race['code']}", seed=0).output
        assert numbers([traced.partition("Step")[0]]) == {race["printed"][1]}
