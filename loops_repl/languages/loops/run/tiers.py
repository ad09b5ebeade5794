"""Runs a plan: as bytecode at first, and as native code where a loop proves hot.

Both tiers keep their state in the slots and can stop at a point. Native code stops before any
instruction that it cannot do exactly, such as an overflow or a failing check, and bytecode does
that one. So every error and every large number comes from the one bytecode compiler.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from loops_repl.core.language import Context
from loops_repl.core.run.hooks import Hooks
from loops_repl.languages.loops.run import runtime
from loops_repl.languages.loops.run.chunks import Chunk, Point, before
from loops_repl.languages.loops.run.compiler import Style, compile_instructions
from loops_repl.languages.loops.run.large_numbers import LargeNumbers
from loops_repl.languages.loops.values import Slots

if TYPE_CHECKING:
    from loops_repl.languages.loops.run.native.accelerator import Accelerator

HOT_ROUNDS = 100_000  # rounds of a chunk's loops before LLVM is worth importing
_MOST_STEPS = 2**52  # in one budget, which a float must count exactly


class ChunkRun:
    def __init__(self, chunk: Chunk, slots: Slots, context: Context) -> None:
        self._chunk = chunk
        self._slots = slots
        self._context = context
        for slot in chunk.survey.slots:
            slots.setdefault(slot)
        self._numbers = LargeNumbers(chunk.survey, slots)
        self._helpers = runtime.helpers(slots, context, self._numbers)
        self._compiled: dict[tuple[Point, Style], Callable[[float], None]] = {}

    def run(self) -> None:
        """Raises runtime.Finished with a result, or runtime.Fault."""
        point, hooks = before(self._chunk.instructions[0]), self._context.hooks
        patience = HOT_ROUNDS if self._context.native and not hooks else 0
        while True:
            budget = self._spare_steps(hooks) if hooks else patience
            try:
                return self._bytecode(point, has_budget=budget > 0)(float(budget))
            except runtime.Paused as pause:
                point = pause.point
            if patience and not point[1]:  # the head of a loop
                point, patience = self._accelerator.take_over(point, patience)

    def _spare_steps(self, hooks: Hooks) -> int:
        """How many steps bytecode may count by itself, if there is only a limit to keep.

        It looks at its budget before any instruction runs twice, so it overshoots by less than the
        chunk's size. The last steps before the limit go through the hooks, one by one.
        """
        if type(hooks) is not Hooks or hooks.max_steps is None:
            return 0
        return min(hooks.max_steps - hooks.steps - self._chunk.survey.size, _MOST_STEPS)

    def _bytecode(self, point: Point, has_budget: bool) -> Callable[[float], None]:
        chunk, hooks = self._chunk, self._context.hooks
        # Hooks look at the slots themselves, so code that calls them keeps nothing in locals.
        has_locals = chunk.survey.loops and (has_budget or not hooks)
        style = Style(
            local_slots=tuple(chunk.survey.slots) if has_locals else (),
            counts=None if not has_budget else "steps" if hooks else "rounds",
            huge=self._numbers.prepare(),
            multiplied=chunk.survey.multiplied,
            watching=bool(hooks and hooks.watching),
            reducing=bool(hooks and hooks.reducing),
        )
        if (point, style) not in self._compiled:
            is_start = point == before(chunk.instructions[0])
            instructions = chunk.instructions if is_start else chunk.remainder(point)
            self._compiled[point, style] = compile_instructions(instructions, style, self._helpers)
        return self._compiled[point, style]

    @cached_property
    def _accelerator(self) -> "Accelerator":
        from loops_repl.languages.loops.run.native.accelerator import Accelerator

        return Accelerator(self._chunk, self._slots, self._context.output, HOT_ROUNDS)
