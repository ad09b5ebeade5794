"""The console of one cell, which turns what the session shows into Jupyter messages.

A Jupyter server drops stream text past 3 MB in three seconds. The caps on output and on notices
keep a whole cell under that limit, even if JSON's escapes double the size of every character.
"""

import codecs
from collections.abc import Callable

from loops_repl.core.diagnostics import Diagnostic, render
from loops_repl.core.language import Answer
from loops_repl.core.text import joined_bytes, printable, printable_output, to_bytes
from loops_repl.notebook import messages
from loops_repl.notebook.outbox import LATEST_CHARACTERS, Outbox
from loops_repl.session.console import Console
from loops_repl.views.view import View

MAX_OUTPUT_BYTES = 1_100_000
MAX_NOTICE_BYTES = 100_000


class CellConsole(Console):
    key_help = (
        "  Shift-Enter        Run the cell\n"
        "  Tab, Shift-Tab     Complete a word; explain it\n"
        "  Esc, I, I          Stop the running cell, keeping the variables"
    )

    def __init__(self, outbox: Outbox, read_line: Callable[[], str], execution_count: int) -> None:
        self.errors: list[Diagnostic] = []
        self.can_leave = False  # whether `exit` works: in `jupyter console`, but not in a notebook
        self.wants_to_leave = False
        # Whether the cell has an `%assert`. nbgrader gives a test cell no marks if it writes to
        # stderr, and reads its result as a score. So a test cell sends both as displays instead.
        self.is_test = False
        self._outbox = outbox
        self._read_line = read_line
        self.execution_count = execution_count
        self._bytes_left = {"stdout": MAX_OUTPUT_BYTES, "stderr": MAX_NOTICE_BYTES}
        # Raw bytes that make up one character may come in two batches.
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")

    def write(self, text: str) -> None:
        if self._bytes_left["stdout"] >= 0:
            self._print(self._decoder.decode(to_bytes(text)))
        else:
            latest = printable_output(joined_bytes(text[-LATEST_CHARACTERS:]))
            self._outbox.print(latest, is_past_cap=True)

    def show_answer(self, answer: Answer) -> None:
        content = messages.of_answer(answer)
        if self.is_test:
            self._outbox.send("display_data", content)
        else:
            self._outbox.send(
                "execute_result", {**content, "execution_count": self.execution_count}
            )

    def show(self, view: View) -> None:
        self._outbox.send("display_data", messages.of_view(view))

    def report(self, diagnostic: Diagnostic) -> None:
        if diagnostic.kind == "Warning":
            self._remark(render(diagnostic), messages.of_remark)  # stderr would cost marks
        else:
            self.errors.append(diagnostic)

    def notify(self, text: str) -> None:
        self._remark(text, self.notice)

    def notice(self, text: str) -> messages.Message:
        return messages.of_remark(text) if self.is_test else messages.of_stream("stderr", text)

    def show_progress(self, text: str) -> None:
        self._outbox.show_progress(text)

    def read_line(self) -> str:
        self._outbox.flush()
        return self._read_line()

    def leave(self) -> None:
        if self.can_leave:
            self.wants_to_leave = True
        else:
            super().leave()

    def finish(self) -> None:
        """Sends the bytes of any unfinished character, then all the errors in one message."""
        if self._bytes_left["stdout"] >= 0:
            self._print(self._decoder.decode(b"", final=True))
        if any(error.kind == "Interrupted" for error in self.errors):
            self._outbox.drop_backlog()
        if self.errors:
            self._outbox.send("error", messages.of_errors(self.errors))
        self._outbox.flush()

    def _print(self, text: str) -> None:
        self._outbox.print(self._truncate("stdout", printable_output(text)))
        if self._bytes_left["stdout"] < 0:
            cap = f"{MAX_OUTPUT_BYTES / 1e6} MB"
            warning = f"[Output is cut here while the cell runs: it has printed over {cap}.]\n"
            mark = f"[Output is cut here, at {cap}.]\n"
            self._outbox.cut(self.notice(warning), self.notice(mark))

    def _remark(self, text: str, message_of: Callable[[str], messages.Message]) -> None:
        if self._bytes_left["stderr"] >= 0:
            text = self._truncate("stderr", printable(text) + "\n")
            text += "\n[Further notices are not shown.]\n" * (self._bytes_left["stderr"] < 0)
            self._outbox.send(*message_of(text))

    def _truncate(self, stream: str, text: str) -> str:
        """The start of the text that fits the stream's cap. A cut makes `_bytes_left` negative."""
        data, room = text.encode(), self._bytes_left[stream]
        self._bytes_left[stream] -= len(data)
        return data[:room].decode(errors="ignore")
