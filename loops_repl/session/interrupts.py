"""Lets Ctrl-C raise KeyboardInterrupt only while a front end runs the user's request.

Anywhere else it would break the front end. The kernel would lose the reply that it was building,
and the prompt would leave its event loop half closed.
"""

import _thread
import signal
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

T = TypeVar("T")


class Interrupts:
    def __init__(self) -> None:
        self._may_raise = False
        self._was_interrupted = False
        self._is_shutting_down = False

    def begin_request(self) -> None:
        """Takes over SIGINT, and forgets any interrupt that came after the last request."""
        self._was_interrupted = False
        signal.signal(signal.SIGINT, self._handle)

    def interrupt(self) -> None:
        """Interrupts the present request, from any thread. Needs no signal, which Windows lacks."""
        _thread.interrupt_main()

    def interrupt_all(self) -> None:
        """Interrupts this request and every later one, from any thread."""
        self._is_shutting_down = True
        if not self._was_interrupted:  # a second interrupt could break the first one's cleanup
            self.interrupt()

    def allow(self, work: Callable[[], T]) -> T:
        """Calls `work` with interrupts allowed. Raises at once if this request already had one."""
        try:
            self._may_raise = True
            if self._was_interrupted or self._is_shutting_down:
                raise KeyboardInterrupt
            return work()
        finally:
            # Python handles signals at calls, so a plain assignment cannot be interrupted.
            self._may_raise = False

    def _handle(self, number: int, frame: FrameType | None) -> None:
        self._was_interrupted = True
        if self._may_raise:
            raise KeyboardInterrupt
