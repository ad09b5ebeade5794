"""Deciding when, and for which loop, native code takes over from bytecode."""

from collections.abc import Iterable

from loops_repl.core.run.output import Output
from loops_repl.languages.loops.check.plan import Loop
from loops_repl.languages.loops.run.chunks import Chunk, Point, after
from loops_repl.languages.loops.run.native.jit import compile_assembly
from loops_repl.languages.loops.run.native.loop import NativeLoop
from loops_repl.languages.loops.run.native.translation import Translation
from loops_repl.languages.loops.run.native.widths import MAX_WORDS, Widths, words_in
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Slots

# Past any of these an inner loop is compiled instead, to bound LLVM's time and memory.
_MAX_SIZE, _MAX_EXTRA_WORK, _MAX_VERSIONS = 20_000, 5000, 8
_WORTHWHILE_FUEL = 5000  # less work than this does not repay the change of tier
_ROUNDS_PER_STOP = 300  # bytecode could run about so many in the time that a change of tier takes
_MOST_DEBT = 4  # in waits: how long a loop is distrusted after its numbers were too wide


class _Candidate:
    """A loop that may be compiled, and compiled again when its numbers outgrow the code."""

    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.survey = Survey([loop])
        self.widths = Widths(self.survey)
        self.code: NativeLoop | None = None
        self.is_outgrown = False  # the widths have been raised since that was compiled
        fits = self.survey.size <= _MAX_SIZE and self.survey.constant_bits < 64 * MAX_WORDS
        self.versions_left = _MAX_VERSIONS if fits else 0
        self.rounds = 0  # that a new version would have saved, less those it could not have run

    def can_run(self, slots: Slots) -> bool:
        return self.code is not None and self.code.holds(slots)

    def is_suitable(self, slots: Slots) -> bool:
        if not self.versions_left:
            return self.can_run(slots)
        return not _too_wide(self.survey.slots, slots)

    def widen(self, slots: Slots) -> None:
        if self.widths.widen(slots, has_overflowed=self.code is not None):
            self.is_outgrown = True
            if self.widths.extra_work(self.survey) > _MAX_EXTRA_WORK:
                self.versions_left = 0


class Accelerator:
    """Serves one run of one chunk, and its compiled code is freed with it."""

    def __init__(self, chunk: Chunk, slots: Slots, output: Output, hot_rounds: int) -> None:
        self._chunk = chunk
        self._slots = slots
        self._output = output
        self._hot_rounds = hot_rounds
        self._candidates: dict[int, _Candidate] = {}  # by the identity of a Loop

    def take_over(self, point: Point, rounds: int) -> tuple[Point, int]:
        """Bytecode has run `rounds` more rounds, and is at the head of a loop.

        Gives the point for it to go on from, and the rounds after which to ask again: 0 for
        never, if LLVM does not work or no loop can use it.
        """
        # The wait doubles and starts over. A fixed one could keep time with the loops, and always
        # end at the same useless point.
        later = 2 * rounds if rounds < self._hot_rounds else 1
        slots = self._slots
        for chosen in map(self._candidate, self._chunk.loops_around(point)):
            if chosen.is_suitable(slots):
                break
            chosen.rounds = max(chosen.rounds - rounds, -_MOST_DEBT * self._hot_rounds)
        else:
            is_over = rounds >= self._hot_rounds and all(
                map(self._is_hopeless, self._chunk.survey.loops)
            )
            return point, 0 if is_over else later
        chosen.rounds += rounds
        if self._is_due(chosen) and (chosen.is_outgrown or not chosen.can_run(slots)):
            chosen.widen(slots)
            if chosen.versions_left and not self._compile(chosen):
                return point, 0
        if not (chosen.code and chosen.can_run(slots)):
            return point, later
        point, fuel = chosen.code.run(point, slots, self._output)
        if point != after(chosen.loop):  # an overflow, or else the end of the run
            chosen.rounds += _ROUNDS_PER_STOP
            if self._is_due(chosen):
                chosen.widen(slots)
                chosen.rounds *= chosen.is_outgrown  # if no width would help, start again
        return point, 1 if fuel >= _WORTHWHILE_FUEL else later

    def _is_due(self, candidate: _Candidate) -> bool:
        """Whether the time lost for want of a new version is about what making one would take."""
        versions = _MAX_VERSIONS - candidate.versions_left
        wait = self._hot_rounds * (1 + versions)
        return candidate.versions_left > 0 and candidate.rounds >= wait

    def _is_hopeless(self, loop: Loop) -> bool:
        candidate = self._candidate(loop)
        unchanging = candidate.survey.slots.keys() - self._chunk.survey.stored
        return not (candidate.versions_left or candidate.code) or _too_wide(unchanging, self._slots)

    def _compile(self, candidate: _Candidate) -> bool:
        translation = Translation(candidate.loop, candidate.survey, candidate.widths)
        if (code := compile_assembly(translation.assembly, translation.is_optimised)) is None:
            return False
        candidate.code, candidate.is_outgrown = NativeLoop(translation, code), False
        candidate.versions_left -= 1
        candidate.rounds = 0
        return True

    def _candidate(self, loop: Loop) -> _Candidate:
        if id(loop) not in self._candidates:
            self._candidates[id(loop)] = _Candidate(loop)
        return self._candidates[id(loop)]


def _too_wide(names: Iterable[str], slots: Slots) -> bool:
    return any(words_in(slots[slot] or 0) > MAX_WORDS for slot in names)
