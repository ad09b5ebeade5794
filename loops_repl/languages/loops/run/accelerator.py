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

from abc import ABC, abstractmethod
from collections.abc import Iterable
from collections.abc import Set as AbstractSet
from typing import Protocol

from loops_repl.core.run.output import Output
from loops_repl.languages.loops.check.plan import Loop
from loops_repl.languages.loops.run.points import Nest, Point, after
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Slots

_MAX_SIZE = 20_000  # of a loop, as `Survey.size` counts it. This bounds the time to compile
_ROUNDS_PER_EARLY_STOP = 300  # bytecode runs about this many in the time of one change of tier
_WORTHWHILE_WORK = 5000  # a compiled run that does less work does not repay the change of tier
# Each round in which a loop's numbers are too wide to compile delays compiling by one round. The
# total delay is at most this multiple of `hot_rounds`, so a loop whose numbers shrink is compiled.
_MAX_PENALTY = 4


class Code(Protocol):
    """One compiled version of a loop."""

    def can_hold(self, slots: Slots) -> bool:
        """Whether the current value of every variable fits its width in this code."""

    def run(self, point: Point, slots: Slots, output: Output) -> tuple[Point, int]:
        """Runs from the head of a loop. Returns the point where it stopped, and the work done.

        The work of one round is about its loop's `Survey.size`.
        """


class Backend(ABC):
    """Compiles one loop, in ever wider versions."""

    max_versions: int
    max_bits: int  # of a number in any version
    operators: AbstractSet[str]  # a loop with any other operator stays in bytecode

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.is_compilable = (  # if not, the loop's inner loops are tried instead
            survey.operators <= self.operators
            and survey.size <= _MAX_SIZE
            and survey.constant_bits <= self.max_bits
        )

    @abstractmethod
    def widen(self, slots: Slots, versions: int) -> bool:
        """Plans the next version to suit the current values. Returns whether any width changed."""

    @abstractmethod
    def compile(self) -> Code | None:
        """Returns None if the compiler does not work."""


class _Candidate:
    """A loop that may be compiled, with the counts that decide when to compile its next version."""

    def __init__(self, backend: Backend, slots: Slots, hot_rounds: int) -> None:
        self.backend = backend
        self.code: Code | None = None  # the latest version
        self.versions = 0  # compiled so far
        self.is_outgrown = False  # whether wider numbers are planned than the latest version has
        self._slots = slots
        self._hot_rounds = hot_rounds
        self.reset_counts()

    def reset_counts(self) -> None:
        self.bytecode_rounds = 0  # rounds in bytecode that a new version could have run
        self.early_stops = 0  # times that the compiled code stopped before the loop's end
        self.too_wide_rounds = 0  # rounds in bytecode that no version could have run

    @property
    def lost_rounds(self) -> int:
        """The time that a new version would have saved, measured in rounds of bytecode."""
        return self.bytecode_rounds + self.early_stops * _ROUNDS_PER_EARLY_STOP

    def count_too_wide(self, rounds: int) -> None:
        limit = self.lost_rounds + _MAX_PENALTY * self._hot_rounds
        self.too_wide_rounds = min(self.too_wide_rounds + rounds, limit)

    def may_compile(self) -> bool:
        return self.backend.is_compilable and self.versions < self.backend.max_versions

    def is_worth_compiling(self) -> bool:
        """Rounds with too wide numbers count against the loop, as such numbers may come back."""
        cost = self._hot_rounds * (1 + self.versions)
        return self.may_compile() and self.lost_rounds - self.too_wide_rounds >= cost

    def is_suitable(self) -> bool:
        """Whether the latest version, or a future one, could run with the current values."""
        return self.supports(self.backend.survey.slots) if self.may_compile() else self.can_run()

    def supports(self, slots: Iterable[str]) -> bool:
        """Whether some version could hold the current values of these slots."""
        return all((self._slots[slot] or 0).bit_length() <= self.backend.max_bits for slot in slots)

    def can_run(self) -> bool:
        return self.code is not None and self.code.can_hold(self._slots)

    def widen(self) -> None:
        self.is_outgrown |= self.backend.widen(self._slots, self.versions)


class Accelerator:
    """Serves one run of one hot loop. The compiled code is freed with this object."""

    def __init__(
        self, nest: Nest, slots: Slots, output: Output, backend: type[Backend], hot_rounds: int
    ) -> None:
        self._nest = nest
        self._slots = slots
        self._output = output
        self._backend = backend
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
        if candidate.is_worth_compiling() and (candidate.is_outgrown or not candidate.can_run()):
            candidate.widen()
            if candidate.backend.is_compilable:
                if (code := candidate.backend.compile()) is None:
                    return point, 0
                candidate.code, candidate.is_outgrown = code, False
                candidate.versions += 1
                candidate.reset_counts()
        if candidate.code is None or not candidate.can_run():
            return point, next_budget
        point, work = candidate.code.run(point, self._slots, self._output)
        if point != after(candidate.backend.survey.loop):  # an overflow, a fault or a `return`
            self._count_early_stop(candidate)
        # After a worthwhile run, return to the compiled code as soon as possible.
        return point, 1 if work >= _WORTHWHILE_WORK else next_budget

    def _choose(self, point: Point, rounds_run: int) -> _Candidate | None:
        """The outermost suitable loop around the point. Counts the rounds for each loop tried."""
        for candidate in map(self._candidate, self._nest.position(point).loops):
            if candidate.is_suitable():
                candidate.bytecode_rounds += rounds_run
                return candidate
            candidate.count_too_wide(rounds_run)
        return None

    def _count_early_stop(self, candidate: _Candidate) -> None:
        candidate.early_stops += 1
        if candidate.is_worth_compiling():
            candidate.widen()  # now, while the slots hold the values that overflowed
            if not candidate.is_outgrown:  # wider numbers would not help
                candidate.reset_counts()

    def _is_never_suitable(self, loop: Loop) -> bool:
        """Whether the loop can have no code, or reads a too wide value that never changes."""
        candidate = self._candidate(loop)
        if not (candidate.may_compile() or candidate.versions):
            return True
        unchanging = candidate.backend.survey.slots.keys() - self._nest.survey.stored
        return not candidate.supports(unchanging)

    def _candidate(self, loop: Loop) -> _Candidate:
        if id(loop) not in self._candidates:
            backend = self._backend(Survey(loop))
            self._candidates[id(loop)] = _Candidate(backend, self._slots, self._hot_rounds)
        return self._candidates[id(loop)]
