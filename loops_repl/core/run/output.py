"""A helper thread that delivers a running program's output and enforces its time limit.

The program only appends text to a list, and the helper delivers the text in batches. So output
appears even while the program is busy in a loop, and a Ctrl-C, which interrupts only the program's
thread, cannot lose a batch. If no thread can start, the program's thread delivers each write
itself.
"""

import os
from collections.abc import Callable
from contextlib import nullcontext
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, TypeVar

from loops_repl.core.memory import memory_reserved
from loops_repl.core.threads import start_thread

if TYPE_CHECKING:
    from loops_repl.core.run.alarm import Alarm

T = TypeVar("T")
_TICK = 0.05  # seconds between batches
_BATCH = 1 << 16  # characters that may be pending before `write` blocks


class OutputFull(Exception):
    """Raised by a sink that has reached its size limit. The message states the limit."""


class Output:
    """Text on its way to `sink`. Characters U+DC80 to U+DCFF in it stand for raw bytes."""

    def __init__(self, sink: Callable[[str], None]) -> None:
        self._sink = sink
        self._pending: list[str] = []
        self._room = 0  # how many more characters may be pending before `write` flushes
        self._failure: Exception | None = None
        self._requests: SimpleQueue[SimpleQueue[None] | None] = SimpleQueue()
        # The id of the process in which the helper is running. A forked child has no helper.
        self._helper_pid: int | None = None
        # Queues text atomically, so an interrupt cannot split the call. Call `flush` afterwards.
        self.put = self._pending.append

    def write(self, text: str) -> None:
        self.put(text)
        self._room -= len(text)
        if self._room < 0:
            self.flush()

    def flush(self) -> None:
        """Waits until the sink has received all pending text. Raises any error from the sink."""
        if self._helper_pid and self._helper_pid == os.getpid():
            self._room = _BATCH
            reply: SimpleQueue[None] = SimpleQueue()
            self._requests.put(reply)
            reply.get()
        else:
            self._room = 0
            self._deliver()
        if self._failure:
            raise self._failure

    def supervise(self, program: Callable[[], T], timeout: float | None) -> T:
        """Runs the program in this thread, streaming its output, for at most `timeout` seconds."""
        alarm = None
        if timeout:
            from loops_repl.core.run.alarm import Alarm

            alarm = Alarm(timeout)
        join = None
        try:
            try:
                self._helper_pid, self._room = os.getpid(), _BATCH
                join = start_thread(lambda: self._serve(alarm))
                if not join:
                    self._helper_pid, self._room = None, 0
                clock = alarm.ticking(_TICK) if alarm and not self._helper_pid else nullcontext()
                with clock, memory_reserved():
                    return program()
            finally:
                self._helper_pid = None  # a plain assignment, so no interrupt can precede it
        finally:
            self._requests.put(None)
            if join:
                join()
            self.flush()

    def _serve(self, alarm: "Alarm | None") -> None:
        while self._helper_pid:
            try:
                reply = self._requests.get(timeout=_TICK)
            except Empty:
                reply = None
            if alarm and alarm.is_due() and self._helper_pid:
                alarm.ring()
            self._deliver()
            if reply:
                reply.put(None)

    def _deliver(self) -> None:
        batch = self._pending[:]
        count = len(batch)
        try:
            text = "".join(batch)
            # Without a helper, an interrupt can follow any call. So make none between taking the
            # text and passing it on.
            del self._pending[:count]
            if count and not self._failure:
                self._sink(text)
        except Exception as failure:
            self._failure = failure
        if self._failure:
            self._room = 0  # so the program's next write flushes, and raises the failure
