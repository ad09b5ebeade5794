"""The console of one cell: what the session shows becomes messages, at a rate Jupyter can bear.

A Jupyter server drops messages past 3,000, or 3 MB of stream text, in three seconds. The caps
below keep a whole cell under the second figure, even when JSON doubles every character, and the
pause between messages keeps it under the first.
"""

import codecs
import re
import time
from collections.abc import Callable

from loops_kernel import messages
from loops_repl.console import Console
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import Value
from loops_repl.core.rendering import render
from loops_repl.core.text import printable
from loops_repl.views.view import View

MAX_OUTPUT_BYTES = 1_100_000
MAX_NOTICE_BYTES = 100_000
_PAUSE = 0.004  # seconds

Publish = Callable[[str, messages.Content], None]


class CellConsole(Console):
    key_help = (
        "  Shift-Enter        Run the cell\n"
        "  Tab, Shift-Tab     Complete a word; explain it\n"
        "  Esc, I, I          Stop the running cell, keeping the variables"
    )

    def __init__(self, publish: Publish, ask: Callable[[], str], count: int) -> None:
        self.errors: list[Diagnostic] = []
        self._publish = publish
        self._ask = ask
        self._count = count
        self._next_message = 0.0
        self._room = {"stdout": MAX_OUTPUT_BYTES, "stderr": MAX_NOTICE_BYTES}
        # Raw bytes that make up one character may come in two batches.
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")

    def write(self, text: str) -> None:
        if self._room["stdout"] >= 0:
            text = re.sub("[\ud800-\udc7f\udd00-\udfff]", "\ufffd", text)  # these are no bytes
            self._print(self._decoder.decode(text.encode("utf-8", "surrogateescape")))

    def show_value(self, value: Value) -> None:
        self._send("execute_result", {**messages.of_value(value), "execution_count": self._count})

    def show(self, view: View) -> None:
        self._send("display_data", messages.of_view(view))

    def report(self, diagnostic: Diagnostic) -> None:
        if diagnostic.kind == "Warning":
            self.notify(render(diagnostic))
        else:
            self.errors.append(diagnostic)

    def notify(self, text: str) -> None:
        self._stream("stderr", printable(text) + "\n", "[Further notices are not shown.]")

    def read_line(self) -> str:
        return self._ask()

    def finish(self) -> None:
        """Sends what is left: the bytes of an unfinished character, and the errors as one."""
        self._print(self._decoder.decode(b"", final=True))
        if self.errors:
            self._send("error", messages.of_errors(self.errors))

    def _print(self, text: str) -> None:
        notice = (
            f"[Output is cut here, at {MAX_OUTPUT_BYTES / 1e6} MB. "
            "The cell runs on until it ends or you interrupt it.]"
        )
        self._stream("stdout", printable(text, keep="\n\t\r\u200c\u200d"), notice)

    def _stream(self, name: str, text: str, notice_if_cut: str) -> None:
        data, room = text.encode(), self._room[name]
        if room < 0:
            return
        self._room[name] -= len(data)
        if fitting := data[:room].decode(errors="ignore"):
            self._send("stream", {"name": name, "text": fitting})
        if len(data) > room:
            self._send("stream", {"name": "stderr", "text": notice_if_cut + "\n"})

    def _send(self, kind: str, content: messages.Content) -> None:
        time.sleep(max(0, self._next_message - time.monotonic()))
        self._next_message = time.monotonic() + _PAUSE
        self._publish(kind, content)
