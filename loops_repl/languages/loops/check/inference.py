"""Infers which kinds of value each use of a variable can see, following the control flow.

One walk of the tree builds a graph. It has a node for each value that a variable is given, and a
node for each variable where paths join. Kinds propagate along the edges. For example, in

    if t then v = 1; else v = true;
    print v;

an Integer node and a Boolean node both feed the join after the `if`, so the printed `v` may be
either. There are three kinds, so a node changes at most three times, and propagation takes linear
time even in nested loops.
"""

from typing import assert_never

from loops_repl.languages.loops.check.scopes import Scopes
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.syntax.tree import Expression, Program, Statement, arms, body
from loops_repl.languages.loops.values import (
    BOUND,
    SIGNATURES,
    UNBOUND,
    Environment,
    Kinds,
    kind_of,
)


class _Flow:
    """A node of the graph: the kinds that one variable can have at one place in the program."""

    __slots__ = ("kinds", "edges")

    def __init__(self, kinds: Kinds = 0) -> None:
        self.kinds = kinds
        self.edges: list[tuple[_Flow, Kinds]] = []

    def feed(self, target: "_Flow", passing: Kinds = BOUND | UNBOUND) -> None:
        """Adds an edge to `target`, along which the kinds in `passing` propagate, now or later."""
        self.edges.append((target, passing))
        arrivals = [(target, self.kinds & passing)]
        while arrivals:
            flow, kinds = arrivals.pop()
            if kinds & ~flow.kinds:
                flow.kinds |= kinds
                arrivals += [(onward, kinds & allowed) for onward, allowed in flow.edges]


class Facts:
    """The results of inference for a program that starts with the given variables."""

    def __init__(self, program: Program, scopes: Scopes, environment: Environment) -> None:
        self._scopes = scopes
        self._environment = environment
        self._flow_at: dict[int, _Flow] = {}  # by the identity of a Name or an Assign
        self._given: dict[int, _Flow] = {}  # by the identity of an Assign
        self._current: dict[str, _Flow] = {}
        self._undo_log: list[tuple[str, _Flow]] = []  # each rebound name, with its earlier node
        self._sequence(program.statements)
        if program.result:
            self._read(program.result)

    def kinds(self, node: tree.Name | tree.Assign) -> Kinds:
        """The kinds that the variable can have where it is read, or just before it is assigned."""
        return self._flow_at[id(node)].kinds

    def kinds_given(self, assignment: tree.Assign) -> Kinds:
        """The kinds that the variable can have just after the assignment."""
        return self._given[id(assignment)].kinds

    def _sequence(self, statements: tuple[Statement, ...]) -> bool:
        """Analyses the statements. Returns whether control can reach their end."""
        falls_through = True
        for statement in statements:
            falls_through &= self._statement(statement)
        return falls_through

    def _statement(self, statement: Statement) -> bool:
        match statement:
            case tree.Assign(name, value):
                self._read(value)
                self._flow_at[id(statement)] = self._lookup(name)
                self._given[id(statement)] = self._value(value)
                self._bind(name, self._given[id(statement)])
                return True
            case tree.Print(_, value):
                self._read(value)
                return True
            case tree.Return(value):
                self._read(value)
                return False
            case tree.If():
                return self._branch(statement)
            case tree.While():
                self._loop(statement, statement.test, body(statement.body))
                return True
            case tree.Block(statements):
                return self._follow_path(statements) is not None
            case _:
                assert_never(statement)

    def _branch(self, statement: tree.If) -> bool:
        arrivals: dict[str, list[_Flow]] = {}
        paths = 0
        for test, arm in arms(statement):
            if test:
                self._read(test)
            if (changes := self._follow_path(arm)) is not None:
                paths += 1
                for name, flow in changes.items():
                    arrivals.setdefault(name, []).append(flow)
        for name, flows in arrivals.items():
            if len(flows) < paths:
                flows.append(self._lookup(name))
            self._join(name, flows)
        return paths > 0

    def _loop(self, loop: Statement, test: Expression, statements: tuple[Statement, ...]) -> None:
        assigned = self._scopes.assigned(loop)
        heads = {name: self._join(name, [self._lookup(name)]) for name in assigned}
        self._read(test)
        for name, flow in (self._follow_path(statements) or {}).items():
            flow.feed(heads[name])

    def _follow_path(self, statements: tuple[Statement, ...]) -> dict[str, _Flow] | None:
        """Analyses a branch, a loop's body or a block, then restores the earlier bindings.

        Returns the last node of each name that the statements assigned, or None if they always
        `return`.
        """
        mark = len(self._undo_log)
        falls_through = self._sequence(statements)
        changes = {name: self._current[name] for name, _ in self._undo_log[mark:]}
        self._current.update(reversed(self._undo_log[mark:]))
        del self._undo_log[mark:]
        return changes if falls_through else None

    def _read(self, expression: Expression) -> None:
        match expression:
            case tree.Literal():
                pass
            case tree.Name(name):
                self._flow_at[id(expression)] = self._lookup(name)
            case tree.Unary(_, operand):
                self._read(operand)
            case tree.Binary(_, left, right):
                self._read(left)
                self._read(right)
            case _:
                assert_never(expression)

    def _value(self, expression: Expression) -> _Flow:
        match expression:
            case tree.Literal(value):
                return _Flow(kind_of(value))
            case tree.Name(name):
                copy = _Flow()
                self._lookup(name).feed(copy, BOUND)
                return copy
            case tree.Unary() | tree.Binary():
                return _Flow(SIGNATURES[expression.operator][1])
            case _:
                assert_never(expression)

    def _join(self, name: str, flows: list[_Flow]) -> _Flow:
        """Binds the name to a new node that receives the kinds of all the flows."""
        joined = _Flow()
        for flow in flows:
            flow.feed(joined)
        self._bind(name, joined)
        return joined

    def _lookup(self, name: str) -> _Flow:
        if name not in self._current:
            self._current[name] = _Flow(kind_of(self._environment[name]))
        return self._current[name]

    def _bind(self, name: str, flow: _Flow) -> None:
        self._undo_log.append((name, self._lookup(name)))
        self._current[name] = flow
