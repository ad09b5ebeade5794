from itertools import count
from unittest.mock import patch

import pytest
from hypothesis import given, reject, settings

from loops_repl import Session
from loops_repl.core.run.codegen import Parts
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.source import Source
from loops_repl.languages.loops.run import compiler, tiers
from loops_repl.languages.loops.run.native import translation
from loops_repl.languages.loops.run.native.loop import NativeLoop
from loops_repl.languages.loops.syntax.parser import parse
from tests.languages.loops.evaluator import Evaluator, TooLong
from tests.languages.loops.generator import inputs


def compare(session, texts):
    evaluator = Evaluator()
    for text in texts:
        try:
            output, value, mistake = evaluator.run(text)
        except TooLong:
            reject()
        result = session.run(text)
        error = result.error and (
            "unbound" if result.error.message.startswith("Unbound Variable") else "type",
            result.error.span.start,
        )
        assert (result.output, repr(result.value), error) == (output, repr(value), mistake)
        assert not result.error or result.error.kind == "EvalError"
        saved = session.machine.save(pytest.fail).splitlines()
        assert set(saved) == {f"{n} = {str(v).lower()};" for n, v in evaluator.variables.items()}


@given(inputs())
@settings(max_examples=500)
def test_bytecode(texts):
    compare(Session(native=False), texts)


def calls_while_comparing(owner, method, examples, **options):
    """How often the method ran, which shows that the comparison tried what it was meant to."""

    @given(inputs())
    @settings(max_examples=examples)
    def holds(texts):
        compare(Session(**options), texts)

    original, calls = getattr(owner, method), count()
    with patch.object(owner, method, lambda *given: (next(calls), original(*given))[1]):
        holds()
    return next(calls)


def test_bytecode_with_hooks():
    assert calls_while_comparing(Hooks, "begin", 200, max_steps=10**9) > 2000


def test_bytecode_cut_into_helper_functions():
    with patch.multiple(compiler, MAX_STATEMENT_DEPTH=1, MAX_EXPRESSION_DEPTH=1):
        assert calls_while_comparing(Parts, "statement", 200, native=False) > 200


def test_native_code_from_the_first_round():
    with patch.object(tiers, "HOT_ROUNDS", 1):
        assert calls_while_comparing(NativeLoop, "run", 600) > 300


def test_native_code_for_large_loops_entered_midway():
    with patch.object(tiers, "HOT_ROUNDS", 7), patch.object(translation, "_OPTIMISED_SIZE", 0):
        assert calls_while_comparing(NativeLoop, "run", 300) > 50


def test_the_checker_is_sound():
    """Silence means no mistake, and a mistake that does happen was a finding at that place."""
    outcomes = {"silent": 0, "foreseen": 0}

    @given(inputs())
    @settings(max_examples=800)
    def holds(texts):
        session, evaluator = Session(native=False), Evaluator()
        for text in texts:
            findings = session.machine.check(parse(Source("<test>", text)))
            try:
                _, _, mistake = evaluator.run(text)
            except TooLong:
                reject()
            if mistake:
                assert any(f.span.start <= mistake[1] < f.span.end for f in findings)
            outcomes["foreseen"] += bool(mistake)
            outcomes["silent"] += not findings
            session.run(text)

    holds()
    assert min(outcomes.values()) > 100
