"""Decides when a loop moves from bytecode to the next tier. A `Backend` does the compiling.

A round is one pass through a loop's body. Bytecode runs a budget of rounds, pauses at the head of
a loop, and calls `Accelerator.take_over`. That picks the outermost suitable loop around the pause,
and compiles it once the time lost in bytecode is about the time that compiling takes. A loop whose
numbers outgrow its code is compiled again, and each such version must wait longer than the last.

For example, with `hot_rounds` at 100,000:

    while i <= 5000000 do { total = total + i * i; i = i + 1; }

1. Bytecode pauses after 100,000 rounds. That is the cost of a first version, so the loop is
   compiled, with one 64-bit word for `total`.
2. Near i = 3,000,000 the sum overflows. The compiled code stops early, which counts as 300 lost
   rounds, and bytecode does the addition.
3. `total` no longer fits the code, so bytecode goes on, with budgets of 1, 2, 4, ... rounds.
4. When the lost rounds reach 200,000, a second version is compiled, with two words for `total`.
   It runs to the end of the loop.

Had the overflow been a single large intermediate result, the first version would have resumed
after step 2, and 300 lost rounds would never have paid for a second.
"""

from collections.abc import Callable, Iterable
from typing import Protocol

from loops_repl.languages.loops.check.plan import Loop
from loops_repl.languages.loops.run.points import Nest, Point, after
from loops_repl.languages.loops.run.survey import Survey

_ROUNDS_PER_EARLY_STOP = 300  # bytecode runs about this many in the time of one change of tier
_WORTHWHILE_WORK = 5000  # a compiled run that does less work does not repay the change of tier
# How far a loop's unsuitable rounds may exceed its lost rounds, as a multiple of `hot_rounds`.
# Without this limit, a long spell of very wide numbers would delay compiling for as long again.
_MAX_PENALTY = 4


class Backend(Protocol):
    """Compiles one loop, and runs the latest version on the slots of the running program."""

    max_versions: int  # of one loop
    is_compilable: bool  # false if a new version would be too large to compile
    is_outgrown: bool  # whether `widen` has planned wider numbers than the latest version has

    def supports(self, slots: Iterable[str]) -> bool:
        """Whether some version could hold the current values of these slots."""

    def can_run(self) -> bool:
        """Whether a version exists, and can hold the current values of the loop's slots."""

    def widen(self) -> None:
        """Plans the next version to suit the current values, and updates the two flags above."""

    def compile(self) -> bool:
        """Compiles a new version. Returns False if the compiler does not work."""

    def run(self, point: Point) -> tuple[Point, int]:
        """Runs from the head of a loop. Returns the point where it stopped, and the work done.

        The work of one round is about its loop's `Survey.size`.
        """


class _Candidate:
    """A loop that may be compiled, with the counts that decide when to compile its next version."""

    def __init__(self, loop: Loop, survey: Survey, backend: Backend, hot_rounds: int) -> None:
        self.loop = loop
        self.survey = survey
        self.backend = backend
        self.versions = 0  # compiled so far
        self._hot_rounds = hot_rounds
        self.reset_counts()

    def reset_counts(self) -> None:
        self.bytecode_rounds = 0  # rounds in bytecode that a new version could have run
        self.early_stops = 0  # times that the compiled code stopped before the loop's end
        self.unsuitable_rounds = 0  # rounds in bytecode while `is_suitable` was false

    @property
    def lost_rounds(self) -> int:
        """The time that a new version would have saved, measured in rounds of bytecode."""
        return self.bytecode_rounds + self.early_stops * _ROUNDS_PER_EARLY_STOP

    def count_unsuitable(self, rounds: int) -> None:
        limit = self.lost_rounds + _MAX_PENALTY * self._hot_rounds
        self.unsuitable_rounds = min(self.unsuitable_rounds + rounds, limit)

    def may_compile(self) -> bool:
        return self.backend.is_compilable and self.versions < self.backend.max_versions

    def is_worth_compiling(self) -> bool:
        """Unsuitable rounds count against the loop, since its numbers may be too wide again."""
        cost = self._hot_rounds * (1 + self.versions)
        return self.may_compile() and self.lost_rounds - self.unsuitable_rounds >= cost

    def is_suitable(self) -> bool:
        """Whether the latest version, or a future one, could run with the current values."""
        if self.may_compile():
            return self.backend.supports(self.survey.slots)
        return self.backend.can_run()


class Accelerator:
    """Serves one run of one hot loop. The compiled code is freed with this object."""

    def __init__(
        self, nest: Nest, new_backend: Callable[[Loop, Survey], Backend], hot_rounds: int
    ) -> None:
        self._nest = nest
        self._new_backend = new_backend
        self._hot_rounds = hot_rounds  # the cost of a loop's first version, in rounds of bytecode
        self._candidates: dict[int, _Candidate] = {}  # by the identity of a Loop

    def take_over(self, point: Point, rounds_run: int) -> tuple[Point, int]:
        """Runs compiled code if it can, after bytecode has paused at the head of a loop.

        Returns the point from which bytecode continues, and its next budget of rounds. A budget
        of 0 means "do not pause again": the compiler does not work, or no loop can use it.
        """
        # The budget doubles, then starts again at 1. A fixed budget could match the period of the
        # loops, and so always pause at a point where no compiled code can run.
        next_budget = 2 * rounds_run if rounds_run < self._hot_rounds else 1
        candidate = self._choose(point, rounds_run)
        if candidate is None:
            gives_up = rounds_run >= self._hot_rounds and all(
                map(self._is_never_suitable, self._nest.survey.loops)
            )
            return point, 0 if gives_up else next_budget
        backend = candidate.backend
        if candidate.is_worth_compiling() and (backend.is_outgrown or not backend.can_run()):
            backend.widen()
            if backend.is_compilable:
                if not backend.compile():
                    return point, 0
                candidate.versions += 1
                candidate.reset_counts()
        if not backend.can_run():
            return point, next_budget
        point, work = backend.run(point)
        if point != after(candidate.loop):  # an overflow, a failing check or a `return`
            self._count_early_stop(candidate)
        # After a worthwhile run, return to the compiled code as soon as possible.
        return point, 1 if work >= _WORTHWHILE_WORK else next_budget

    def _choose(self, point: Point, rounds_run: int) -> _Candidate | None:
        """The outermost suitable loop around the point. Counts the rounds for each loop tried."""
        for candidate in map(self._candidate, self._nest.loops_around(point)):
            if candidate.is_suitable():
                candidate.bytecode_rounds += rounds_run
                return candidate
            candidate.count_unsuitable(rounds_run)
        return None

    def _count_early_stop(self, candidate: _Candidate) -> None:
        candidate.early_stops += 1
        if candidate.is_worth_compiling():
            candidate.backend.widen()  # now, while the slots hold the values that overflowed
            if not candidate.backend.is_outgrown:  # wider numbers would not help
                candidate.reset_counts()

    def _is_never_suitable(self, loop: Loop) -> bool:
        """Whether the loop can have no code, or reads a too wide value that never changes."""
        candidate = self._candidate(loop)
        if not (candidate.may_compile() or candidate.versions):
            return True
        unchanging = candidate.survey.slots.keys() - self._nest.survey.stored
        return not candidate.backend.supports(unchanging)

    def _candidate(self, loop: Loop) -> _Candidate:
        if id(loop) not in self._candidates:
            survey = Survey(loop)
            backend = self._new_backend(loop, survey)
            self._candidates[id(loop)] = _Candidate(loop, survey, backend, self._hot_rounds)
        return self._candidates[id(loop)]
