"""A console on the standard streams, for the runner and both prompts."""

import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, TextIO

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import Answer
from loops_repl.core.rendering import render
from loops_repl.core.text import joined_bytes, printable, printable_output
from loops_repl.session.console import Console

if TYPE_CHECKING:
    from loops_repl.views.view import View


def read_standard_input() -> str:
    return sys.stdin.buffer.readline().decode("utf-8", "surrogateescape")


def has_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


class StreamConsole(Console):
    def __init__(self) -> None:
        self.next_line: Callable[[], str] = read_standard_input
        self.views_are_notices = False  # `--trace` keeps standard output for the program
        self.wants_to_leave = False
        self.asks_a_person = sys.stdin.isatty()
        self._is_terminal = sys.stdout.isatty()
        self._is_line_open = False

    def write(self, text: str) -> None:
        if self._is_terminal:
            text = printable_output(joined_bytes(text))
        self._put(text)

    def show_answer(self, answer: Answer) -> None:
        self.end_line()
        self._put(printable(answer.text) + "\n")

    def show(self, view: "View") -> None:
        if view.is_interactive and not self.views_are_notices and can_take_over_screen():
            from loops_repl.terminal.stepper import browse

            self.end_line()
            view = browse(view)
        stream = sys.stderr if self.views_are_notices else sys.stdout
        text = view.text(_width(stream), has_colour(stream))
        if self.views_are_notices:
            self._say(text)
        else:
            self.end_line()
            self._put(text + "\n")

    def report(self, diagnostic: Diagnostic) -> None:
        if diagnostic.span.source.role == "file":
            self.write(diagnostic.file_output)
        if diagnostic.kind == "Interrupted" and self._is_terminal:
            self._is_line_open = True  # the terminal has echoed `^C`
        self._say(render(diagnostic, has_colour(sys.stderr), _width(sys.stderr)))

    def notify(self, text: str) -> None:
        self._say(printable(text))

    def read_line(self) -> str:
        line = self.next_line()
        if self._is_terminal and self.asks_a_person and line.endswith("\n"):
            self._is_line_open = False  # the terminal has echoed the Enter
        return line

    def leave(self) -> None:
        self.wants_to_leave = True

    def end_line(self) -> None:
        if self._is_line_open:
            self._put("\n")

    def _put(self, text: str) -> None:
        if text:
            self._is_line_open = not text.endswith("\n")
            sys.stdout.buffer.write(text.encode("utf-8", "surrogateescape"))
            sys.stdout.buffer.flush()

    def _say(self, text: str) -> None:
        """Writes to standard error, on a line of its own if that is the same screen."""
        if self._is_line_open and self._is_terminal and sys.stderr.isatty():
            text, self._is_line_open = "\n" + text, False
        print(text, file=sys.stderr, flush=True)


def can_take_over_screen() -> bool:
    is_capable = os.environ.get("TERM") not in ("dumb", "unknown")
    return is_capable and sys.stdin.isatty() and sys.stdout.isatty()


def _width(stream: TextIO) -> int:
    return (os.get_terminal_size(stream.fileno()).columns if stream.isatty() else 0) or 100
