"""The accelerator's backend for a browser. `accelerator.Backend` documents the methods."""

from collections.abc import Iterable

from loops_repl.core.run.output import Output
from loops_repl.languages.loops.check.plan import Loop
from loops_repl.languages.loops.run.javascript.loop import JavaScriptLoop, compile_loop, max_bits
from loops_repl.languages.loops.run.javascript.translation import OPERATORS, Translation
from loops_repl.languages.loops.run.javascript.widths import Widths
from loops_repl.languages.loops.run.points import Point
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Slots

_MAX_SIZE = 20_000  # if a loop is larger, its inner loops are tried instead


class JavaScriptBackend:
    max_versions = 24  # more than for native code, as there are more widths and each costs less

    def __init__(self, slots: Slots, output: Output, loop: Loop, survey: Survey) -> None:
        self.is_compilable = (
            survey.operators <= OPERATORS
            and survey.size <= _MAX_SIZE
            and survey.constant_bits <= max_bits()
        )
        self.is_outgrown = False
        self._slots = slots
        self._output = output
        self._loop = loop
        self._survey = survey
        self._widths = Widths(survey, max_bits())
        self._versions = 0
        self._code: JavaScriptLoop | None = None

    def supports(self, slots: Iterable[str]) -> bool:
        return all((self._slots[slot] or 0).bit_length() <= max_bits() for slot in slots)

    def can_run(self) -> bool:
        return self._code is not None and self._code.can_hold(self._slots)

    def widen(self) -> None:
        self.is_outgrown |= self._widths.widen(self._slots, self._versions)

    def compile(self) -> bool:
        if (code := compile_loop(Translation(self._loop, self._survey, self._widths))) is None:
            return False
        self._code, self.is_outgrown = code, False
        self._versions += 1
        return True

    def run(self, point: Point) -> tuple[Point, int]:
        assert self._code is not None
        return self._code.run(point, self._slots, self._output)
