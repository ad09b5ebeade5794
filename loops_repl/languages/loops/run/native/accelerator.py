"""Deciding when, and for which loop, native code takes over from bytecode."""

from collections import Counter

from loops_repl.core.run.output import Output
from loops_repl.languages.loops.check.plan import Loop
from loops_repl.languages.loops.run.chunks import Chunk, Point, Survey
from loops_repl.languages.loops.run.native.jit import compile_assembly
from loops_repl.languages.loops.run.native.loop import NativeLoop
from loops_repl.languages.loops.run.native.translation import WORD, Translation
from loops_repl.languages.loops.values import Slots

_MAX_SIZE = 20_000  # past this an inner loop is compiled instead, to bound LLVM's time and memory
_WORTHWHILE_FUEL = 5000  # less work than this does not repay the change of tier


class Accelerator:
    """Serves one run of one chunk, and its compiled code is freed with it."""

    def __init__(self, chunk: Chunk, slots: Slots, output: Output, hot_rounds: int) -> None:
        self._chunk = chunk
        self._slots = slots
        self._output = output
        self._hot_rounds = hot_rounds
        # These three are by the identity of a Loop.
        self._surveys: dict[int, Survey] = {}
        self._rounds: Counter[int] = Counter()
        self._compiled: dict[int, NativeLoop] = {}

    def take_over(self, point: Point, rounds: int) -> tuple[Point, int]:
        """Bytecode has run `rounds` more rounds, and is at the head of a loop.

        Gives the point for it to go on from, and the rounds after which to ask again: 0 for
        never, if there is no LLVM.
        """
        # The wait doubles and starts over. A fixed one could keep time with the loops, and always
        # end at the same useless point.
        later = 2 * rounds if rounds < self._hot_rounds else 1
        loop = next(filter(self._is_suitable, self._chunk.loops_around(point)), None)
        if loop is None:
            return point, later
        key = id(loop)
        if key not in self._compiled:
            self._rounds[key] += rounds
            if self._rounds[key] < self._hot_rounds:
                return point, later
            translation = Translation(loop, self._surveys[key])
            if (code := compile_assembly(translation.assembly, translation.is_optimised)) is None:
                return point, 0
            self._compiled[key] = NativeLoop(translation, code)
        point, fuel = self._compiled[key].run(point, self._slots, self._output)
        return point, 1 if fuel >= _WORTHWHILE_FUEL else later

    def _is_suitable(self, loop: Loop) -> bool:
        """Whether the loop is small enough, and all its variables fit in machine words just now."""
        if id(loop) not in self._surveys:
            self._surveys[id(loop)] = Survey([loop])
        survey = self._surveys[id(loop)]
        values = (self._slots[slot] or 0 for slot in survey.slots)
        return survey.size <= _MAX_SIZE and all(WORD.start <= v < WORD.stop for v in values)
