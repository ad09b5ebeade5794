"""The console of one request, which turns what the session shows into messages.

Output is sent at each tick, and a flood is thinned, so that a page can always keep up.
"""

import codecs
import errno
import io
import json
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import Answer, InputUnavailable
from loops_repl.core.limits import TimeIsUp
from loops_repl.core.text import printable, printable_output, to_bytes
from loops_repl.session.console import Console
from loops_repl.views.view import View
from loops_repl.web.engine import messages
from loops_repl.web.engine.host import Host
from loops_repl.web.engine.messages import Json

WHOLE_CHARACTERS = 200_000  # of one request's output, which are sent however fast they come
BATCH_CHARACTERS = 4_000  # that each later batch may have
MEMORY_BYTES = 2**30  # well below the size at which a browser closes the tab
# Memory never shrinks, so a request may add this much even if an earlier one passed the limit.
SPARE_BYTES = 2**27
ROOT = Path("/files")  # as in files.js
_SECONDS_TO_STOP = 1  # after TimeIsUp, which a finalizer may swallow, before it is raised again


class WorkerConsole(Console):
    def __init__(self, host: Host, options: Json) -> None:
        """`options` are the `Options` of protocol.js, with `canAsk` in place of `readLine`."""
        self.key_help = options.get("keyHelp", "")
        self._host = host
        self._options = options
        self._given_input = io.StringIO(options.get("input", ""), newline="\n")
        self._pending: list[str] = []
        # Stop could interrupt a Python method on entry and lose its text. `list.append` is atomic.
        self.write = self._pending.append  # type: ignore[method-assign, assignment]
        self._room = WHOLE_CHARACTERS
        # Raw bytes that make up one character may come in two batches.
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._ignores_ticks = False
        self.has_stopped = False
        self._deadline = math.inf
        self._memory_limit: float = max(MEMORY_BYTES, host.memoryBytes() + SPARE_BYTES)

    def write(self, text: str) -> None:
        self._pending.append(text)

    def show_answer(self, answer: Answer) -> None:
        self.send("answer", text=printable(answer.text))

    def show(self, view: View) -> None:
        self.send(
            "view", data={"text/plain": view.text(self._options.get("width", 100))} | view.rich()
        )

    def report(self, diagnostic: Diagnostic) -> None:
        self.send("diagnostic", diagnostic=messages.of_diagnostic(diagnostic))

    def notify(self, text: str) -> None:
        self.send("notice", text=printable(text))

    def show_progress(self, text: str) -> None:
        self.send("progress", text=text)

    def save(self, path: str, write: Callable[[], None], notice: str) -> None:
        """Sends the file to the client, which shows the notice if it can store the file."""
        file = Path(path).resolve()
        if not file.is_relative_to(ROOT):
            raise PermissionError(errno.EACCES, "it is outside the files that the browser keeps")
        write()
        text = file.read_bytes().decode("utf-8", "surrogateescape")
        self._send_file(str(file.relative_to(ROOT)), text, printable(notice))

    def how_to_give(self, command: str, option: str, file: str) -> str:
        return f'enter `%{command} {option} "{file}"` at the prompt'

    def read_line(self) -> str:
        if line := self._given_input.readline():
            return line
        if self._options.get("canAsk"):
            self.flush()
            try:
                # While we wait, a tick would run in Pyodide's event loop, and a Stop be lost there.
                self._ignores_ticks = True
                line = self._host.readLine()
            finally:
                self._ignores_ticks = False
            self._check_for_stop()
        elif "input" not in self._options:
            raise InputUnavailable
        return line

    def tick(self) -> None:
        """Sends the pending output. Raises after Stop, or if memory or time has run out."""
        if not self._ignores_ticks:
            self.flush()
            self._check_for_stop()
            self._check_memory()
            if time.monotonic() > self._deadline:
                self._deadline = time.monotonic() + _SECONDS_TO_STOP
                raise TimeIsUp

    @contextmanager
    def limiting_time(self, seconds: float) -> Iterator[None]:
        try:
            self._deadline = time.monotonic() + seconds
            yield
        finally:
            self._deadline = math.inf

    def flush(self, is_final: bool = False) -> None:
        try:
            self._ignores_ticks = True
            text = "".join(self._pending)
            if not text.isascii() or self._decoder.getstate()[0]:
                text = self._decoder.decode(to_bytes(text), is_final)
            self._send_output(text)
            self._pending.clear()
        finally:
            self._ignores_ticks = False

    def _check_for_stop(self) -> None:
        if not self.has_stopped and self._host.isStopped():
            self.has_stopped = True
            raise KeyboardInterrupt

    def _check_memory(self) -> None:
        if self._host.memoryBytes() > self._memory_limit:
            self._memory_limit = math.inf  # reporting the error needs memory too
            raise MemoryError

    def _send_output(self, text: str) -> None:
        room = len(text) if self._options.get("wholeOutput") else max(self._room, 0)
        self._room -= len(text)
        if len(text) > room + BATCH_CHARACTERS:
            head, tail = text[:room], text[-BATCH_CHARACTERS:]
            head = head[: head.rfind("\n") + 1] or head  # whole lines, if there are any
            tail = tail[tail.find("\n") + 1 :] or tail
            if head:
                self._post("output", text=printable_output(head))
            self._post("skipped", characters=len(text) - len(head) - len(tail))
            text = tail
        if text:
            self._post("output", text=printable_output(text))

    def _send_file(self, path: str, text: str, notice: str) -> None:
        self.send("file", path=path, text=text, notice=notice)

    def send(self, kind: str, **fields: object) -> None:
        self.flush(is_final=True)
        self._post(kind, **fields)

    def _post(self, kind: str, **fields: object) -> None:
        self._host.send(json.dumps({"type": kind, **fields}))
