"""The state of a run: variables, the stack of scopes, and the chain of calls."""

from bisect import insort
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal, NamedTuple, TypeAlias, final

from loops_repl.core.calls import call_notes
from loops_repl.core.diagnostics import Note, did_you_mean, error
from loops_repl.core.source import Span
from loops_repl.languages.jset.classes import Class, ClassTable
from loops_repl.languages.jset.nodes import NOWHERE
from loops_repl.languages.jset.remainders import Result
from loops_repl.languages.jset.syntax import Expression, ScopeResolvedVariable
from loops_repl.languages.jset.values import Object

MAX_CALL_DEPTH = 20_000


@final
class Macro(NamedTuple):
    expression: Expression


class Unbound(Enum):
    """What a name with no binding holds. None would be `null`."""

    UNBOUND = 0


UNBOUND = Unbound.UNBOUND
Binding: TypeAlias = Result | Macro


@dataclass
class Memory:
    """What lasts from one program to the next."""

    variables: dict[str, Binding] = field(default_factory=dict)
    classes: ClassTable = field(default_factory=ClassTable)
    objects_made: int = 0
    time: int = 0  # counts the remainders stored


@dataclass(slots=True)
class Scope:
    title: str
    variables: dict[str, Binding]
    depth: int
    name: str | None = None
    is_call: bool = False
    this: Object | None = None


class Scopes:
    """The stack of scopes. Each name keeps a stack of its own, so that depth slows no reading."""

    def __init__(self, top_level: dict[str, Binding]) -> None:
        self.stack = [Scope("top level", top_level, 0)]
        self._top_level = top_level
        self._holders: dict[str, list[Scope]] = {}  # leaves out the top level

    def open(self, title: str, name: str | None = None) -> None:
        self.stack.append(Scope(title, {}, len(self.stack), name))

    def open_call(self, frame: "Frame") -> None:
        self.stack.append(Scope(frame.title, {}, len(self.stack), None, True, frame.this))

    def close(self) -> Scope:
        scope = self.stack.pop()
        for name in scope.variables:
            self._holders[name].pop()
        return scope

    def bind(self, name: str, binding: Binding, scope: Scope | None = None) -> None:
        scope = scope or self.stack[-1]
        if scope.depth and name not in scope.variables:
            holders = self._holders.setdefault(name, [])
            if scope is self.stack[-1]:
                holders.append(scope)
            else:
                insort(holders, scope, key=lambda holder: holder.depth)
        scope.variables[name] = binding

    def holding(self, name: str, hidden: range) -> dict[str, Binding]:
        """The variables of the innermost scope that binds the name and is not at a hidden depth."""
        if holders := self._holders.get(name):
            for scope in reversed(holders):
                if scope.depth not in hidden:
                    return scope.variables
        return self._top_level

    def find(self, name: str, hidden: range) -> Binding | Unbound:
        return self.holding(name, hidden).get(name, UNBOUND)

    def named(self, node: ScopeResolvedVariable) -> Scope:
        for scope in reversed(self.stack):
            if scope.name == node.scope:
                return scope
        advice = did_you_mean(node.scope, [scope.name for scope in self.stack if scope.name])
        advice = advice or "`::` reaches only into a scope that has begun and not yet ended."
        raise error("EvalError", f"No scope `{node.scope}` is open here", node.span, advice)

    def names(self) -> list[str]:
        return [*self._top_level, *(name for name, holders in self._holders.items() if holders)]


@dataclass(slots=True)
class Frame:
    """One call of a method or function, one use of a macro, or one reading of a remainder."""

    kind: Literal["program", "call", "macro", "remainder"] = "program"
    title: str = ""
    span: Span = NOWHERE  # where it was called
    caller: "Frame | None" = None
    depth: int = 0
    this: Object | None = None
    running: Class | None = None  # the class that wrote the code
    # While a remainder is read: its time, and the depths of the scopes that it does not see.
    since: int = 0
    hidden: range = range(0)

    def notes(self) -> tuple[Note, ...]:
        calls, frame = [], self
        while frame.caller:
            calls.append((frame.title, frame.span))
            frame = frame.caller
        return call_notes(calls)


class Thrown(Exception):
    """An exception of the program's own. Nothing else is ever caught by its `catch`."""

    def __init__(self, name: str, reason: Result, span: Span, frame: Frame) -> None:
        self.name = name
        self.reason = reason
        self.span = span
        self.frame = frame
