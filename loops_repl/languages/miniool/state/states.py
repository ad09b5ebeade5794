"""The states of a MiniOOL program, for the search of its outcomes.

The steps are run by the ordinary compiled code, one top-level step at a time. Between two such
steps, a state is the position of each side, the output and the variables. To try a step, we thaw
the state, run the step and freeze the result.

A race inside a call or an `atom` makes its choices in the middle of a top-level step. The state
there also holds the variables of the calls in progress. Python's frames cannot be thawed, so to
return to such a state we run the top-level step again, with the choices that first led to it.
"""

import marshal
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import count
from typing import Any, NoReturn

from loops_repl.core.diagnostics import Diagnostic, LanguageError
from loops_repl.core.freeing import free_traceback
from loops_repl.core.language import Context
from loops_repl.core.run.codegen import span_of
from loops_repl.core.run.errors import diagnose
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.output import Output
from loops_repl.core.run.schedule import Schedule
from loops_repl.core.run.search import ENDLESS, UNKNOWN, Outcome, SearchLimit, State, StateSpace
from loops_repl.core.source import Source, Span
from loops_repl.languages.miniool.check.resolver import Resolution
from loops_repl.languages.miniool.run.errors import explain
from loops_repl.languages.miniool.run.flow import NO_SIDE, Flow, Position
from loops_repl.languages.miniool.run.printing import answer_of, with_sharing
from loops_repl.languages.miniool.run.runtime import FAULTS, Runtime
from loops_repl.languages.miniool.run.stack import python_stack
from loops_repl.languages.miniool.run.unit import Unit
from loops_repl.languages.miniool.state.freezing import Freezer, Numbering
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.values import Value

# The other limits of a search grow with its limit of states. docs/limits.md states them.
_STEPS_IN_A_MOVE, _STEPS_IN_ALL, _BYTES = 10, 100, 2000  # for each state allowed
_LEAST_SCALE = 10_000  # a lower limit of states does not lower the others further
_LOOP_CHECK = 1000  # outside races, how many steps pass between two looks for a repeated state


class _Paused(Exception):
    """A race within a step needs a choice among the sides that are ready."""

    def __init__(self, state: State, ready: Collection[int]) -> None:
        self.state, self.ready = state, ready


class _Abandoned(Exception):
    """A move has taken too many steps. The argument is the place."""


class _Steps(Hooks):
    def past_limit(self, span: Span) -> NoReturn:
        raise _Abandoned(span)


class _Route(Schedule):
    """A schedule that calls `pause` when it runs out."""

    def __init__(self, pause: Callable[[Collection[int]], NoReturn]) -> None:
        super().__init__(())
        self._pause = pause

    def has_more(self) -> bool:
        return True

    def take(self, ready: Collection[int], race: Span) -> int:
        return self.sides.popleft() if self.sides else self._pause(ready)


class _Printed(Output):
    """Output as a number, which stands for (the number of the earlier output, the last line)."""

    def __init__(self, spend: Callable[[int], None]) -> None:
        self.number = -1
        self._lines = Numbering[tuple[int, str]]()
        self._spend = spend

    def write(self, text: str) -> None:
        known = len(self._lines.items)
        self.number = self._lines.of((self.number, text))
        if self.number == known:
            self._spend(len(text) + 200)

    def text(self, number: int) -> str:
        lines = []
        while number >= 0:
            number, line = self._lines.items[number]
            lines.append(line)
        return "".join(reversed(lines))


