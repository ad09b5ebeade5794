"""The order in which the steps of a command can run, as a graph of numbered *points*.

A point is a step, a *fork* where a `|||` begins, or a *join* where it ends. For `{ a; b } ||| c`:

    fork 4 ─┬─ a 0 ── b 1 ─┬─ join 3 ── END
            └─ c 2 ────────┘
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

from loops_repl.core.source import Span
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Atom, Block, Command, If, Parallel, While

# A step runs without interruption. For an `if` or a `while`, the step is only its test.
Step: TypeAlias = tree.Simple | Atom | If | While
# Where all the sides are, in order of points. Each is at a step, or waits at a join.
Position: TypeAlias = tuple[int, ...]

END = -1
NO_SIDE = 0  # for a step outside any `|||`


class Flow:
    """Points below `len(steps)` are the steps, in the order of the text."""

    def __init__(self, command: Command) -> None:
        self.span = command.span
        found = list(_steps_with_sides(command))
        self.steps = [step for step, _ in found]
        self.sides = [side for _, side in found]
        self._points = {id(step): point for point, step in enumerate(self.steps)}
        # The point after each step: if its test fails, and if it passes.
        self.following = [(END, END)] * len(found)
        self.forks: dict[int, tuple[int, int]] = {}  # the first point of each side
        self.joins: dict[int, int] = {}  # the point after each
        self.start = self._link(command, END)
        self.first = self.settled([self.start])
        self.after = lru_cache(4096)(self._after)
        self.ready = lru_cache(4096)(self._ready)

    def settled(self, points: Iterable[int]) -> Position:
        """Moves on through each fork, and through each join that both its sides have reached."""
        moving, resting = list(points), set[int]()
        while moving:
            point = moving.pop()
            if point in self.forks:
                moving += self.forks[point]
            elif point in resting:
                resting.remove(point)
                moving.append(self.joins[point])
            else:
                resting.add(point)
        return tuple(sorted(resting))

    def place(self, point: int) -> Span:
        """The text of a step. For a test, that is like `while i < 5`."""
        step = self.steps[point]
        end = step.test.span.end if isinstance(step, If | While) else step.span.end
        return step.span._replace(end=end)

    def _ready(self, position: Position) -> dict[int, int]:
        """The sides that can step, each with its point."""
        steps = (point for point in position if 0 <= point < len(self.steps))
        return dict(sorted((self.sides[point], point) for point in steps))

    def _after(self, position: Position, point: int, passed: bool) -> Position:
        """The position once the step at `point` has run."""
        return self.settled(self.following[point][passed] if p == point else p for p in position)

    def _link(self, command: Command | None, after: int) -> int:
        """Adds a command that is followed by the point `after`. Returns its first point."""
        if command is None:
            return after
        if isinstance(command, Block):
            for inner in reversed(command.commands):
                after = self._link(inner, after)
            return after
        if isinstance(command, Parallel):
            join = len(self.steps) + 2 * len(self.joins)
            self.joins[join] = after
            self.forks[join + 1] = self._link(command.left, join), self._link(command.right, join)
            return join + 1
        point = self._points[id(command)]
        if isinstance(command, If):
            targets = self._link(command.otherwise, after), self._link(command.then, after)
        else:
            targets = (
                after,
                self._link(command.body, point) if isinstance(command, While) else after,
            )
        self.following[point] = targets
        return point


def _steps_with_sides(root: Command) -> Iterator[tuple[Step, int]]:
    """The left side of a `|||` keeps the number of the side around it. The right takes the next."""
    last = NO_SIDE
    waiting: list[tuple[Command | None, int | None]] = [(root, NO_SIDE)]
    while waiting:
        command, side = waiting.pop()
        if side is None:
            side = last = last + 1
        if isinstance(command, Parallel):
            if side == NO_SIDE:
                side = last = 1
            waiting += ((command.right, None), (command.left, side))
        elif isinstance(command, Block):
            waiting += ((inner, side) for inner in reversed(command.commands))
        elif command is not None:
            yield command, side
            if isinstance(command, If):
                waiting += ((command.otherwise, side), (command.then, side))
            elif isinstance(command, While):
                waiting.append((command.body, side))
