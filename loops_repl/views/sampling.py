"""Variables' values through a run, gathered for a plot in bounded memory.

A value is kept as its level, a logarithm with a sign, since an integer may be far beyond a float.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from loops_repl.core.run.hooks import Event, Shown, Snapshot
from loops_repl.core.source import Span
from loops_repl.views.watcher import Watcher

MAX_STRETCHES = 400  # of a series; each keeps at most its lowest and its highest point
_MOST_NAMES_SEEN = 1000
# Each look copies the whole state. Once so many values have been copied, looks get ever rarer.
_VALUES_PER_STEP, _LEAST_VALUES = 4, 2_000_000


def to_level(number: int) -> float:
    """0 for 0, 1 for 1, 2 for 10, -3 for -100."""
    return (1 + math.log10(abs(number))) * (1 if number > 0 else -1) if number else 0.0


def from_level(level: float) -> int:
    """The number again, exactly if it has at most twelve digits."""
    return round(math.copysign(10 ** (abs(level) - 1), level)) if level else 0


class Point(NamedTuple):
    level: float
    time: int


class Series:
    """One variable. Time is cut into stretches, which double in length when they grow too many.

    Keeping the extremes of each, rather than every nth point, loses no peak and no oscillation.
    """

    def __init__(self) -> None:
        self.stretch = 1
        self._extremes: dict[int, tuple[Point, Point]] = {}
        self._ends: list[Point] = []

    def __bool__(self) -> bool:
        return bool(self._ends)

    def add(self, point: Point) -> None:
        self._ends = [self._ends[0] if self._ends else point, point]
        _widen(self._extremes, point.time // self.stretch, point, point)
        while len(self._extremes) > MAX_STRETCHES:
            merged: dict[int, tuple[Point, Point]] = {}
            for index, (low, high) in self._extremes.items():
                _widen(merged, index // 2, low, high)
            self._extremes, self.stretch = merged, self.stretch * 2

    def points(self) -> list[Point]:
        kept = {point for pair in self._extremes.values() for point in pair}.union(self._ends)
        return sorted(kept, key=lambda point: point.time)


class Timeline:
    """Every plotted variable against one count of time."""

    def __init__(self, unit: str, names: Sequence[str], start: int) -> None:
        self.unit = unit
        self.series = {name: Series() for name in names}
        self.has_gaps = False  # some moments were not looked at
        self._time = start - 1

    def advance(self, stride: int) -> bool:
        """Moves on one moment, and says whether it is one to look at."""
        self._time += 1
        is_due = self._time % stride == 0
        self.has_gaps |= not is_due
        return is_due

    def add(self, values: dict[str, Shown]) -> None:
        for name, value in values.items():
            if isinstance(value, int):
                self.series[name].add(Point(to_level(value), self._time))

    def count(self) -> int:
        """How many of the variables have something to plot."""
        return sum(map(bool, self.series.values()))


class Sampler(Watcher):
    """Samples at each test of a loop, and at every step for as long as that misses a variable."""

    def __init__(self, max_steps: int, how_to_go_further: str, names: Sequence[str]) -> None:
        super().__init__(max_steps, how_to_go_further)
        self.last_values: dict[str, Shown] = {}
        self.names_seen: set[str] = set()  # to suggest, if a name is never found
        self._names = names
        self._by_iteration = Timeline("iteration", names, 0)
        self._by_step = Timeline("step", names, 1)
        self._needs_steps = True
        self._allowance = max(max_steps * _VALUES_PER_STEP, _LEAST_VALUES)
        self._values_left = self._allowance
        self._stride = 1  # kept odd, so that it does not fall in step with an alternating value

    @property
    def timeline(self) -> Timeline:
        return max(self._by_iteration, self._by_step, key=Timeline.count)

    def done(
        self, span: Span, event: Event, look: Callable[[], Snapshot], test: bool | None = None
    ) -> None:
        due = []
        if event == "loop" and self._by_iteration.advance(self._stride):
            due.append(self._by_iteration)
        if self._needs_steps and self._by_step.advance(self._stride):
            due.append(self._by_step)
        if due:
            self._sample(look(), due)

    def _sample(self, snapshot: Snapshot, timelines: list[Timeline]) -> None:
        found = {n: value for n in self._names if (value := _find(snapshot, n)) is not None}
        self.last_values.update(found)
        for timeline in timelines:
            timeline.add(found)
        self._values_left -= _size(snapshot)
        if self._values_left < 0:
            self._values_left, self._stride = self._allowance // 20, self._stride * 2 + 1
        if self._needs_steps:
            self._needs_steps = self._by_iteration.count() < len(self._names)
            if len(self.names_seen) < _MOST_NAMES_SEEN:
                self.names_seen.update(*(frame.variables for frame in snapshot.frames))


def _size(snapshot: Snapshot) -> int:
    """In values, with a scope or an object itself costing as much as a few."""
    frames, objects = snapshot
    return sum([len(f.variables) + 4 for f in frames] + [len(o.fields) + 4 for o in objects])


def _find(snapshot: Snapshot, path: str) -> Shown | None:
    """The value of `name` or `name.field`. A method names its object's fields without a dot."""
    name, *fields = path.split(".")
    value = None
    for frame in reversed(snapshot.frames):
        value = frame.variables.get(name)
        if value is None and frame.is_call:
            receiver = frame.variables.get("self") or frame.variables.get("this")
            value = _field(snapshot, receiver, name)
        if value is not None:
            break
    for field in fields:
        value = _field(snapshot, value, field)
    return value


def _field(snapshot: Snapshot, label: Shown | None, name: str) -> Shown | None:
    return next((o.fields.get(name) for o in snapshot.objects if o.label == label), None)


def _widen(extremes: dict[int, tuple[Point, Point]], index: int, low: Point, high: Point) -> None:
    old = extremes.get(index)
    extremes[index] = (min(old[0], low), max(old[1], high)) if old else (low, high)
