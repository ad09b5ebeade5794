"""A paused run, whose thread waits here and does what the control thread hands it."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from loops_kernel.debugger.brakes import Motion
from loops_repl.core.run.probe import Call, Probe

T = TypeVar("T")
_TICK = 0.1  # seconds. On Windows, an interrupt does not break a wait


class Pause:
    def __init__(self, probe: Probe, calls: list[Call]) -> None:
        self.probe = probe
        self.calls = calls
        self.is_over = False
        self.evaluations = 0
        self._orders: SimpleQueue[Motion | tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()

    def wait(self) -> Motion:
        """For the run's thread. An interrupt ends the wait, and the run with it."""
        try:
            while True:
                with suppress(Empty):
                    order = self._orders.get(timeout=_TICK)
                    if isinstance(order, str):
                        return order
                    work, outcome = order
                    try:
                        outcome.set_result(work())
                    except Exception as failure:  # not the run's, so it must not end the run
                        outcome.set_exception(failure)
        finally:
            self.is_over = True

    def resume(self, motion: Motion) -> None:
        self.is_over = True
        self._orders.put(motion)

    def perform(self, work: Callable[[], T]) -> T | None:
        """Has the run's thread do the work, so that an interrupt ends both. Then it gives None."""
        outcome: Future[T] = Future()
        self._orders.put((work, outcome))
        while not (outcome.done() or self.is_over):
            wait([outcome], _TICK)
        return outcome.result() if outcome.done() else None
