"""The accelerator's backend for a browser."""

from loops_repl.languages.loops.run.accelerator import Backend
from loops_repl.languages.loops.run.javascript.loop import JavaScriptLoop, compile_loop, max_bits
from loops_repl.languages.loops.run.javascript.translation import OPERATORS, Translation
from loops_repl.languages.loops.run.javascript.widths import Widths
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Slots


class JavaScriptBackend(Backend):
    max_versions = 24  # more than for native code, as there are more widths and each costs less
    operators = OPERATORS

    def __init__(self, survey: Survey) -> None:
        self.max_bits = max_bits()
        super().__init__(survey)
        self._widths = Widths(survey, self.max_bits)

    def widen(self, slots: Slots, versions: int) -> bool:
        return self._widths.widen(slots, versions)

    def compile(self) -> JavaScriptLoop | None:
        return compile_loop(Translation(self.survey, self._widths))
