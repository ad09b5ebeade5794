"""Runs a plan: as bytecode at first, and as native code where a loop proves hot.

Both tiers keep their state in the slots and can stop at a point. Native code stops before any
instruction that it cannot do exactly, such as an overflow or a failing check, and bytecode does
that one. So every error and every large number comes from the one bytecode compiler.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

from loops_repl.core.language import Context
from loops_repl.core.run import integers
from loops_repl.languages.loops.run import runtime
from loops_repl.languages.loops.run.chunks import Chunk, Point, before
from loops_repl.languages.loops.run.compiler import Style, compile_instructions
from loops_repl.languages.loops.values import Slots

if TYPE_CHECKING:
    from loops_repl.languages.loops.run.native.accelerator import Accelerator

HOT_ROUNDS = 100_000  # rounds of a chunk's loops before LLVM is worth importing
# gmpy2 ends the process when memory runs out, so it may hold only this many numbers, of up to 1 MB.
_MAX_GMP_NUMBERS = 300


class ChunkRun:
    def __init__(self, chunk: Chunk, slots: Slots, context: Context) -> None:
        self._chunk = chunk
        self._slots = slots
        self._context = context
        for slot in chunk.survey.slots:
            slots.setdefault(slot)
        numbers = len(slots) + chunk.survey.most_waiting
        self._enlarge = integers.accelerated if numbers <= _MAX_GMP_NUMBERS else int
        self._helpers = runtime.helpers(slots, context, self._enlarge)
        self._compiled: dict[tuple[Point, bool, bool], Callable[[int], None]] = {}
        self._accelerator: Accelerator | None = None

    def run(self) -> None:
        """Raises runtime.Finished with a result, or runtime.Fault."""
        point = before(self._chunk.instructions[0])
        patience = HOT_ROUNDS if self._context.native else 0
        while True:
            try:
                return self._bytecode(point, may_pause=patience > 0)(patience)
            except runtime.Paused as pause:
                point = pause.point
            if not point[1]:  # the head of a loop
                point, patience = self._native().take_over(point, patience)

    def _bytecode(self, point: Point, may_pause: bool) -> Callable[[int], None]:
        chunk, survey = self._chunk, self._chunk.survey
        # Hooks look at the slots themselves, so their runs use no locals and no native code.
        is_fast = bool(survey.loops) and not self._context.hooks
        wary = max(self._prepare_large_numbers(), survey.constant_bits) > runtime.HUGE_BITS
        key = point, may_pause, wary
        if key not in self._compiled:
            style = Style(tuple(survey.slots) if is_fast else (), is_fast and may_pause, wary)
            instructions = (
                chunk.instructions
                if point == before(chunk.instructions[0])
                else chunk.remainder(point)
            )
            self._compiled[key] = compile_instructions(instructions, style, self._helpers)
        return self._compiled[key]

    def _prepare_large_numbers(self) -> int:
        """Gives large numbers their best type, and returns the bits of the largest."""
        largest = 0
        for slot in self._chunk.survey.slots:
            value = self._slots[slot]
            if value is not None and (bits := value.bit_length()) > integers.LARGE_BITS:
                self._slots[slot] = self._enlarge(value)
                largest = max(largest, bits)
        return largest

    def _native(self) -> "Accelerator":
        from loops_repl.languages.loops.run.native.accelerator import Accelerator

        if self._accelerator is None:
            output = self._context.output
            self._accelerator = Accelerator(self._chunk, self._slots, output, HOT_ROUNDS)
        return self._accelerator
