"""A running program's output and its clock, both kept by one helper thread.

The program only appends to a list. The helper passes the text on in batches, so output appears
while a silent loop runs, and a Ctrl-C, which strikes the program's thread, cannot lose a batch.
"""

import threading
import time
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import TypeVar

from loops_repl.core.limits import memory_reserved

T = TypeVar("T")
_TICK = 0.05  # seconds between batches
_BATCH = 1 << 16  # characters that may wait before the program has to


class TimeIsUp(BaseException):
    """Raised in the program's thread when its time limit passes."""


class OutputFull(Exception):
    """Raised by a sink that can keep no more. Its text says what the limit is."""


class Output:
    """Text on its way to `sink`. Characters U+DC80 to U+DCFF in it stand for raw bytes."""

    def __init__(self, sink: Callable[[str], None]) -> None:
        self._sink = sink
        self._pending: list[str] = []
        self._size = 0
        self._failure: Exception | None = None
        self._requests: SimpleQueue[SimpleQueue[None] | None] = SimpleQueue()
        self._running = False
        # Queues text in one step that no interrupt can split. Follow it with `flush`.
        self.put = self._pending.append

    def write(self, text: str) -> None:
        self.put(text)
        self._size += len(text)
        if self._size > _BATCH:
            self.flush()

    def flush(self) -> None:
        """Waits until the sink has taken everything, and raises what the sink raised."""
        self._size = 0
        if self._running:
            reply: SimpleQueue[None] = SimpleQueue()
            self._requests.put(reply)
            reply.get()
        else:
            self._deliver()
        if self._failure:
            raise self._failure

    def supervise(self, program: Callable[[], T], timeout: float | None) -> T:
        """Runs the program in this thread, streaming its output, for at most `timeout` seconds."""
        alarm = _Alarm(timeout) if timeout else None
        helper = threading.Thread(target=self._serve, args=(alarm,), daemon=True)
        try:
            try:
                self._running = True
                helper.start()
                with memory_reserved():
                    return program()
            finally:
                self._running = False  # first, and not a call: nothing can interrupt it
        finally:
            self._requests.put(None)
            if helper.is_alive():
                helper.join()
            self.flush()

    def _serve(self, alarm: "_Alarm | None") -> None:
        while self._running:
            try:
                reply = self._requests.get(timeout=_TICK)
            except Empty:
                reply = None
            if alarm and alarm.is_due() and self._running:
                alarm.ring()
                alarm = None
            self._deliver()
            if reply:
                reply.put(None)

    def _deliver(self) -> None:
        batch = self._pending[:]
        del self._pending[: len(batch)]
        if batch and not self._failure:
            try:
                self._sink("".join(batch))
            except Exception as failure:
                self._failure = failure
        if self._failure:
            self._size = _BATCH  # the program's next write finds out


class _Alarm:
    """Stops the thread that made it. Unlike a signal, this works in any thread on any system."""

    def __init__(self, seconds: float) -> None:
        import ctypes

        self._deadline = time.monotonic() + seconds
        self._arguments = ctypes.c_ulong(threading.get_ident()), ctypes.py_object(TimeIsUp)
        self._raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc

    def is_due(self) -> bool:
        return time.monotonic() >= self._deadline

    def ring(self) -> None:
        self._raise_in(*self._arguments)
