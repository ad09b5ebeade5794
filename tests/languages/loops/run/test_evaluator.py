"""Tests the evaluator against an interpreter that shares no code with it, and its hand-over."""

import sys
from functools import cache
from inspect import CO_GENERATOR
from itertools import count
from random import Random

import pytest
from hypothesis import given, reject, settings

from loops_repl import Session
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.source import Source
from loops_repl.languages.loops.run import compiler, tiers
from loops_repl.languages.loops.run.native import backend
from loops_repl.languages.loops.syntax.parser import parse
from loops_repl.session.console import Recorder
from loops_repl.session.inputs import code_part
from tests.languages.loops.generator import inputs
from tests.languages.loops.run.comparison import assert_agreement, hot_after
from tests.support import output_of
from tests.testing.against import student

LOOPS_PACKAGE = "loops_repl.languages.loops."
COMPILER_MODULES = set(
    "check compiler survey translation arithmetic bounds widths estimates".split()
)


def plain_outcome(plain, text):
    """The (output, value, mistake) of the tests' own interpreter, which keeps its variables."""
    program, plain.output, plain.rounds = parse(Source("<test>", text)), "", 0
    try:
        for statement in program.statements:
            plain.execute(statement, plain.variables)
        return (
            plain.output,
            program.result and plain.evaluate(program.result, plain.variables),
            None,
        )
    except student.Returned as returned:
        return plain.output, returned.args[0], None
    except student.Wrong as mistake:
        return plain.output, None, mistake.args
    except student.TooLong:
        reject()


def test_the_evaluator_is_right_and_the_checker_foresees_each_of_its_errors():
    outcomes = {"silent": 0, "foreseen": 0}

    @given(inputs())
    @settings(max_examples=700)
    def holds(texts):
        session, plain = Session(), student.Evaluator()
        for text in texts:
            output, value, mistake = plain_outcome(plain, text)
            findings = session.machine.check(parse(Source("<test>", text)))
            result = session.run(text)
            error = result.error and (
                "Unbound Variable" if result.error.message.startswith("Unbound") else "type",
                result.error.span.start,
            )
            assert (result.output, repr(result.value), error) == (output, repr(value), mistake)
            variables = {f"{n} = {str(v).lower()};" for n, v in plain.variables.items()}
            assert set(session.machine.save(print).splitlines()) == variables
            if mistake:
                assert any(f.span.start <= mistake[1] < f.span.end for f in findings)
            outcomes["foreseen"] += bool(mistake)
            outcomes["silent"] += not findings

    with hot_after(10**9) as hand_overs:
        holds()
    assert not hand_overs
    assert min(outcomes.values()) > 100


@pytest.mark.parametrize(("rounds", "imported"), [(100, False), (1000, True)])
def test_a_short_run_imports_no_compiler(rounds, imported):
    script = f"""import sys; from loops_repl import Session
Session().run("i = 0; while i <= {rounds} do i = i + 1; if true then {{ print i; }} else i = 0;")
print(any(name.endswith((".compiler", ".lowering", ".inference")) for name in sys.modules))"""
    assert output_of(script) == f"{imported}\n"


@pytest.fixture
def handed_over(monkeypatch):
    """The test of each loop that the evaluator hands over, in order."""
    tests, usual = [], tiers.LoopRun
    monkeypatch.setattr(
        tiers, "LoopRun", lambda loop, *a: tests.append(loop.test.span.text) or usual(loop, *a)
    )
    return tests


def test_an_inner_loop_gets_hot_first_and_the_outer_one_follows_at_its_next_test(handed_over):
    text = """n = 0; i = 0;
        while i <= 4 do { j = 0; while j <= 999 do j = j + 1; n = n + j; i = i + 1; }"""
    assert Session().run(f"{text} n").value == 5000
    assert handed_over == ["j <= 999", "i <= 4"]


