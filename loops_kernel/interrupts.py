"""Letting an interrupt strike only where it can be answered.

ipykernel lets it strike anywhere in a request. One that lands while the reply is being made loses
that reply, and the front end waits for ever.
"""

import _thread
import signal
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

T = TypeVar("T")


class Interrupts:
    def __init__(self) -> None:
        self._allowed = False
        self._waiting = False
        self._ending = False

    def begin_request(self) -> None:
        """Forgets any interrupt that came while the kernel was idle, or too late for its cell."""
        self._waiting = False
        signal.signal(signal.SIGINT, self._handle)

    def end_all(self) -> None:
        """Interrupts this request and every later one, from any thread."""
        self._ending = True
        if not self._waiting:  # a second one could strike the clearing up after the first
            _thread.interrupt_main()

    def allow(self, work: Callable[[], T]) -> T:
        """Does the work, which an interrupt at any time in this request ends."""
        try:
            self._allowed = True
            if self._waiting or self._ending:
                raise KeyboardInterrupt
            return work()
        finally:
            self._allowed = False  # not a call, so a second interrupt cannot come first

    def _handle(self, number: int, frame: FrameType | None) -> None:
        self._waiting = True
        if self._allowed:
            raise KeyboardInterrupt
