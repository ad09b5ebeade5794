"""Runs a hot loop in two tiers: as bytecode at first, and in faster code if it goes on for long.

The second tier is machine code (`native`), or JavaScript in a browser (`javascript`).

Both tiers keep their state in the slots, so one can stop at a point and the other continue from
there. The second tier stops before any instruction that would overflow or fail a check, and
bytecode runs that instruction instead. So only the bytecode compiler has to report errors, or to
handle numbers of any size.
"""

from collections.abc import Callable
from functools import cached_property

from loops_repl.core.language import Context
from loops_repl.core.systems import IN_BROWSER
from loops_repl.languages.loops.check.lowering import Lowered
from loops_repl.languages.loops.check.plan import Loop
from loops_repl.languages.loops.check.scopes import Scopes
from loops_repl.languages.loops.run import runtime
from loops_repl.languages.loops.run.accelerator import Accelerator, Backend
from loops_repl.languages.loops.run.compiler import Counts, Style, compile_instructions
from loops_repl.languages.loops.run.large_numbers import LargeNumbers
from loops_repl.languages.loops.run.points import Nest, Point, before
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import Slots

# Rounds in bytecode before the second tier pays. Importing LLVM is what takes longest.
HOT_ROUNDS = 10_000 if IN_BROWSER else 100_000
_MAX_STEP_BUDGET = 2**52  # the budget is a float, which must count every step exactly


class LoopRun:
    def __init__(self, loop: tree.While, slots: Slots, context: Context) -> None:
        program = tree.Program((loop,), None, loop.span)
        [planned] = Lowered(program, Scopes(program), slots).instructions
        assert isinstance(planned, Loop)
        self._nest = Nest(planned)
        self._slots = slots
        self._context = context
        self._numbers = LargeNumbers(self._nest.survey, slots)
        self._helpers = runtime.helpers(slots, context, self._numbers)
        self._compiled: dict[tuple[Point, Style], Callable[[float], None]] = {}
        self.is_long = False  # whether the loop has run HOT_ROUNDS

    def run(self, holds_long_loop: bool) -> None:
        """Runs the loop to its end. Raises Returned and Fault, as the evaluator does.

        If a loop inside this one has just been long, its rounds count for this loop too.
        """
        try:
            self._run_tiers(earlier_rounds=HOT_ROUNDS - 1 if holds_long_loop else 0)
        finally:
            self._numbers.release()

    def _run_tiers(self, earlier_rounds: int) -> None:
        point = before(self._nest.loop)
        round_budget = HOT_ROUNDS - earlier_rounds if self._context.native else 0
        while True:
            counts, budget = self._budget(round_budget)
            try:
                return self._bytecode(point, counts)(float(budget))
            except runtime.Paused as pause:
                point = pause.point
            if counts == "rounds" and not point[1]:  # at the head of a loop, not after a store
                self.is_long = True
                rounds = earlier_rounds + round_budget
                point, round_budget = self._accelerator.take_over(point, rounds)
                earlier_rounds = 0  # the accelerator has counted them

    def _budget(self, rounds: int) -> tuple[Counts | None, int]:
        """What bytecode must count, and how far. A run with a step limit stays in bytecode.

        Code that counts "steps" tests its budget before any instruction runs twice, so it
        overshoots by less than the loop's size. Nearer to the limit, each step is tested.
        """
        hooks = self._context.hooks
        if hooks is None or hooks.max_steps is None:
            return "rounds" if rounds else None, rounds
        left, size = hooks.max_steps - hooks.steps, self._nest.survey.size
        return ("steps", min(left - size, _MAX_STEP_BUDGET)) if left > size else ("each step", left)

    def _bytecode(self, point: Point, counts: Counts | None) -> Callable[[float], None]:
        survey = self._nest.survey
        style = Style(tuple(survey.slots), counts, self._numbers.prepare(), survey.multiplied)
        if (point, style) not in self._compiled:
            instructions = self._nest.position(point).rest
            self._compiled[point, style] = compile_instructions(instructions, style, self._helpers)
        return self._compiled[point, style]

    @cached_property
    def _accelerator(self) -> Accelerator:
        backend: type[Backend]
        if IN_BROWSER:
            from loops_repl.languages.loops.run.javascript.backend import JavaScriptBackend

            backend = JavaScriptBackend
        else:
            from loops_repl.languages.loops.run.native.backend import NativeBackend

            backend = NativeBackend
        return Accelerator(self._nest, self._slots, self._context.output, backend, HOT_ROUNDS)