@pytest.mark.parametrize(
    ("inner_rounds", "expected"), [(150, ["j <= 149", "i <= 1"]), (50, [])], ids=["long", "short"]
)
def test_the_loop_around_a_long_loop_is_compiled_at_once(
    translated, monkeypatch, inner_rounds, expected
):
    monkeypatch.setattr(tiers, "HOT_ROUNDS", 100)
    text = f"i = 0; j = 0; while i <= 1 do {{ while j <= {inner_rounds - 1} do j = j + 1;"
    with hot_after(2):
        assert Session().run(f"{text} j = j - 3; i = i + 1; }} j").value == inner_rounds - 3
    assert [test for test, _ in translated] == expected


def test_a_loop_is_handed_over_whatever_its_types(handed_over):
    text = """v = 0; t = true; i = 0;
        while i <= 9999 do { t = not t; if t then v = t; else { v = i; late = v; } i = i + 1; }"""
    assert Session().run(f"{text} late").value == 9998
    assert handed_over == ["i <= 9999"]


@pytest.mark.parametrize("command", ["%trace", "%step", "%plot i"])
def test_a_watched_run_stays_in_the_evaluator(handed_over, command):
    with hot_after(1):
        assert Session().run(f"{command}\ni = 0; while i <= 20 do i = i + 1;").error is None
    assert handed_over == []


PRODUCTS = """s = 0; i = 0;
    while i <= 5 do { j = 0; while j <= 9 do j = j + 1; s = s + i * j; i = i + 1; }"""


def test_a_loop_with_an_operator_that_bytecode_lacks_stays_in_the_evaluator(
    handed_over, monkeypatch
):
    monkeypatch.setitem(compiler._OPERATORS, compiler.tree.Binary, {"+", "<="})
    with hot_after(1):
        assert_agreement(Session(), [PRODUCTS])
    assert set(handed_over) == {"j <= 9"}


def test_a_loop_with_an_operator_that_native_code_lacks_stays_in_bytecode(translated, monkeypatch):
    monkeypatch.setattr(backend.NativeBackend, "operators", {"+", "<="})
    monkeypatch.setattr(tiers, "HOT_ROUNDS", 1)
    with hot_after(1):
        assert_agreement(Session(), [PRODUCTS])
    assert {test for test, _ in translated} == {"j <= 9"}


@pytest.mark.parametrize("options", [{}, {"native": False}, {"max_steps": 40}], ids=str)
def test_ctrl_c_at_any_call_keeps_the_variables_and_undoes_the_scope(options, monkeypatch):
    """Interrupts a run at each call in the Loops folder, and so in and between all the tiers."""
    monkeypatch.setattr(tiers, "HOT_ROUNDS", 2)
    monkeypatch.setattr(backend, "compile_assembly", cache(backend.compile_assembly))  # for speed
    program = """while i <= 5 do { i = i + 1; print i;
        { kept = 0; j = 0; while j <= 1 do { { kept = j; } j = j + 1; } } }"""
    part = code_part(Source("<test>", program), "loops")
    ended_at, random = set(), Random()
    for moment in count():
        events, session, console = count(), Session(**options), Recorder()
        session.run("kept = 7; i = 0;")
        random.seed(0)

        def interrupt(frame, event, argument, events=events, moment=moment):
            module = frame.f_globals.get("__name__", "")
            is_ours = module.startswith(LOOPS_PACKAGE) or frame.f_code.co_filename == "<program>"
            if (
                is_ours
                and event in ("call", "c_return")
                and not frame.f_code.co_flags & CO_GENERATOR
            ):
                # The compilers change no variable, and make thousands of calls. Try only some.
                counts = COMPILER_MODULES.isdisjoint(module.split(".")) or random.random() < 0.01
                if counts and next(events) == moment:
                    raise KeyboardInterrupt

        with hot_after(1):
            try:
                sys.setprofile(interrupt)
                session.evaluate(part, console)
                kind = None
            except LanguageError as failure:
                kind = failure.diagnostic.kind
            finally:
                sys.setprofile(None)
        variables = {entry.name: int(entry.value) for entry in session.machine.variables()}
        assert variables.keys() == {"kept", "i"}
        assert variables["kept"] == 7
        assert console.output in ("123456"[: variables["i"]], "123456"[: variables["i"]][:-1])
        if kind != "Interrupted":
            break
        ended_at.add(variables["i"])
    assert len(ended_at) >= 4
