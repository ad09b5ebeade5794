"""The compiler against the plain evaluator, on random well-typed programs."""

import pytest

from loops_repl.core.run.hooks import Hooks
from tests.languages.cool.evaluator import TooLong, evaluate
from tests.languages.cool.support import STDIN, emit_type, random_program, run_file
from tests.sweeps import swept


class SnapshotHooks(Hooks):
    """Counts events, and takes a snapshot at every seventh step."""

    watching = True
    events = 0

    def done(self, span, event, look, test=None):
        self.events += 1
        if self.steps % 7 == 0:
            assert look().frames


def watched(session, console, part):
    hooks = SnapshotHooks()
    answer = session.evaluate(part, console, hooks)
    assert hooks.events
    return answer


def samples(seeds):
    """Yields (seed, program, expected output), skipping programs that run too long."""
    skipped = 0
    for seed in seeds:
        text = random_program(seed)
        try:
            yield seed, text, evaluate(text, STDIN)
        except TooLong:
            skipped += 1
    assert skipped < len(seeds) / 2


@pytest.mark.parametrize("first", [0, swept(100), swept(200)])
def test_compiled_code_prints_what_the_evaluator_prints(first):
    endings = set()
    for seed, text, expected in samples(range(first, first + 100)):
        assert run_file(text, STDIN)[0] == expected, f"seed {seed}:\n{text}"
        endings.add(expected.partition("Exception: ")[2])
    assert {"", "stack overflow\n", "division by zero\n"} <= endings


@pytest.mark.parametrize("way", [{"max_steps": 10**9}, {"action": watched}], ids=["count", "watch"])
def test_hooks_change_nothing(way):
    for seed, text, expected in samples(range(1000, 1030)):
        assert run_file(text, STDIN, **way)[0] == expected, f"seed {seed}:\n{text}"


def test_typed_files_run_as_their_sources_do():
    for seed, text, expected in samples(range(2000, 2030)):
        assert run_file(emit_type(text), STDIN, "test.cl-type")[0] == expected, f"seed {seed}"
