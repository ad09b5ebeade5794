"""The runtime: the functions that compiled MiniOOL code calls.

Given a value of the wrong type, these functions raise one of the exceptions in FAULTS, as Python's
own operators do. `errors.explain` then writes the message.
"""

import sys
from functools import cached_property
from types import FunctionType
from typing import TYPE_CHECKING

from loops_repl.core.language import Context
from loops_repl.core.run import gmp, integers
from loops_repl.core.run.heap import Labels
from loops_repl.core.run.hooks import Event, Hooks, Result
from loops_repl.core.source import Span
from loops_repl.languages.miniool.check.closures import boxes_of, procedure_of
from loops_repl.languages.miniool.check.resolver import Procedure
from loops_repl.languages.miniool.run.flow import Flow
from loops_repl.languages.miniool.run.printing import debug_line
from loops_repl.languages.miniool.run.scheduler import Race
from loops_repl.languages.miniool.run.snapshots import Snapshots
from loops_repl.languages.miniool.run.unit import Unit
from loops_repl.languages.miniool.values import Box, Object, Value, reachable

if TYPE_CHECKING:
    from random import Random

FAULTS = (TypeError, AttributeError, KeyError, ZeroDivisionError)
# How many memory blocks one run may add to Python's heap. An object with its fields takes about
# three blocks.
MAX_NEW_BLOCKS = 10_000_000
_ALLOCATIONS_PER_CHECK = 50_000


