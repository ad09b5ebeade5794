"""Random programs agree with the plain evaluator, and arbitrary text never crashes a session."""

import re
from random import Random

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from loops_repl import Session
from loops_repl.languages.miniool.syntax.parser import parse
from loops_repl.languages.miniool.vocabulary import VOCABULARY
from loops_repl.session.commands.completion import complete
from loops_repl.session.commands.inspection import inspect
from loops_repl.session.readiness import first_finding
from tests.languages.miniool.evaluator import TooLong, evaluate
from tests.languages.miniool.generator import ENDING, Generator
from tests.languages.miniool.support import names, run
from tests.sweeps import given_many

programs = st.integers(0, 2**32).map(lambda seed: Generator(Random(seed)).program())
WORDS = [
    *VOCABULARY.keywords,
    *VOCABULARY.constants,
    *"a f o 0 1 ( ) { } ; , : . = == < + - * / % ||| || != += ++ -- ! 1.5 # for return".split(),
    "\n",
    "",
]


def expected(text):
    try:
        return evaluate(text)
    except TooLong:
        assume(False)


def outcome(result):
    assert result.error is None or result.error.kind == "EvalError", str(result.error)
    return result.output, result.error and result.error.span.end


@given_many(250, programs)
def test_compiled_code_agrees_with_the_evaluator(program):
    text = f"{program}\n{ENDING}"
    right = expected(text)
    assert outcome(run(text)) == right
    assert outcome(run(text, max_steps=10**6)) == right


@given_many(100, programs)
def test_a_side_of_parallel_alone_runs_as_it_would_in_sequence(program):
    text = f"{{ {program}\n{ENDING} }}"
    right = expected(text)
    assert outcome(run(f"{text} ||| skip", seed=0)) == right


def test_the_checker_foresees_every_undeclared_name():
    foreseen = []

    @settings(max_examples=150)
    @given(programs)
    def holds(program):
        expected(program)
        error = run(program).error
        if error and "Undeclared" in error.message:
            findings = Session("miniool").machine.check(parse(error.span.source))
            assert error.span in [finding.span for finding in findings]
            foreseen.append(error)

    holds()
    assert len(foreseen) > 3


@given_many(200, programs)
def test_a_saved_session_behaves_as_the_original(program):
    text = f"{program}\n{ENDING}"
    assume(expected(text)[1] is None)
    original, copy = Session("miniool"), Session("miniool")
    original.run(program)
    assert copy.run(original.machine.save(print)) == ("", None, None)
    assert names(copy) == names(original)
    assert copy.run(ENDING) == original.run(ENDING)


def assert_no_crash(text):
    session = Session("miniool", max_steps=300, seed=0)
    error = session.run(text).error
    if error:
        assert error.kind in ("SyntaxError", "EvalError", "LimitError")
        assert str(error).startswith("<input 1>:")
    first_finding(session, text)
    complete(session, text + ".", len(text) + 1)
    inspect(session, text, len(text) // 2)


@given_many(500, st.text() | st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join))
def test_any_text_gives_a_result_or_our_own_error(text):
    assert_no_crash(text)


@given_many(300, programs, st.lists(st.tuples(st.integers(0), st.sampled_from(WORDS)), max_size=3))
def test_a_damaged_program_gives_a_result_or_our_own_error(program, edits):
    words = re.findall(r"\w+|[<>=]=|\n|\S", program)
    for position, word in edits:
        words[position % len(words)] = word
    assert_no_crash(" ".join(words))
