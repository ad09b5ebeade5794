"""A console on the standard streams, for the runner and both prompts."""

import io
import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TextIO

from loops_repl.core.diagnostics import Diagnostic, render
from loops_repl.core.language import Answer
from loops_repl.core.systems import system
from loops_repl.core.text import encodable, joined_bytes, printable, printable_output
from loops_repl.session.console import Console

if TYPE_CHECKING:
    from loops_repl.views.view import View


def prepare_streams() -> str:
    """Makes the standard streams alike on every system. Returns the terminal's encoding.

    Afterwards:
    - all three streams are open;
    - `isatty` is true only of a terminal;
    - writing to a pipe with no reader raises BrokenPipeError;
    - the output streams accept UTF-8, which reaches a file or pipe unchanged.
    """
    encoding = "utf-8"
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is not getattr(sys, f"__{name}__"):
            continue  # the caller, such as a test, has replaced this stream
        stream: Any = getattr(sys, name) or open(os.devnull, mode)  # noqa: SIM115 - never closed
        stream = system.adapted(stream)
        assert isinstance(stream, io.TextIOWrapper)
        if not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
        elif (encoding := system.terminal_encoding(stream)) != "utf-8":
            from loops_repl.terminal.narrow import narrowed

            if mode == "w":
                stream = narrowed(stream, encoding)
            elif encoding != "ascii":  # ASCII often means "no locale", so keep reading UTF-8
                stream.reconfigure(encoding=encoding)
        setattr(sys, name, stream)
    return encoding


def read_standard_input() -> str:
    """Reads one line. CRLF becomes LF at a terminal; a file's or pipe's bytes are all kept."""
    line = sys.stdin.buffer.readline().decode(sys.stdin.encoding, "surrogateescape")
    return line.replace("\r\n", "\n") if sys.stdin.isatty() else line


def has_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


class StreamConsole(Console):
    def __init__(self, encoding: str = "utf-8") -> None:
        self._encoding = encoding  # the terminal's
        self.next_line: Callable[[], str] = read_standard_input
        self.views_are_notices = False  # `--trace` keeps standard output for the program
        self.wants_to_leave = False
        self.asks_a_person = sys.stdin.isatty()
        self._is_terminal = sys.stdout.isatty()
        self._is_mid_line = False
        self._progress = ""  # the report that is on the screen

    def write(self, text: str) -> None:
        if self._is_terminal:
            text = encodable(printable_output(joined_bytes(text)), self._encoding)
        self._write_stdout(text)

    def show_answer(self, answer: Answer) -> None:
        self.end_line()
        self._write_stdout(self._spell(printable(answer.text), sys.stdout) + "\n")

    def show(self, view: "View") -> None:
        if view.is_interactive and not self.views_are_notices and can_take_over_screen():
            from loops_repl.terminal.stepper import browse

            self.end_line()
            view = browse(view)
        stream = sys.stderr if self.views_are_notices else sys.stdout
        text = view.text(_width(stream), has_colour(stream))
        if self.views_are_notices:
            self._write_stderr(text)
        else:
            self.end_line()
            self._write_stdout(text + "\n")

    def report(self, diagnostic: Diagnostic) -> None:
        if diagnostic.span.source.role == "file":
            self.write(diagnostic.file_output)
        if diagnostic.kind == "Interrupted" and self._is_terminal:
            self._is_mid_line = True  # the terminal has echoed `^C`
        colour, columns = has_colour(sys.stderr), _width(sys.stderr)
        self._write_stderr(
            render(diagnostic, colour, columns, lambda text: self._spell(text, sys.stderr))
        )

    def notify(self, text: str) -> None:
        self._write_stderr(self._spell(printable(text), sys.stderr))

    def read_line(self) -> str:
        line = self.next_line()
        if self._is_terminal and self.asks_a_person and line.endswith("\n"):
            self._is_mid_line = False  # the terminal has echoed the Enter
        return line

    def show_progress(self, text: str) -> None:
        if sys.stderr.isatty() and (text or self._progress):
            self.end_line()
            width = len(self._progress) + len("^C")
            print(f"\r{'':{width}}\r{text}", end="", file=sys.stderr, flush=True)
            self._progress = text

    def leave(self) -> None:
        self.wants_to_leave = True

    def end_line(self) -> None:
        if self._is_mid_line:
            self._write_stdout("\n")

    def _spell(self, text: str, stream: TextIO) -> str:
        """Spells out, by code point, the characters that the terminal lacks.

        This is for text that quotes the user, where an ASCII stand-in could mislead. An ellipsis
        still gets its stand-in, because we add it ourselves to shorten text.
        """
        return encodable(text, self._encoding, keep="…") if stream.isatty() else text

    def _write_stdout(self, text: str) -> None:
        if text:
            self._is_mid_line = not text.endswith("\n")
            sys.stdout.buffer.write(text.encode("utf-8", "surrogateescape"))
            sys.stdout.buffer.flush()

    def _write_stderr(self, text: str) -> None:
        """Writes a message. If standard output shares the screen, starts on a new line."""
        if self._is_mid_line and self._is_terminal and sys.stderr.isatty():
            text, self._is_mid_line = "\n" + text, False
        print(text, file=sys.stderr, flush=True)


def can_take_over_screen() -> bool:
    is_capable = os.environ.get("TERM") not in ("dumb", "unknown")
    return is_capable and sys.stdin.isatty() and sys.stdout.isatty()


def _width(stream: TextIO) -> int:
    return (os.get_terminal_size(stream.fileno()).columns if stream.isatty() else 0) or 100
