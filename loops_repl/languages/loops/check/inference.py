"""Which kinds of value each use of a variable can meet, following control flow.

One walk builds a graph with a node for each value that a variable takes and for each point where
paths meet. Kinds then flow along its edges. A node can grow only three times, so the work is
linear even with loops nested in loops.
"""

from collections.abc import Iterable
from typing import assert_never

from loops_repl.core.diagnostics import error
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.syntax.tree import Expression, Program, Statement, arms, body
from loops_repl.languages.loops.values import BOUND, SIGNATURES, UNBOUND, Kinds, Slots, kind_of

MAX_NESTING = 250  # of loops, blocks and branches; an `else if` chain counts once


class _Flow:
    """The kinds that a variable can have at one point."""

    __slots__ = ("kinds", "edges")

    def __init__(self, kinds: Kinds = 0) -> None:
        self.kinds = kinds
        self.edges: list[tuple[_Flow, Kinds]] = []

    def feed(self, target: "_Flow", passing: Kinds = BOUND | UNBOUND) -> None:
        """Makes whichever of `passing` reach this point, now or later, reach `target` too."""
        self.edges.append((target, passing))
        arrivals = [(target, self.kinds & passing)]
        while arrivals:
            flow, kinds = arrivals.pop()
            if kinds & ~flow.kinds:
                flow.kinds |= kinds
                arrivals += [(onward, kinds & allowed) for onward, allowed in flow.edges]


class Facts:
    """What is known of a program that starts from the given slots."""

    def __init__(self, program: Program, slots: Slots) -> None:
        self._slots = slots
        self._seen: dict[int, _Flow] = {}  # by the identity of a Name or an Assign
        self._assigned: dict[int, dict[str, None]] = {}  # by the identity of a While
        self._current: dict[str, _Flow] = {}
        self._replaced: list[tuple[str, _Flow]] = []  # to rewind `_current` with
        self._sequence(program.statements, 0)
        if program.result:
            self._read(program.result)

    def kinds(self, node: tree.Name | tree.Assign) -> Kinds:
        """What the variable can be where it is read, or just before it is assigned."""
        return self._seen[id(node)].kinds

    def assigned(self, statements: Iterable[Statement]) -> dict[str, None]:
        """The names, in order, that the statements assign in the scope they stand in."""
        names: dict[str, None] = {}
        for statement in statements:
            if isinstance(statement, tree.Assign):
                names[statement.name] = None
            elif isinstance(statement, tree.If):
                for _, arm in arms(statement):
                    names |= self.assigned(arm)
            elif isinstance(statement, tree.While):
                if id(statement) not in self._assigned:
                    self._assigned[id(statement)] = self.assigned(body(statement.body))
                names |= self._assigned[id(statement)]
        return names

    def _sequence(self, statements: tuple[Statement, ...], depth: int) -> bool:
        """Follows the statements, and says whether control can reach their end."""
        if depth > MAX_NESTING:
            message = f"Statements are nested more than {MAX_NESTING} deep here"
            raise error("LimitError", message, statements[0].span, "Flatten the outer levels.")
        goes_on = True
        for statement in statements:
            goes_on &= self._statement(statement, depth)
        return goes_on

    def _statement(self, statement: Statement, depth: int) -> bool:
        match statement:
            case tree.Assign(name, value):
                self._read(value)
                self._seen[id(statement)] = self._lookup(name)
                self._bind(name, self._value(value))
                return True
            case tree.Print(_, value):
                self._read(value)
                return True
            case tree.Return(value):
                self._read(value)
                return False
            case tree.If():
                return self._branch(statement, depth)
            case tree.While():
                self._loop(statement, depth)
                return True
            case tree.Block(statements):
                return self._aside(statements, depth) is not None
            case _:
                assert_never(statement)

    def _branch(self, statement: tree.If, depth: int) -> bool:
        arrivals: dict[str, list[_Flow]] = {}
        paths = 0
        for test, arm in arms(statement):
            if test:
                self._read(test)
            if (changes := self._aside(arm, depth)) is not None:
                paths += 1
                for name, flow in changes.items():
                    arrivals.setdefault(name, []).append(flow)
        for name, flows in arrivals.items():
            if len(flows) < paths:
                flows.append(self._lookup(name))
            self._meet(name, flows)
        return paths > 0

    def _loop(self, loop: tree.While, depth: int) -> None:
        heads = {name: self._meet(name, [self._lookup(name)]) for name in self.assigned([loop])}
        self._read(loop.test)
        for name, flow in (self._aside(body(loop.body), depth) or {}).items():
            flow.feed(heads[name])

    def _aside(self, statements: tuple[Statement, ...], depth: int) -> dict[str, _Flow] | None:
        """Follows one path and rewinds. Gives what it changed, or None if it always returns."""
        mark = len(self._replaced)
        goes_on = self._sequence(statements, depth + 1)
        changes = {name: self._current[name] for name, _ in self._replaced[mark:]}
        self._current.update(reversed(self._replaced[mark:]))
        del self._replaced[mark:]
        return changes if goes_on else None

    def _read(self, expression: Expression) -> None:
        match expression:
            case tree.Name(name):
                self._seen[id(expression)] = self._lookup(name)
            case tree.Unary(_, operand):
                self._read(operand)
            case tree.Binary(_, left, right):
                self._read(left)
                self._read(right)

    def _value(self, expression: Expression) -> _Flow:
        if isinstance(expression, tree.Literal):
            return _Flow(kind_of(expression.value))
        if not isinstance(expression, tree.Name):
            return _Flow(SIGNATURES[expression.operator][1])
        copy = _Flow()
        self._lookup(expression.name).feed(copy, BOUND)
        return copy

    def _meet(self, name: str, flows: list[_Flow]) -> _Flow:
        meeting = _Flow()
        for flow in flows:
            flow.feed(meeting)
        self._bind(name, meeting)
        return meeting

    def _lookup(self, name: str) -> _Flow:
        if name not in self._current:
            self._current[name] = _Flow(kind_of(self._slots.get(name)))
        return self._current[name]

    def _bind(self, name: str, flow: _Flow) -> None:
        self._replaced.append((name, self._lookup(name)))
        self._current[name] = flow
