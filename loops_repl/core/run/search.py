"""Finding every outcome of a program with races, by visiting each of its states once.

A language supplies the `StateSpace`. `Search` records it as a graph, with an edge for each step
that a side can take, and then reads the outcomes and their shortest schedules from the graph.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import NamedTuple

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.memory import collector_paused
from loops_repl.core.text import plural

MAX_STATES = 100_000  # by default; docs/limits.md states this figure

# Two states are the same bytes if they differ only in the identity of their objects.
State = bytes
ENDLESS: State = b"endless"  # a loop outside any race has come back to an earlier state
UNKNOWN: State = b"unknown"  # a step took too long, and was abandoned
_START = 0  # the number of the first state


class SearchLimit(Exception):
    """Ends a search. The message says why, as in "it reached the limit of 100 states"."""


class Outcome(NamedTuple):
    output: str
    error: Diagnostic | None
    variables: dict[str, str]
    schedule: tuple[int, ...] = ()  # one of the shortest that lead to the outcome
    never_ends: bool = False


class StateSpace(ABC):
    """The states of one program. Its methods may raise SearchLimit."""

    names: list[str]  # the top-level variables
    abandoned = ""  # if a move has given UNKNOWN, the reason, worded as for SearchLimit

    @abstractmethod
    def start(self) -> State:
        """The state in which a side must first be chosen, or in which the program has ended."""

    @abstractmethod
    def moves(self, state: State) -> Iterable[tuple[int, State]]:
        """Each side that can step, in order, with the state that follows. An end has none."""

    @abstractmethod
    def has_failed(self, end: State) -> bool: ...

    @abstractmethod
    def outcome(self, end: State) -> Outcome: ...


class Search:
    """Call `explore`, and then `outcomes`, even if `explore` was interrupted."""

    def __init__(self, space: StateSpace, max_states: int) -> None:
        self.space = space
        self._max_states = max_states
        self._states: list[State] = []
        self._numbers: dict[State, int] = {}
        # For each state's number, the number of the next state by side. None until it is visited.
        self._edges: list[dict[int, int] | None] = []

    def explore(self, progress: Callable[[int], None]) -> None:
        """Visits the states, calling `progress` with their count. Raises SearchLimit.

        From the oldest unvisited state, it follows random steps for as long as they lead to new
        states. So a search that stops early has found outcomes, both near the start and far away.
        """
        waiting, random = deque([self._number(self.space.start())]), Random(0)
        while waiting:
            state = waiting.popleft()
            for _ in range(self._max_states // 10 + 1):  # so no endless path takes all the states
                known = len(self._states)
                self._visit(state)
                progress(known)
                if not (new := list(range(known, len(self._states)))):
                    break
                state = new.pop(int(random.random() * len(new)))
                waiting += new
            else:
                waiting.append(state)
        if self.space.abandoned:
            raise SearchLimit(self.space.abandoned)

    def outcomes(self) -> tuple[int, Iterator[Outcome]]:
        """The count of outcomes, and the outcomes: `never ends`, then errors, then the others."""
        with collector_paused():
            order, previous = self._nearest_first()
            ends = [state for state in order if self._is_end(state)]
            unvisited = [state for state, edges in enumerate(self._edges) if edges is None]
            may_end = self._leading_to(ends + unvisited)
        ends.sort(key=lambda end: not self.space.has_failed(self._states[end]))
        doomed = [state for state in order if not may_end[state]][:1]

        def schedule(state: int) -> tuple[int, ...]:
            sides = []
            while state != _START:
                edges = self._edges[previous[state]] or {}
                sides.append(next(side for side in edges if edges[side] == state))
                state = previous[state]
            return tuple(reversed(sides))

        def each() -> Iterator[Outcome]:
            for state in doomed:
                yield Outcome("", None, {}, schedule(state), never_ends=True)
            for end in ends:
                yield self.space.outcome(self._states[end])._replace(schedule=schedule(end))

        return len(doomed) + len(ends), each()

    def _number(self, state: State) -> int:
        number = self._numbers.get(state)
        if number is None:
            if (number := len(self._states)) == self._max_states:
                raise SearchLimit(f"it reached the limit of {plural(number, 'state')}")
            self._edges.append(None)
            self._states.append(state)
            self._numbers[state] = number
        return number

    def _visit(self, number: int) -> None:
        state = self._states[number]
        if state != UNKNOWN:
            moves = () if state == ENDLESS else self.space.moves(state)
            self._edges[number] = {side: self._number(after) for side, after in moves}

    def _is_end(self, number: int) -> bool:
        return self._edges[number] == {} and self._states[number] != ENDLESS

    def _nearest_first(self) -> tuple[list[int], list[int]]:
        """The states in breadth-first order, and for each the state that first leads to it."""
        order, previous = [_START] if self._states else [], [-1] * len(self._edges)
        for state in order:
            for after in (self._edges[state] or {}).values():
                if previous[after] < 0 and after != _START:
                    previous[after] = state
                    order.append(after)
        return order, previous

    def _leading_to(self, goals: list[int]) -> list[bool]:
        """For each state, whether some schedule leads from it to one of the goals."""
        sources: list[list[int]] = [[] for _ in self._edges]
        for state, edges in enumerate(self._edges):
            for after in (edges or {}).values():
                sources[after].append(state)
        leads = [False] * len(sources)
        while goals:
            if not leads[state := goals.pop()]:
                leads[state] = True
                goals += sources[state]
        return leads
