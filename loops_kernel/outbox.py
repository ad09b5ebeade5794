"""The one thread that publishes cells' messages.

One thread serves all cells, because ipykernel opens a socket for each thread that sends.
"""

import logging
import threading
import time
from collections.abc import Callable
from queue import Empty, SimpleQueue

from loops_repl.notebook.messages import Content
from loops_repl.notebook.outbox import Outbox

_MESSAGE_INTERVAL = 0.004  # in seconds. A Jupyter server drops messages past 1,000 a second


class ThreadedOutbox(Outbox):
    def __init__(self, log: logging.Logger) -> None:
        super().__init__()
        self._log = log
        self._jobs: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self._message_due = 0.0
        threading.Thread(target=self._serve, daemon=True).start()

    def _do(self, job: Callable[[], object]) -> None:
        self._jobs.put(job)

    def _wait_for_jobs(self) -> None:
        done: SimpleQueue[None] = SimpleQueue()
        self._jobs.put(lambda: done.put(None))
        done.get()

    def _serve(self) -> None:
        while True:
            timeout = self._update_due - time.monotonic() if self._needs_update else None
            try:
                is_due = timeout is not None and timeout <= 0
                job = self._update if is_due else self._jobs.get(timeout=timeout)
            except Empty:
                continue
            try:
                job()
            except Exception:  # if this thread died, `flush` would wait for ever
                self._log.exception("A message was lost")

    def _send(self, kind: str, content: Content) -> None:
        time.sleep(max(0, self._message_due - time.monotonic()))
        super()._send(kind, content)
        self._message_due = time.monotonic() + _MESSAGE_INTERVAL