class MiniOOLStates(StateSpace):
    """A state is `(where, output, frozen variables)`, as bytes.

    `where` is a Position between two top-level steps, and a list within one. At an end it is the
    number of the error, or None.
    """

    def __init__(
        self,
        top: dict[str, Value],
        runtime: Runtime,
        programs: Sequence[tree.Program],
        shown: Sequence[str] | None,
        max_states: int,
        max_steps: int | None,
    ) -> None:
        self._scale = max(max_states, _LEAST_SCALE)
        self._allowance = max_steps or self._scale * _STEPS_IN_A_MOVE
        self._size = 0
        self._top = top
        self._steps = _Steps()
        self._route = _Route(self._pause)
        self._printed = _Printed(self._spend)
        self._runtime = runtime
        self._runtime.start(Context(self._printed, str, print, self._steps, schedule=self._route))
        self.names = list(top)  # in the order in which every schedule declares them
        self._units: dict[Source, Unit] = {}
        self._last_commands: set[int] = set()
        commands = [command for program in programs for command in self._add(program)]
        self._flow = Flow(tree.Block(tuple(commands), programs[0].span))
        self._shown = self.names if shown is None else shown
        self._compiled: dict[int, Callable[[], Any]] = {}
        self._freezer = Freezer()
        self._places = Numbering[object]()  # of errors, and of the calls in progress
        self._name_lists = Numbering[tuple[str, ...]]()  # an error leaves later names undeclared
        self._errors: dict[int, Diagnostic] = {}
        # For a state within a step: the state before the step, the choices since, the ready sides.
        self._routes: dict[State, tuple[State, tuple[int, ...], Collection[int]]] = {}

    def start(self) -> State:
        return self._move(self._freeze(self._flow.first), ())

    def moves(self, state: State) -> Iterator[tuple[int, State]]:
        self._spend(len(state))
        if state in self._routes:
            before, route, sides = self._routes[state]
        elif isinstance(where := marshal.loads(state)[0], tuple):
            before, route, sides = state, (), self._flow.ready(where)
        else:
            return
        if self._steps.steps > (most := self._scale * _STEPS_IN_ALL):
            raise SearchLimit(f"it reached the limit of {most:,} steps")
        for side in sides:
            yield side, self._move(before, (*route, side))

    def has_failed(self, end: State) -> bool:
        return marshal.loads(end)[0] is not None

    def outcome(self, end: State) -> Outcome:
        error, printed, rows = marshal.loads(end)
        names = self._name_lists.items[rows[0].pop(0)]
        variables = dict(zip(names, self._freezer.thaw(rows), strict=True))
        return Outcome(
            self._printed.text(printed), self._errors.get(error), with_sharing(variables)
        )

    def _add(self, program: tree.Program) -> Iterator[tree.Command]:
        """The program's commands, with a `var` for each name that is declared ahead of one."""
        resolution = Resolution(program, set(self.names))
        self._units[program.span.source] = Unit(resolution, self._runtime.helpers)
        commands = list(tree.ungrouped(program.commands))
        self._last_commands.update(map(id, commands[-1:]))
        self.names += resolution.top_level
        for command in commands:
            for name in resolution.hoisted.get(id(command), ()):
                yield tree.Declare(tree.Name(name, command.span), None, command.span)
            yield command

    def _move(self, before: State, route: tuple[int, ...], most: int | None = None) -> State:
        """Follows the route from a state, and runs on to the next choice or for `most` steps."""
        flow, sides = self._flow, self._route.sides
        position, self._printed.number, rows = marshal.loads(before)
        self._top.clear()
        self._top.update(zip(self.names, self._freezer.thaw(rows), strict=False))
        self._runtime.restart()
        self._steps.max_steps = self._steps.steps + self._allowance
        sides.clear()
        sides += route
        passed_through = set()
        try:
            for done in count():
                if not (ready := flow.ready(position)):
                    return self._end(None)
                if done == most or not (sides or NO_SIDE in ready):
                    return self._freeze(position)
                if done and not done % _LOOP_CHECK:
                    if (state := self._freeze(position)) in passed_through:
                        break
                    passed_through.add(state)
                    self._spend(len(state))
                point = ready[NO_SIDE if NO_SIDE in ready else sides.popleft()]
                self._where = position, point
                position = flow.after(position, point, self._run(point))
            return ENDLESS
        except _Paused as pause:
            state, choices = pause.state, pause.ready
            free_traceback(pause)
        except _Abandoned as stop:
            place, steps = stop.args[0].place, self._allowance
            self.abandoned = self.abandoned or f"{place} was still running after {steps:,} steps"
            self._allowance = max(steps // 2, min(steps, 100))  # more moves may meet the same loop
            free_traceback(stop)
            return UNKNOWN
        except (LanguageError, RecursionError, *FAULTS) as failure:
            error = None if isinstance(failure, RecursionError) else explain(failure, self._top)
            error = error or diagnose(failure, flow.place(point))
            free_traceback(failure)
            return self._end(error)
        if state not in self._routes:
            if done:
                before, route = self._move(before, route, done), ()
            self._spend(8 * len(route))
            self._routes[state] = before, route, choices
        return state

    def _run(self, point: int) -> bool:
        """Runs a top-level step, and says whether its test passed. A value counts as output."""
        step = self._flow.steps[point]
        if point not in self._compiled:
            self._compiled[point] = self._units[step.span.source].step(step)
        value = self._compiled[point]()
        if id(step) in self._last_commands and (answer := answer_of(step, value)):
            self._printed.write(f"{answer.text}\n")
        return value is True

    def _pause(self, ready: Collection[int]) -> NoReturn:
        """Raises _Paused with the present state, which is within a top-level step."""
        where: list[object] = [self._where, [race.position for race in self._runtime.races]]
        held: list[Any] = []
        for frame in python_stack():
            if span := span_of(frame, frame.f_lineno):
                # The innermost frame is between two commands. The others are within an expression,
                # and so their temporaries matter too.
                temporaries = ("operand", "owner") if where[2:] else ()
                stored = frame.f_locals
                names = sorted(
                    name for name in stored if "@" in name or name.startswith(temporaries)
                )
                where.append(self._places.of((span, *names)))
                held += map(stored.get, names)
        raise _Paused(self._freeze(where, held), ready)

    def _end(self, error: Diagnostic | None) -> State:
        number = error and self._places.of((error.message, error.span))
        if error and number is not None:
            self._errors.setdefault(number, error)
        names = tuple(name for name in self._shown if name in self._top)
        return self._bytes(number, [self._name_lists.of(names), *map(self._top.get, names)])

    def _freeze(self, where: Position | list[object], held: Sequence[Any] = ()) -> State:
        return self._bytes(where, [*self._top.values(), *held])

    def _bytes(self, where: Any, values: list[Any]) -> State:
        # Later versions of marshal's format record which equal items are one Python object.
        return marshal.dumps((where, self._printed.number, self._freezer.freeze(values)), 2)

    def _spend(self, size: int) -> None:
        self._size += size
        if self._size > (most := self._scale * _BYTES):
            raise SearchLimit(f"its states and output passed {most // 10**6:,} MB")
