"""The one thread that publishes cells' messages, no faster than Jupyter can take them.

A Jupyter server drops messages past 1,000 a second, so a pause follows each. A browser lays out
all of a cell's output again whenever more arrives, so the more has been printed, the longer new
text is held back to gather: a flood takes a few messages, and a short line goes at once.

The thread lasts, because ipykernel opens a socket for each thread that sends.
"""

import logging
import threading
import time
from collections.abc import Callable
from queue import Empty, SimpleQueue

from loops_kernel.messages import Content

Publish = Callable[[str, Content], object]
_PAUSE = 0.004  # seconds
_CHARACTERS_A_SECOND = 200_000  # text is held for a second for each so many already printed


class Outbox:
    """Its methods only queue a job, which an interrupt cannot leave half done."""

    def __init__(self, log: logging.Logger) -> None:
        self._log = log
        self._jobs: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self._publish: Publish = lambda kind, content: None
        self._held: list[str] = []
        self._printed = 0
        self._text_due = self._message_due = 0.0
        threading.Thread(target=self._serve, daemon=True).start()

    def begin_cell(self, publish: Publish) -> None:
        """The cell before must have ended with `flush`."""
        self._publish = publish
        self._printed = 0
        self._text_due = self._message_due = 0.0

    def print(self, text: str) -> None:
        self._jobs.put(lambda: self._held.append(text))

    def send(self, kind: str, content: Content) -> None:
        """Publishes the message after all the text before it, and waits for that."""
        self._jobs.put(self._release)
        self._jobs.put(lambda: self._send(kind, content))
        self.flush()

    def flush(self) -> None:
        done: SimpleQueue[None] = SimpleQueue()
        self._jobs.put(self._release)
        self._jobs.put(lambda: done.put(None))
        done.get()

    def _serve(self) -> None:
        while True:
            patience = max(0, self._text_due - time.monotonic()) if self._held else None
            try:
                job = self._jobs.get(timeout=patience)
            except Empty:
                job = self._release
            try:
                job()
            except Exception:  # the kernel would wait for ever on a dead thread
                self._log.exception("A message was lost")

    def _release(self) -> None:
        text = "".join(self._held)
        self._held.clear()
        if text:
            self._send("stream", {"name": "stdout", "text": text})
            self._printed += len(text)
            self._text_due = time.monotonic() + self._printed / _CHARACTERS_A_SECOND

    def _send(self, kind: str, content: Content) -> None:
        time.sleep(max(0, self._message_due - time.monotonic()))
        self._publish(kind, content)
        self._message_due = time.monotonic() + _PAUSE
