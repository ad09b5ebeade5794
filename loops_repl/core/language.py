"""The interface between a language and the session.

A language provides a `Language` record, which holds its parser and makes its `Machine`. The types
that `Machine.run` takes and returns are offered here too.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from copy import deepcopy
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from loops_repl.core.diagnostics import Diagnostic, Note
from loops_repl.core.files import Decoder, decode_text
from loops_repl.core.run.codegen import places
from loops_repl.core.run.context import Answer, Context, InputUnavailable
from loops_repl.core.run.probe import Probe
from loops_repl.core.source import Source, Span

if TYPE_CHECKING:
    from loops_repl.core.run.search import StateSpace
    from loops_repl.core.syntax.lexer import Lexer

__all__ = ["Answer", "Context", "Entry", "InputUnavailable", "Language", "Machine"]

Tree = TypeVar("Tree")


class Entry(NamedTuple):
    """A name that a session knows, with short text for its type and its value or signature."""

    name: str
    type: str
    value: str


class Machine(ABC, Generic[Tree]):
    """One language's state in one session.

    A Ctrl-C or a timeout may interrupt `run` at any point. The statements that had finished by then
    must keep their effects.
    """

    @abstractmethod
    def check(self, program: Tree) -> list[Diagnostic]:
        """The errors and warnings found without running, in source order. Changes no state."""

    @abstractmethod
    def run(self, program: Tree, context: Context) -> Answer | None:
        """Runs the program, updating this machine's state. Raises LanguageError.

        If the context has hooks, this must call `hooks.begin` before each step and, if
        `hooks.watching` is set, `hooks.done` after each step. Step limits and all the views of a
        run depend on those calls.
        """

    @abstractmethod
    def variables(self) -> list[Entry]: ...

    @abstractmethod
    def save(self, notify: Callable[[str], None]) -> str:
        """A script that rebuilds the variables. Tells `notify` of any that it cannot rebuild."""

    def how_to_explore(self) -> str:
        """Advice for `%vars` to give when there are no variables."""
        return ""

    def definitions(self) -> list[Entry]:
        """Names other than variables to complete and inspect, such as classes."""
        return []

    def members(self, before: str) -> list[Entry]:
        """The fields and methods that can complete `before` followed by a dot. Runs no code."""
        return []

    def describe(self, name: str) -> str | None:
        """A longer description than the name's `Entry`, such as the features of a class."""
        return None

    def locate(self, stop: BaseException) -> tuple[Span | None, tuple[Note, ...]]:
        """Where the program was when `stop` ended `run`, and notes on the calls that led there.

        `stop` is an exception such as a Ctrl-C, a timeout, a RecursionError or a MemoryError.
        """
        found = places(stop)
        return (found[-1][1] if found else None), ()

    def states(
        self,
        programs: Sequence[Tree],
        shown: Sequence[str] | None,
        max_states: int,
        max_steps: int | None,
    ) -> "StateSpace | None":
        """The states that the programs can reach, run in turn on a copy of this machine.

        Of the variables, outcomes have those that are `shown`, or else all. `max_steps` limits
        the steps between two choices of a side. Returns None if the language has no races.
        """
        return None

    def copy(self) -> "Machine[Tree]":
        return deepcopy(self)

    def may_race(self, programs: Sequence[Tree]) -> bool:
        """Whether the programs' own text holds a race."""
        return False

    def probe(self) -> Probe:
        """A debugger's view of the current run or, between runs, of the variables."""
        return Probe(
            variables=lambda: [(entry.name, entry.value) for entry in self.variables()],
            run_on_copy=lambda program, context: self.copy().run(program, context),
        )


class Language(NamedTuple):
    # Raises LanguageError, or IncompleteInput if more text could complete the source.
    # `core.syntax.tree` describes the form of the tree's nodes.
    parse: Callable[[Source], Any]
    machine: Callable[[], Machine[Any]]
    decode: Decoder = decode_text
    # The checked program in the language's typed interchange format, if it has one.
    emit_type: Callable[[Any], str] | None = None
    lexer: "type[Lexer] | None" = None  # for a case that requires or forbids a word
    # Its big-step rules, if any, for `read_semantics`. Its runs then fill in `Hooks.derivation`.
    rules: str = ""
