"""Runs a sample in both interpreters."""

import statistics

from loops_repl.core.source import Source
from loops_repl.testing.against.comparison import Comparison, compare
from loops_repl.testing.against.habits import Habits
from loops_repl.testing.against.interpreter import TheirInterpreter, TheirRun
from loops_repl.testing.against.samples import Sample
from loops_repl.testing.cases.expectations import right_run
from loops_repl.testing.cases.runs import Run, RunRequest
from loops_repl.testing.grading.pool import Pool

_GENEROUS_SECONDS = 60


class Runner:
    def __init__(self, interpreter: TheirInterpreter, seconds: float, pool: Pool) -> None:
        self.interpreter, self.seconds, self.pool = interpreter, seconds, pool
        self._times: list[float] = []  # the seconds of each of their runs that did not hang
        self._habits = Habits(self._run_loops)

    def short_limit(self, expected: float = 0) -> float:
        """A time limit for when many runs may hang, and waiting for each would take minutes.

        It is about four times the interpreter's usual time, or the `expected` time if longer.
        """
        usual = statistics.median(self._times) if self._times else 0
        return min(0.25 + 4 * max(usual, expected), self.seconds)

    def compare(
        self, sample: Sample, seconds: float | None = None, is_known_to_end: bool = False
    ) -> Comparison:
        """`seconds` replaces the user's time limit.

        If the program `is_known_to_end`, ours gets a generous time limit, so that a busy machine
        cannot cause a false difference.
        """
        seconds = seconds or self.seconds
        our_seconds = _GENEROUS_SECONDS if is_known_to_end else seconds
        ours = self.pool.run(RunRequest(sample.source, our_seconds, stdin=sample.stdin))
        if sample.is_on_disk:  # a shrunk program's comments no longer describe it
            ours = right_run(sample.source, ours)
        return self.compare_with(ours, sample, seconds)

    def compare_with(self, ours: Run, sample: Sample, seconds: float) -> Comparison:
        theirs = self.interpreter.run(sample, seconds, len(ours.output))
        if not theirs.hangs:
            self._times.append(theirs.seconds)
        return compare(sample, ours, theirs, self._habits)

    def _run_loops(self, text: str) -> TheirRun:
        return self.interpreter.run(Sample(Source("program.loops", text, "file")), self.seconds, 0)
