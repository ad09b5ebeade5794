"""Interleaves the sides of `|||`: by a schedule while there is one, and then at random.

The scheduler only chooses which step comes next. The compiled code runs that step in its own Python
frame (see `Compiler._parallel`), so a call inside `|||` uses no more stack than any other call.
"""

from collections.abc import Callable, Iterator

from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.schedule import Schedule
from loops_repl.core.source import Span
from loops_repl.languages.miniool.run.flow import Flow

_MOST_REPORTED = 8  # races within races, which a recursion can nest deeply


class Race:
    """One run of a `|||`. Iterating over a Race yields the point of each step to run.

    After running the test of an `if` or a `while`, the compiled code stores the outcome in
    `passed`. `choose(n)` picks a number below `n`. `running` lists the races in progress, outermost
    first: there are several if a step holds a call or an `atom` with a race of its own.
    """

    def __init__(
        self,
        flow: Flow,
        choose: Callable[[int], int],
        schedule: Schedule | None,
        hooks: Hooks,
        running: list["Race"],
    ) -> None:
        self.passed: object = None
        self.flow = flow
        self.position = flow.first  # kept up to date only for a schedule or a watcher
        self._point = flow.start  # of the step that is running; likewise
        self._choose = choose
        self._schedule = schedule
        self._hooks = hooks
        self._running = running

    def __iter__(self) -> Iterator[int]:
        flow, schedule, is_watched = self.flow, self._schedule, self._hooks.watching
        self._running.append(self)
        ready, joined = [flow.start], set[int]()
        is_begun = False
        while schedule and schedule.has_more() and (sides := flow.ready(self.position)):
            self._point = sides[schedule.take(sides, flow.span)]
            if is_watched:
                self._report()
            yield self._point
            self.position = flow.after(self.position, self._point, bool(self.passed))
            is_begun = True
        if is_begun:
            ready = [point for point in self.position if point not in flow.joins]
            joined = set(self.position).difference(ready)
        # A fork and a join each take a random choice too. A change to the choices, or to the order
        # of `ready`, would change the run that a seed gives.
        choose, following, steps = self._choose, flow.following, len(flow.steps)
        while ready:
            chosen = choose(len(ready))
            point, ready[chosen] = ready[chosen], ready[-1]
            if 0 <= point < steps:
                if is_watched:
                    self._point = ready[-1] = point
                    self.position = flow.settled([*ready, *joined])
                    self._report()
                yield point
                ready[-1] = following[point][1 if self.passed else 0]
            elif point in flow.forks:
                ready[-1:] = flow.forks[point]
            elif point in joined:
                joined.remove(point)
                ready[-1] = flow.joins[point]
            else:
                joined.add(point)
                ready.pop()
        self._running.pop()
        if is_watched:
            self._report()

    def _report(self) -> None:
        """Tells the hooks who steps next. Side `1.2` is side 2 of a race in a step of side 1."""
        name, waiting = "", dict[str, Span]()
        for race in self._running[-_MOST_REPORTED:]:
            waiting.pop(name, None)
            prefix = name and f"{name}."
            for side, point in race.flow.ready(race.position).items():
                waiting[f"{prefix}{side}"] = race.flow.place(point)
            name = f"{prefix}{race.flow.sides[race._point]}"
        self._hooks.scheduled(name, waiting)
