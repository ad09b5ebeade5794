"""Compares each compiled tier with the evaluator, on random programs and at the edges of widths."""

import sys
from itertools import count
from unittest.mock import patch

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from loops_repl import Session
from loops_repl.core.run.codegen import HelperFunctions
from loops_repl.core.run.hooks import Hooks
from loops_repl.languages.loops.run import accelerator, compiler, tiers
from loops_repl.languages.loops.run.native import backend, translation, widths
from loops_repl.languages.loops.run.native.loop import NativeLoop
from loops_repl.languages.loops.run.native.widths import MAX_WORDS, words_in
from tests.languages.loops.generator import inputs
from tests.languages.loops.run.comparison import TooLong, assert_agreement, hot_after, outcome

PLACES = "in a scope", "in a branch", "in a loop"


def compare(session, texts):
    try:
        assert_agreement(session, texts)
    except TooLong:
        reject()


def calls_while_comparing(owner, method, examples, rounds=1, **options):
    """Compares random programs with the evaluator, and returns how often the method was called.

    A high count shows that the programs reached the code under test. Also asserts that loops were
    handed over, after so many `rounds`, in every kind of place.
    """

    @given(inputs())
    @settings(max_examples=examples)
    def holds(texts):
        compare(Session(**options), texts)

    original, calls = getattr(owner, method), count()
    with (
        patch.object(owner, method, lambda *given: (next(calls), original(*given))[1]),
        hot_after(rounds) as hand_overs,
    ):
        holds()
    assert all(hand_overs[place] >= 5 for place in PLACES), hand_overs
    return next(calls)


@pytest.mark.parametrize("rounds", [1, 3])
def test_bytecode(rounds):
    assert calls_while_comparing(compiler._Compiler, "function", 250, rounds, native=False) > 250


def test_bytecode_that_counts_its_steps():
    assert calls_while_comparing(compiler._Compiler, "_spend", 200, max_steps=10**9) > 1000


@pytest.mark.parametrize("limits", [{}, {"MAX_STATEMENT_DEPTH": 1, "MAX_EXPRESSION_DEPTH": 1}])
def test_a_step_limit_strikes_at_the_same_step_as_in_the_evaluator(limits):
    struck_in_bytecode, past_limit = [], Hooks.past_limit

    def spy(hooks, span):
        struck_in_bytecode.append(sys._getframe(1).f_code.co_filename == "<program>")
        return past_limit(hooks, span)

    @given(inputs(), st.integers(30, 3000))
    @settings(max_examples=100)
    def holds(texts, limit):
        text = f"r = 0; while r <= 30 do {{ {texts[0]} r = r + 1; }} {texts[0]}"
        compare(Session(max_steps=limit), [text])

    with patch.dict(vars(compiler), limits), patch.object(Hooks, "past_limit", spy), hot_after(2):
        holds()
    assert sum(struck_in_bytecode) > 15


def test_a_step_limit_is_exact_when_a_number_becomes_huge():
    class OneByOne(Hooks):
        """Keeps the run in the evaluator."""

    text = "x = 2; i = 0; while true do { i = i + 1; if i <= 22 then x = x * x; else x = 0; }"
    for limit in range(200, 205):
        with hot_after(1):
            assert outcome(Session(), text, Hooks(limit)) == outcome(
                Session(), text, OneByOne(limit)
            )


def test_bytecode_cut_into_helper_functions():
    with patch.multiple(compiler, MAX_STATEMENT_DEPTH=1, MAX_EXPRESSION_DEPTH=1):
        assert calls_while_comparing(HelperFunctions, "statement", 200, native=False) > 200


@pytest.fixture
def widths_run(monkeypatch):
    """Makes every loop hot. Lists each native run's widest slot, in words, and its fuel used."""
    runs, run, compile_assembly = [], NativeLoop.run, backend.compile_assembly
    failures = []

    def spy(loop, *arguments):
        point, fuel = run(loop, *arguments)
        runs.append((max(map(len, loop._translation.words.values()), default=0), fuel))
        return point, fuel

    monkeypatch.setattr(NativeLoop, "run", spy)
    monkeypatch.setattr(tiers, "HOT_ROUNDS", 1)
    monkeypatch.setattr(
        backend, "compile_assembly", lambda *a: compile_assembly(*a) or failures.append(a)
    )
    with hot_after(1):
        yield runs
    assert not failures, "bytecode stood in for code that LLVM refused"


@pytest.mark.sweep
def test_native_code_from_the_first_round(widths_run):
    assert calls_while_comparing(NativeLoop, "run", 300) > 150
    assert {1, 2, 3, 4, 5} <= {width for width, fuel in widths_run if fuel}


@pytest.mark.parametrize("words", [1, 2, 3, 4, 8, MAX_WORDS])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("heading", [1, -1], ids=["outward", "inward"])
def test_each_width_is_crossed_at_its_exact_edge(widths_run, monkeypatch, words, sign, heading):
    """Widths get no spare bits here, so the code overflows exactly at a word's boundary."""
    monkeypatch.setattr(accelerator, "_MAX_PENALTY", 0)
    monkeypatch.setattr(widths, "_width_for", lambda n, w: min(max(w, words_in(n)), MAX_WORDS))
    edge, step = sign * 2 ** (64 * words - 1), sign * heading
    half = 2 ** (32 * words)
    bodies = [
        "y = -x; print_space x; print y - 1; print_endline x - y == x + x;",
        "print x <= e; print e <= x; print x == e; print_endline not 0 <= x; y = x * -1; print y;",
        f"y = h * (x - e + {sign * half // 2}); print_endline y; print y <= x;",
    ]
    for body in bodies:
        start = f"e = {edge}; h = {half}; x = e - {step * 5}; y = 0; i = 0;"
        compare(Session(), [f"{start} while i <= 9 do {{ {body} x = x + {step}; i = i + 1; }} x"])
    ran = {width for width, fuel in widths_run if fuel}
    assert ran & {words, words + 1}
    assert words == MAX_WORDS or max(ran) > words


def test_products_of_every_width_and_sign(widths_run):
    numbers = [
        0,
        1,
        -1,
        *(s * 2**n + d for n in (63, 64, 127, 192) for s in (1, -1) for d in (-1, 0)),
    ]
    choices = "".join(f"if k == {k} then {{0}} = {n}; else " for k, n in enumerate(numbers))
    pick = f"{choices} k = k;"
    loops = f"""a = 0; b = 0; i = 0; while i <= {len(numbers)} do {{ k = i; {pick.format("a")}
        j = 0; while j <= {len(numbers)} do {{ k = j; {pick.format("b")}
            print_space a * b; print_space a - b; print_space a + b; print a <= b; print a == b;
            j = j + 1; }}
        i = i + 1; }}"""
    compare(Session(), [loops])
    assert max(width for width, fuel in widths_run if fuel > 100_000) >= 4


def test_native_code_for_large_loops_entered_midway(widths_run):
    with patch.object(tiers, "HOT_ROUNDS", 7), patch.object(translation, "_OPTIMISED_SIZE", 0):
        assert calls_while_comparing(NativeLoop, "run", 300) > 50
