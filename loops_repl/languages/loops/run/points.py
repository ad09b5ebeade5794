"""Names the points in a hot loop, at which bytecode and the next tier hand the run to each other.

Bytecode cannot jump into the middle of a loop, so it resumes by compiling the instructions that are
still to run. For example, to resume just before `b` in `while t do { a; b; }` it runs
`b; while t do { a; b; }`.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from loops_repl.languages.loops.check.plan import Branch, Instruction, Loop, bodies
from loops_repl.languages.loops.run.survey import Survey

# A place between instructions: an instruction's identity, with True for just after that instruction
# or False for just before it. The point before a loop is the loop's head, where each round begins.
Point: TypeAlias = tuple[int, bool]


def before(instruction: Instruction) -> Point:
    return id(instruction), False


def after(instruction: Instruction) -> Point:
    return id(instruction), True


class _Place(NamedTuple):
    """Where an instruction is: at `siblings[position]`, directly inside `parent`."""

    siblings: Sequence[Instruction]
    position: int
    parent: Instruction | None


class Nest:
    """A hot loop, with the loops nested in it."""

    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.survey = Survey(loop)

    def instructions_from(self, point: Point) -> list[Instruction]:
        """The instructions that finish the loop, starting at the point."""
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
        return [instruction for instruction in reversed(chain) if isinstance(instruction, Loop)]

    @cached_property
    def _places(self) -> dict[int, _Place]:
        places = {}
        waiting: list[tuple[Sequence[Instruction], Instruction | None]] = [([self.loop], None)]
        while waiting:
            siblings, parent = waiting.pop()
            for position, instruction in enumerate(siblings):
                places[id(instruction)] = _Place(siblings, position, parent)
                waiting += [(body, instruction) for body in bodies(instruction)]
        return places
