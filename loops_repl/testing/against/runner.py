"""Runs a sample in both interpreters."""

import statistics

from loops_repl.testing.against.comparison import Comparison, compare
from loops_repl.testing.against.interpreter import TheirInterpreter
from loops_repl.testing.against.samples import Sample
from loops_repl.testing.cases.runs import RunRequest
from loops_repl.testing.grading.pool import Pool

_GENEROUS_SECONDS = 60


class Runner:
    def __init__(self, interpreter: TheirInterpreter, seconds: float, pool: Pool) -> None:
        self.interpreter, self.seconds, self.pool = interpreter, seconds, pool
        self._times: list[float] = []  # the seconds of each of their runs that did not hang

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
        theirs = self.interpreter.run(sample, seconds, len(ours.output))
        if not theirs.hangs:
            self._times.append(theirs.seconds)
        return compare(sample, ours, theirs)
