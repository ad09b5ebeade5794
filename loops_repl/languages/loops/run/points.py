"""Names the points in a hot loop, at which bytecode and the next tier hand the run to each other.

Bytecode cannot jump into the middle of a loop, so it resumes by compiling the instructions that are
still to run. For example, to resume just before `b` in `while t do { a; b; }` it runs
`b; while t do { a; b; }`.
"""

from functools import cache
from typing import NamedTuple, TypeAlias, cast

from loops_repl.languages.loops.check.plan import Instruction, Loop, bodies
from loops_repl.languages.loops.run.survey import Survey

# A place between instructions: an instruction's identity, with True for just after that instruction
# or False for just before it. The point before a loop is the loop's head, where each round begins.
Point: TypeAlias = tuple[int, bool]


def before(instruction: Instruction) -> Point:
    return id(instruction), False


def after(instruction: Instruction) -> Point:
    return id(instruction), True


class Position(NamedTuple):
    """A point, in relation to the instructions around it."""

    rest: tuple[Instruction, ...]  # the instructions that are still to run
    loops: tuple[Loop, ...]  # that enclose the point or begin at it, outermost first


def find(point: Point, instructions: tuple[Instruction, ...]) -> Position | None:
    for n, each in enumerate(instructions):
        loop = (each,) if isinstance(each, Loop) else ()
        if id(each) == point[0]:
            return Position(instructions[n + point[1] :], loop)
        for body in bodies(each):
            if inner := find(point, body):
                return Position(inner.rest + loop + instructions[n + 1 :], loop + inner.loops)
    return None


class Nest:
    """A hot loop, with the loops nested in it."""

    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.survey = Survey(loop)
        self.position = cache(lambda point: cast(Position, find(point, (loop,))))