def divide(left: int, right: int) -> int:
    """Divides, rounding toward zero. Python's `//` rounds down instead."""
    if left.bit_length() > gmp.LARGE_BITS:
        left = gmp.accelerated(left)
    return int(left // right if (left < 0) == (right < 0) else -(-left // right))


def remainder(left: int, right: int) -> int:
    """The remainder that goes with `divide`. It has the sign of `left`."""
    if left.bit_length() > gmp.LARGE_BITS:
        left = gmp.accelerated(left)
    return int(left % abs(right) if left >= 0 else -(-left % abs(right)))


def truth(value: Value) -> Value:
    """Checks that a value can be used as a condition, and returns the value."""
    if value is None or isinstance(value, int):
        return value
    raise TypeError


def _generator(seed: int | None) -> "Random":
    from random import Random  # here, to keep start-up quick

    return Random(seed)


class Runtime:
    """The runtime of one session. `helpers` holds the globals that compiled code starts with.

    A closure can be called in a later run than the one that made it. So a session keeps one
    Runtime, and `start` gives it the Context of each new run.
    """

    def __init__(self, top: dict[str, Value]) -> None:
        self._top = top
        self.labels = Labels()
        self.restart()
        # Whether the existing closures have the code that calls hooks. None while `start` is
        # switching their code, so that an interrupted switch is done again.
        self._hooked: bool | None = False
        self.helpers = {
            "top": top,
            # The top-level names that any procedure of the session mentions.
            "used_by_procedures": set(),
            "bool": bool,
            "multiply": integers.multiply,
            "divide": divide,
            "remainder": remainder,
            "truth": truth,
            "declare": self._declare,
            "debug": self._debug,
            "malloc": self._malloc,
            "closure": self._closure,
            "race": self._race,
            "begin": self._begin,
            "begin_call": self._begin_call,
            "begin_atom": self._begin_atom,
            "end_atom": self._end_atom,
            "done": self._done,
            "returning": self._returning,
        }

    def start(self, context: Context) -> None:
        """Prepares for a run, and switches existing closures to code with or without hooks."""
        self._context = context
        self._hooks = context.hooks or Hooks()
        self._snapshots = Snapshots(self._top, self.labels, self._hooks.drawing)
        self.restart()
        self._own_random = None  # for a run with a seed of its own
        if context.schedule and context.schedule.seed is not None:
            self._own_random = _generator(context.schedule.seed)
        hooked = context.hooks is not None
        if hooked != self._hooked:
            self._hooked = None
            for value in reachable(self._top.values()):
                if isinstance(value, FunctionType):
                    value.__code__ = Unit.of(value.__globals__).code(procedure_of(value), hooked)
            self._hooked = hooked
        self._hooks.start(self._snapshots.take)

    def restart(self) -> None:
        """Forgets the races and the allocations of a run that was cut short."""
        self.races: list[Race] = []  # those in progress, outermost first
        self._allocations = 0

    def copies(self, roots: list[Value]) -> list[Value]:
        """Deep-copies values from another session into this one, keeping sharing and cycles.

        The copied closures use this session's top-level variables. The first loop makes a shallow
        copy of each object and box, and the later loops point those copies at each other.
        """
        copy_of: dict[Value, Value] = {}
        units: dict[Unit, Unit] = {}
        boxes: dict[int, Box] = {}
        for original in reachable(roots):
            if isinstance(original, Object):
                copy_of[original] = Object(original)
                continue
            if (unit := Unit.of(original.__globals__)) not in units:
                units[unit] = Unit(unit.resolution, self.helpers)
            copied_boxes = [
                boxes.setdefault(id(box), [*box]) for box in boxes_of(original).values()
            ]
            copy_of[original] = self._closure(units[unit], procedure_of(original), *copied_boxes)
        for copy in copy_of.values():
            if isinstance(copy, Object):
                copy.update({name: copy_of.get(value, value) for name, value in copy.items()})
        for box in boxes.values():
            box[0] = copy_of.get(box[0], box[0])
        return [copy_of.get(root, root) for root in roots]

    @cached_property
    def _random(self) -> "Random":
        """One generator for the whole session, so that running a `|||` again can differ."""
        return _generator(self._context.seed)

    def _declare(self, names: tuple[str, ...]) -> None:
        self._top.update(dict.fromkeys(names))

    def _debug(self, value: Value) -> None:
        self._context.output.write(debug_line(value))

    def _malloc(self, old: Value) -> Object:
        if old is not None:
            raise TypeError
        self._count_allocation()
        return Object()

    def _closure(self, unit: Unit, procedure: Procedure, *boxes: Box) -> FunctionType:
        self._count_allocation()
        code = unit.code(procedure, bool(self._hooked))
        return FunctionType(code, unit.module.globals, None, boxes or None)

    def _count_allocation(self) -> None:
        """Raises MemoryError before an endlessly growing structure uses up the computer's memory.

        Measuring the heap is slow, so it is done once in _ALLOCATIONS_PER_CHECK allocations. The
        first measurement of a run sets the limit.
        """
        self._allocations += 1
        if self._allocations % _ALLOCATIONS_PER_CHECK:
            return
        if self._allocations == _ALLOCATIONS_PER_CHECK:
            self._max_blocks = sys.getallocatedblocks() + MAX_NEW_BLOCKS
        elif sys.getallocatedblocks() > self._max_blocks:
            raise MemoryError

    def _race(self, flow: Flow) -> Race:
        choose = (self._own_random or self._random).randrange
        return Race(flow, choose, self._context.schedule, self._hooks, self.races)

    def _begin(self, span: Span) -> None:
        self._hooks.begin(span)

    def _begin_call(self, argument: Value, span: Span) -> Value:
        """Reports a call to the hooks once its argument is evaluated, and returns the argument."""
        self._hooks.begin(span)
        return argument

    def _begin_atom(self, span: Span) -> None:
        self._hooks.begin_atom(span)

    def _end_atom(self, span: Span) -> None:
        self._hooks.end_atom(span, self._snapshots.take)

    def _done(self, span: Span, event: Event, test: bool | None = None) -> bool | None:
        if self._hooks.watching:
            self._hooks.done(span, event, lambda: self._snapshots.take(event, step=span), test)
        return test

    def _returning(self, span: Span, *value: Value) -> None:
        """Reports a return. `value` is left out if the procedure has no result variable."""
        result = Result(*value) if value else None
        self._hooks.returning(span, result)
        if self._hooks.watching:
            self._hooks.done(span, "return", lambda: self._snapshots.take("return", result))
