"""A schedule lists the side of a race that takes each step, as in `1,2,2,1`."""

import re
from collections import deque
from collections.abc import Collection, Iterable

from loops_repl.core.diagnostics import error
from loops_repl.core.source import Span
from loops_repl.core.text import listing, plural


def read_schedule(text: str) -> tuple[int, ...]:
    """Raises ValueError."""
    if not re.fullmatch(r"any|[0-9]{1,9}(?:\s*,\s*[0-9]{1,9})*", text):
        raise ValueError(text)
    return tuple(map(int, re.findall("[0-9]+", text)))


def schedule_text(sides: Iterable[int]) -> str:
    return ",".join(map(str, sides)) or "any"


class Schedule:
    """The choices that races must make, before they go on at random.

    A `seed` takes the place of the session's. If the schedule `is_shared` by several runs, each
    goes on where the last one ended.
    """

    def __init__(self, sides: Iterable[int], seed: int | None = None, is_shared: bool = False):
        self.sides = deque(sides)  # those still to step
        self.taken = 0
        self.seed = seed
        self._is_shared = is_shared

    def has_more(self) -> bool:
        return bool(self.sides)

    def take(self, ready: Collection[int], race: Span) -> int:
        """The side that steps next, which must be one of those that are `ready`."""
        if self.sides[0] not in ready:
            self._refuse(race, f"Only side {listing([str(side) for side in ready])} can step here.")
        self.taken += 1
        return self.sides.popleft()

    def end_run(self, program: Span) -> None:
        if self.sides and not self._is_shared:
            taken = plural(self.taken, "step")
            self._refuse(program, f"The program has ended, after {taken} in races.")

    def _refuse(self, span: Span, advice: str) -> None:
        message = f"Side {self.sides[0]} cannot take step {self.taken + 1:,} of the schedule"
        self.sides.clear()
        raise error("EvalError", message, span, advice)
