"""The accelerator's backend for LLVM."""

from loops_repl.languages.loops.run.accelerator import Backend
from loops_repl.languages.loops.run.native.jit import compile_assembly
from loops_repl.languages.loops.run.native.loop import NativeLoop
from loops_repl.languages.loops.run.native.translation import OPERATORS, Translation
from loops_repl.languages.loops.run.native.widths import MAX_WORDS, Widths
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Slots

_MAX_EXTRA_WORK = 5000  # bounds LLVM's time and memory


class NativeBackend(Backend):
    max_versions, max_bits, operators = 8, 64 * MAX_WORDS - 1, OPERATORS

    def __init__(self, survey: Survey) -> None:
        super().__init__(survey)
        self._widths = Widths(survey)

    def widen(self, slots: Slots, versions: int) -> bool:
        has_changed = self._widths.widen(slots, has_overflowed=versions > 0)
        if has_changed and self._widths.extra_work(self.survey) > _MAX_EXTRA_WORK:
            self.is_compilable = False
        return has_changed

    def compile(self) -> NativeLoop | None:
        translation = Translation(self.survey, self._widths)
        code = compile_assembly(translation.assembly, translation.is_optimised)
        return NativeLoop(translation, code) if code else None
