"""A plan cut into pieces that are compiled one at a time, and the points within a piece.

Bytecode and native code hand a run to each other at a point. Bytecode cannot jump into a loop, so
it carries on by running the piece's remainder: the steps that are left from that point.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Branch, Loop, Step, Value

_STEPS_PER_PIECE = 500  # keeps each call of `compile` short, and the total linear

# The identity of a step, and whether the point is just after it rather than just before it.
# Before a loop is also where each of its rounds begins.
Point: TypeAlias = tuple[int, bool]


def before(step: Step) -> Point:
    return id(step), False


def after(step: Step) -> Point:
    return id(step), True


class _Place(NamedTuple):
    siblings: Sequence[Step]
    position: int
    parent: Branch | Loop | None


class Piece:
    def __init__(self, steps: Sequence[Step]) -> None:
        self.steps = steps
        self.survey = Survey(steps)

    def remainder(self, point: Point) -> list[Step]:
        place = self._places[point[0]]
        rest = list(place.siblings[place.position + point[1] :])
        while (parent := place.parent) is not None:
            place = self._places[id(parent)]
            rest += place.siblings[place.position + isinstance(parent, Branch) :]
        return rest

    def loops_around(self, point: Point) -> list[Loop]:
        """The loop that begins at the point and those that enclose it, outermost first."""
        place = self._places[point[0]]
        chain = [place.siblings[place.position]]
        while (parent := place.parent) is not None:
            chain.append(parent)
            place = self._places[id(parent)]
        return [step for step in reversed(chain) if isinstance(step, Loop)]

    @cached_property
    def _places(self) -> dict[int, _Place]:
        places = {}
        waiting: list[tuple[Sequence[Step], Branch | Loop | None]] = [(self.steps, None)]
        while waiting:
            siblings, parent = waiting.pop()
            for position, step in enumerate(siblings):
                places[id(step)] = _Place(siblings, position, parent)
                if isinstance(step, Branch):
                    waiting += [(step.then, step), (step.otherwise, step)]
                elif isinstance(step, Loop):
                    waiting.append((step.body, step))
        return places


class Survey:
    """What some steps contain, at any depth."""

    def __init__(self, steps: Sequence[Step]) -> None:
        self.slots: dict[str, None] = {}  # in order of first mention
        self.stored: set[str] = set()
        self.loops: list[Loop] = []
        self.size = 0  # in steps and values
        self.constant_bits = 0  # of the largest constant
        self.most_waiting = 0  # left operands that are kept at once, for their right ones
        self._steps(steps)

    def _steps(self, steps: Sequence[Step]) -> None:
        self.size += len(steps)
        for step in steps:
            if isinstance(step, Branch):
                self._value(step.test)
                self._steps(step.then)
                self._steps(step.otherwise)
            elif isinstance(step, Loop):
                self.loops.append(step)
                self._value(step.test)
                self._steps(step.body)
            elif not isinstance(step, plan.Announce | plan.Report):
                self._value(step.value)
                if isinstance(step, plan.Store):
                    self.slots[step.slot] = None
                    self.stored.add(step.slot)

    def _value(self, value: Value, waiting: int = 0) -> None:
        self.size += 1
        self.most_waiting = max(self.most_waiting, waiting)
        match value:
            case plan.Constant(number):
                self.constant_bits = max(self.constant_bits, number.bit_length())
            case plan.Load(slot):
                self.slots[slot] = None
            case plan.Operation(_, operands):
                for position, operand in enumerate(operands):
                    self._value(operand, waiting + position)
            case plan.CheckedEqual(left, right):
                self._value(left, waiting)
                self._value(right, waiting + 1)
            case plan.Checked(operand) | plan.Watched(operand):
                self._value(operand, waiting)


def pieces(steps: Sequence[Step]) -> Iterator[Piece]:
    """Each top-level loop alone, and the steps between them in bounded runs."""
    start = 0
    for position, step in enumerate(steps):
        if position > start and (
            isinstance(step, Loop)
            or isinstance(steps[position - 1], Loop)
            or position - start == _STEPS_PER_PIECE
        ):
            yield Piece(steps[start:position])
            start = position
    if steps:
        yield Piece(steps[start:])
