"""What a front end gives the session: somewhere to show things, and perhaps to read a line."""

import io
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import Answer
from loops_repl.core.limits import MAX_CAPTURED_OUTPUT
from loops_repl.core.run.output import OutputFull

if TYPE_CHECKING:
    from loops_repl.views.view import View


class Console(ABC):
    key_help = ""  # lines for `%help` on this front end's own keys
    asks_a_person = True  # for input, so that all output has to be shown before each question

    @abstractmethod
    def write(self, text: str) -> None:
        """A batch of a program's output, with U+DC80 to U+DCFF for raw bytes.

        Called from a helper thread if there is one, though never while another of these methods
        runs, but for a `read_line` that asks no person.
        """

    @abstractmethod
    def show_answer(self, answer: Answer) -> None: ...

    @abstractmethod
    def show(self, view: "View") -> None:
        """What a command was asked to show."""

    @abstractmethod
    def report(self, diagnostic: Diagnostic) -> None:
        """An error or a warning."""

    @abstractmethod
    def notify(self, text: str) -> None:
        """A remark from us, in one line that may hold users' text."""

    @abstractmethod
    def read_line(self) -> str:
        """As `Context.read_line`."""

    def leave(self) -> None:
        """The user asked to quit."""
        self.notify("There is no prompt to leave here.")


class Recorder(Console):
    """Keeps output and the last value, for the Python API."""

    asks_a_person = False

    def __init__(self, stdin: str = "") -> None:
        self.answer: Answer | None = None
        self._output = io.StringIO(newline="")
        self._stdin = io.StringIO(stdin, newline="\n")

    @property
    def output(self) -> str:
        return self._output.getvalue()

    def write(self, text: str) -> None:
        self._output.write(text)
        if self._output.tell() > MAX_CAPTURED_OUTPUT:
            raise OutputFull(f"The output is longer than {MAX_CAPTURED_OUTPUT:,} characters")

    def show_answer(self, answer: Answer) -> None:
        self.answer = answer

    def show(self, view: "View") -> None:
        is_line_open = self.output[-1:] not in ("", "\n")
        self._output.write("\n" * is_line_open + view.text() + "\n")

    def report(self, diagnostic: Diagnostic) -> None:
        """The error that ends an input is in its result."""

    def notify(self, text: str) -> None:
        """A result has no place for remarks."""

    def read_line(self) -> str:
        return self._stdin.readline()
