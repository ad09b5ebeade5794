"""The accelerator's backend for LLVM. `accelerator.Backend` documents the methods."""

from collections.abc import Iterable

from loops_repl.core.run.output import Output
from loops_repl.languages.loops.check.plan import Loop
from loops_repl.languages.loops.run.native.jit import compile_assembly
from loops_repl.languages.loops.run.native.loop import NativeLoop
from loops_repl.languages.loops.run.native.translation import OPERATORS, Translation
from loops_repl.languages.loops.run.native.widths import MAX_WORDS, Widths, words_in
from loops_repl.languages.loops.run.points import Point
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Slots

# These bound LLVM's time and memory. If a loop exceeds either, its inner loops are tried instead.
_MAX_SIZE, _MAX_EXTRA_WORK = 20_000, 5000


class NativeBackend:
    max_versions = 8

    def __init__(self, slots: Slots, output: Output, loop: Loop, survey: Survey) -> None:
        self.is_compilable = (
            survey.operators <= OPERATORS
            and survey.size <= _MAX_SIZE
            and survey.constant_bits < 64 * MAX_WORDS
        )
        self.is_outgrown = False
        self._slots = slots
        self._output = output
        self._loop = loop
        self._survey = survey
        self._widths = Widths(survey)
        self._code: NativeLoop | None = None

    def supports(self, slots: Iterable[str]) -> bool:
        return all(words_in(self._slots[slot] or 0) <= MAX_WORDS for slot in slots)

    def can_run(self) -> bool:
        return self._code is not None and self._code.can_hold(self._slots)

    def widen(self) -> None:
        if self._widths.widen(self._slots, has_overflowed=self._code is not None):
            self.is_outgrown = True
            if self._widths.extra_work(self._survey) > _MAX_EXTRA_WORK:
                self.is_compilable = False

    def compile(self) -> bool:
        translation = Translation(self._loop, self._survey, self._widths)
        if (code := compile_assembly(translation.assembly, translation.is_optimised)) is None:
            return False
        self._code, self.is_outgrown = NativeLoop(translation, code), False
        return True

    def run(self, point: Point) -> tuple[Point, int]:
        assert self._code is not None
        return self._code.run(point, self._slots, self._output)
