"""The seam: all that the session and the front ends know about a language."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from loops_repl.core.diagnostics import Diagnostic, Note
from loops_repl.core.files import Decoder, decode_text
from loops_repl.core.run.codegen import places
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.output import Output
from loops_repl.core.source import Source, Span

if TYPE_CHECKING:
    from loops_repl.core.run.probe import Probe

Tree = TypeVar("Tree")


class Answer(NamedTuple):
    """What an input or a program came to."""

    python: object  # for the Python API
    text: str
    remark: str = ""  # said beside the result, as a notice
    ends_input: bool = False  # as `return` does: the rest of a cell is skipped


class Entry(NamedTuple):
    """A name that a session knows, with short text for its type and its value or signature."""

    name: str
    type: str
    value: str


class Context(NamedTuple):
    """All that a running program can reach."""

    output: Output
    # The next line with its line end, or "" when input has ended. Raises InputUnavailable.
    read_line: Callable[[], str]
    notify: Callable[[str], None]
    # If there are hooks, the run must call them at each step: `Machine.run` says how.
    hooks: Hooks | None = None
    seed: int | None = None
    native: bool = True


class InputUnavailable(Exception):
    """The front end has no way to ask for a line."""


class Machine(ABC, Generic[Tree]):
    """One language's state in one session.

    An interrupt may strike `run` anywhere, and must leave the effects of the finished statements.
    """

    @abstractmethod
    def check(self, program: Tree) -> list[Diagnostic]:
        """Every fault found without running, in source order. Changes nothing."""

    @abstractmethod
    def run(self, program: Tree, context: Context) -> Answer | None:
        """Runs the program into this state. Raises LanguageError.

        With `context.hooks`, it calls their `begin` before each step, and if they are `watching`,
        their `done` after it. Step limits and every view of a run depend on that.
        """

    @abstractmethod
    def variables(self) -> list[Entry]: ...

    @abstractmethod
    def save(self, notify: Callable[[str], None]) -> str:
        """A script that rebuilds the variables. Says through `notify` what it cannot rebuild."""

    def definitions(self) -> list[Entry]:
        """Names other than variables to complete and inspect, such as classes."""
        return []

    def members(self, before: str) -> list[Entry]:
        """What may follow the dot that comes after the text `before`. Runs nothing."""
        return []

    def describe(self, name: str) -> str | None:
        """More about a name than its entry says, such as the features of a class."""
        return None

    def locate(self, stop: BaseException) -> tuple[Span | None, tuple[Note, ...]]:
        """Where an interrupt, a timeout or a lack of room struck `run`, and the calls to there."""
        found = places(stop)
        return (found[-1][1] if found else None), ()

    def probe(self) -> "Probe":
        """A debugger's view of the run under way, or between runs of the variables."""
        from loops_repl.core.run.probe import Probe

        return Probe(self)


class Language(NamedTuple):
    # Raises LanguageError, or IncompleteInput if more text could mend it. The tree's nodes are
    # as `core.syntax.tree` describes.
    parse: Callable[[Source], Any]
    machine: Callable[[], Machine[Any]]
    decode: Decoder = decode_text
    # The checked program in the language's typed interchange format, if it has one.
    emit_type: Callable[[Any], str] | None = None
