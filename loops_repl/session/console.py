"""What a front end gives the session: a place to show results, and a way to read a line."""

import io
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import Answer
from loops_repl.core.limits import MAX_CAPTURED_OUTPUT
from loops_repl.core.run.output import OutputFull

if TYPE_CHECKING:
    from loops_repl.views.view import View


class Console(ABC):
    key_help = ""  # the lines that `%help` shows about this front end's keys
    # Whether a person types the replies to `read_line`. If so, pending output is shown first.
    asks_a_person = True

    @abstractmethod
    def write(self, text: str) -> None:
        """Shows some of a program's output. U+DC80 to U+DCFF stand for bytes that are not UTF-8.

        This is called from a second thread, but needs no lock: no other method runs meanwhile.
        The one exception is `read_line`, if `asks_a_person` is false.
        """

    @abstractmethod
    def show_answer(self, answer: Answer) -> None: ...

    @abstractmethod
    def show(self, view: "View") -> None:
        """Shows a command's result, such as a table or a plot."""

    @abstractmethod
    def report(self, diagnostic: Diagnostic) -> None:
        """Shows an error or a warning."""

    @abstractmethod
    def notify(self, text: str) -> None:
        """Shows a notice, such as "Switched to Cool." It may quote the user, so escape it."""

    @abstractmethod
    def read_line(self) -> str:
        """The program's next line of input, or "" at the end. May raise InputUnavailable."""

    def save(self, path: str, write: Callable[[], None], notice: str) -> None:
        """Calls `write`, which writes the file, and shows `notice` once the file is stored.

        Raises OSError. In a browser, a file is not stored until the page has a copy.
        """
        write()
        self.notify(notice)

    def show_progress(self, text: str) -> None:
        """Shows how far a long command has got, in place of the last report. "" removes it."""
        return

    def leave(self) -> None:
        """Called for `%quit`. A front end that has a prompt overrides this."""
        self.notify("There is no prompt to leave here.")

    def how_to_give(self, command: str, option: str, file: str) -> str:
        """How to add an option to a view that a flag or a button asked for, such as `--trace`.

        The text completes a sentence such as "If it only needs longer, …".
        """
        return f"begin with `--{command} {option}`"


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
        """Does nothing, because `Session.run` returns the error in its result."""

    def notify(self, text: str) -> None:
        """Does nothing, because a `Result` has no field for notices."""

    def read_line(self) -> str:
        return self._stdin.readline()
