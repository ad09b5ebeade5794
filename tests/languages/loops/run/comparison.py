"""Compares compiled code with the evaluator. It runs in a browser too, so it needs no pytest."""

from collections import Counter
from contextlib import contextmanager

from loops_repl import Session
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.source import Source
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.loops.run import hot_loops, tiers
from loops_repl.languages.loops.syntax import tree
from loops_repl.session.console import Recorder
from loops_repl.session.inputs import code_part


class TooLong(BaseException):
    """Abandons a test's program whose numbers grow too much."""


class Watching(Hooks):
    """Keeps a run in the evaluator, as any subclass of Hooks does."""

    reducing = True

    def reduced(self, span, value):
        if isinstance(value, int) and value.bit_length() > 12_000:
            raise TooLong


def outcome(session, text, hooks=None):
    """The output, the value or the error with its place, and the variables after one input."""
    console, part = Recorder(), code_part(Source("<test>", text), "loops")
    try:
        with deep_recursion():
            ending = repr(session.evaluate(part, console, hooks))
    except LanguageError as failure:
        error = failure.diagnostic
        ending = error.kind, error.message, error.span.start, error.span.end
    return console.output, ending, session.machine.save(print)


def assert_agreement(session, texts):
    """Asserts that the evaluator alone has the same outcome after each input. May raise TooLong."""
    reference = Session()
    for text in texts:
        expected = outcome(reference, text, Watching(session.max_steps))
        found = outcome(session, text)
        assert found == expected, f"{text}\ngave {found}\nbut should give {expected}"


@contextmanager
def hot_after(rounds):
    """Hands loops over after so many rounds. Counts the hand-overs, by what surrounds the loop."""
    counts, programs = Counter(), {}
    usual = hot_loops.rounds_until_hot, tiers.LoopRun

    def loop_run(loop, environment, context):
        source = loop.span.source
        if source not in programs:
            programs[source] = code_part(source, "loops").tree
        around = {
            type(node)
            for node in walk(programs[source])
            if node.span.start < loop.span.start < node.span.end
        }
        counts["anywhere"] += 1
        counts["in a scope"] += environment.outer is not None
        counts["in a branch"] += tree.If in around
        counts["in a loop"] += tree.While in around
        return usual[1](loop, environment, context)

    hot_loops.rounds_until_hot, tiers.LoopRun = lambda loop, is_first: rounds, loop_run
    try:
        yield counts
    finally:
        hot_loops.rounds_until_hot, tiers.LoopRun = usual
