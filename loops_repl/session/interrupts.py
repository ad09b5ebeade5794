"""Lets Ctrl-C raise KeyboardInterrupt only while a front end runs the user's request.

Anywhere else it would break the front end. The kernel would lose the reply that it was building,
and the prompt would leave its event loop half closed. A Ctrl-C during an import is postponed,
because a package that is left half imported can fail for the rest of the session.
"""

import _thread
import signal
import sys
import traceback
from collections.abc import Callable
from threading import Timer
from types import FrameType
from typing import TypeVar

T = TypeVar("T")
_RETRY_SECONDS = 0.01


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

    def watch_finalizers(self) -> None:
        """Postpones a Ctrl-C that lands in a finalizer, which Python would print and ignore."""

        def hook(ignored: "sys.UnraisableHookArgs") -> None:
            if ignored.exc_type is KeyboardInterrupt:
                self._postpone()
            else:
                sys.__unraisablehook__(ignored)

        sys.unraisablehook = hook

    def _handle(self, number: int, frame: FrameType | None) -> None:
        self._was_interrupted = True
        if not self._may_raise:
            return
        if not _is_importing(frame):
            raise KeyboardInterrupt
        self._postpone()

    def _postpone(self) -> None:
        """Interrupts again shortly, unless a new request has begun by then."""

        def retry() -> None:
            if self._was_interrupted:
                self.interrupt()

        Timer(_RETRY_SECONDS, retry).start()


def _is_importing(frame: FrameType | None) -> bool:
    modules = (each.f_globals.get("__name__") for each, _ in traceback.walk_stack(frame))
    return "importlib._bootstrap" in modules
