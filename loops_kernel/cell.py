"""The console of one cell: what the session shows becomes messages.

A Jupyter server drops stream text past 3 MB in three seconds. The two caps keep a whole cell
under that, even when JSON doubles every character.
"""

import codecs
from collections.abc import Callable

from loops_kernel import messages
from loops_kernel.outbox import LATEST_CHARACTERS, Outbox
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import Answer
from loops_repl.core.rendering import render
from loops_repl.core.text import joined_bytes, printable, printable_output, to_bytes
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

    def __init__(self, outbox: Outbox, ask: Callable[[], str], count: int) -> None:
        self.errors: list[Diagnostic] = []
        self.can_leave = False  # a console can, and a notebook cannot
        self.wants_to_leave = False
        # nbgrader gives a test no marks if it writes to stderr, and takes a result for its score.
        self.is_test = False
        self._outbox = outbox
        self._ask = ask
        self._count = count
        self._room = {"stdout": MAX_OUTPUT_BYTES, "stderr": MAX_NOTICE_BYTES}
        # Raw bytes that make up one character may come in two batches.
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")

    def write(self, text: str) -> None:
        if self._room["stdout"] >= 0:
            self._print(self._decoder.decode(to_bytes(text)))
        else:
            latest = printable_output(joined_bytes(text[-LATEST_CHARACTERS:]))
            self._outbox.print(latest, is_past_cap=True)

    def show_answer(self, answer: Answer) -> None:
        content = messages.of_answer(answer)
        if self.is_test:
            self._outbox.send("display_data", content)
        else:
            self._outbox.send("execute_result", {**content, "execution_count": self._count})

    def show(self, view: View) -> None:
        self._outbox.send("display_data", messages.of_view(view))

    def report(self, diagnostic: Diagnostic) -> None:
        if diagnostic.kind == "Warning":
            self.notify(render(diagnostic))
        else:
            self.errors.append(diagnostic)

    def notify(self, text: str) -> None:
        if self._room["stderr"] >= 0:
            text = self._fit("stderr", printable(text) + "\n")
            self._say(text + "\n[Further notices are not shown.]\n" * (self._room["stderr"] < 0))

    def read_line(self) -> str:
        self._outbox.flush()
        return self._ask()

    def leave(self) -> None:
        if self.can_leave:
            self.wants_to_leave = True
        else:
            super().leave()

    def finish(self) -> None:
        """Sends what is left: the bytes of an unfinished character, and the errors as one."""
        if self._room["stdout"] >= 0:
            self._print(self._decoder.decode(b"", final=True))
        if any(error.kind == "Interrupted" for error in self.errors):
            self._outbox.drop_backlog()
        if self.errors:
            self._outbox.send("error", messages.of_errors(self.errors))
        self._outbox.flush()

    def _print(self, text: str) -> None:
        self._outbox.print(self._fit("stdout", printable_output(text)))
        if self._room["stdout"] < 0:
            cap = f"{MAX_OUTPUT_BYTES / 1e6} MB"
            warning = f"[Output is cut here while the cell runs: it has printed over {cap}.]\n"
            mark = f"[Output is cut here, at {cap}.]\n"
            self._outbox.cut(self._notice(warning), self._notice(mark))

    def _say(self, text: str) -> None:
        self._outbox.send(*self._notice(text))

    def _notice(self, text: str) -> messages.Message:
        return messages.of_remark(text) if self.is_test else messages.of_stream("stderr", text)

    def _fit(self, stream: str, text: str) -> str:
        """As much of the text as the stream has room for. Its room is negative once it is cut."""
        data, room = text.encode(), self._room[stream]
        self._room[stream] -= len(data)
        return data[:room].decode(errors="ignore")
