"""Running many programs at once, where none can harm another.

Each runs in a worker process. A session keeps its own limits, and a worker that fails to, takes
too much memory or crashes is replaced.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from queue import Empty, LifoQueue, SimpleQueue
from typing import Any, TypeVar

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.systems import system
from loops_repl.testing.processes import TICK, Child, ending, memory_of
from loops_repl.testing.runs import Run, Trial

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
MOST_MEMORY = 1_000_000_000  # bytes
_GRACE = 3  # seconds past the time limit, for parsing and for the session to stop by itself
_STARTING = 60  # seconds
_AHEAD = 5000  # jobs that may be done while the first of them holds up the report
# Without -P, a file in the current folder, which may be a submission, could pose as a module.
_WORKER = (sys.executable, "-P", "-c", "from loops_repl.testing.runs import serve; serve()")


class Stopped(Exception):
    """The job was given up, since the user has interrupted or the pool is closing."""


class _Lost(Exception):
    """The worker will not answer. Its text says why."""


class Pool:
    def __init__(self) -> None:
        self.size = system.cores()
        self.is_stopping = False  # a signal handler may set this
        self._threads = ThreadPoolExecutor(self.size)
        self._workers: LifoQueue[_Worker | None] = LifoQueue()
        for _ in range(self.size):
            self._workers.put(None)

    def close(self) -> None:
        self.is_stopping = True
        self._threads.shutdown(cancel_futures=True)
        while not self._workers.empty():
            if worker := self._workers.get():
                worker.end()

    def check(self) -> None:
        """For a job to call whenever it has waited."""
        if self.is_stopping:
            raise Stopped

    def map(
        self, job: Callable[[Item], Outcome], items: Iterable[Item]
    ) -> Generator[tuple[Item, Outcome], None, None]:
        """Each item with its outcome, in order. After an interrupt, only the finished ones."""

        def start(item: Item) -> Outcome:
            self.check()
            return job(item)

        rest = iter(items)
        waiting: deque[tuple[Item, Future[Outcome]]] = deque()
        try:
            while True:
                for item in islice(rest, 0 if self.is_stopping else _AHEAD - len(waiting)):
                    waiting.append((item, self._threads.submit(start, item)))
                if not waiting:
                    return
                item, future = waiting[0]
                try:
                    yield item, future.result(5 * TICK)  # Windows handles no signal during a wait
                except TimeoutError:
                    continue
                except Stopped:
                    pass
                waiting.popleft()
        finally:
            for _, future in waiting:
                future.cancel()

    def run(self, trial: Trial) -> Run:
        """Raises Stopped."""
        worker, is_sound = self._workers.get(), False
        try:
            if worker and not worker.is_alive():  # which is no fault of this program's
                worker.end()
                worker = None
            worker = worker or _Worker(self.check)
            worker.send(trial)
            pid = worker.receive(_STARTING)
            start = time.monotonic()
            run: Run = worker.receive(trial.seconds + _GRACE, pid)
            # The time limit strikes anywhere, even in an import, and memory is seldom given back.
            is_sound = time.monotonic() - start < trial.seconds and memory_of(pid) < MOST_MEMORY / 4
            return run
        except _Lost as lost:
            return Run("", error=Diagnostic("LimitError", str(lost), trial.source.beginning()))
        finally:
            if worker and not is_sound:
                worker.end()
            self._workers.put(worker if is_sound else None)


class _Worker:
    def __init__(self, check: Callable[[], None]) -> None:
        self._check = check
        stderr = None if os.environ.get("LOOPS_DEBUG") else subprocess.DEVNULL
        self._child = Child(_WORKER, subprocess.PIPE, stderr)
        self._replies: SimpleQueue[object] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def is_alive(self) -> bool:
        return self._child.poll() is None

    def send(self, trial: Trial) -> None:
        assert self._child.stdin
        with suppress(OSError):  # it has died, as `receive` will find
            self._child.stdin.write(pickle.dumps(trial))
            self._child.stdin.flush()

    def receive(self, seconds: float, pid: int | None = None) -> Any:
        """`pid` is the worker's own: on Windows, our child may only have launched it."""
        deadline = time.monotonic() + seconds
        while True:
            with suppress(Empty):
                if (reply := self._replies.get(timeout=TICK)) is None:
                    raise _Lost(f"The run crashed, with {ending(self._child.wait())}")
                return reply
            self._check()
            if time.monotonic() > deadline:
                raise _Lost("Stopped at the time limit")
            if pid and memory_of(pid) > MOST_MEMORY:
                raise _Lost(f"Stopped at the limit of {MOST_MEMORY // 10**6:,} MB of memory")

    def end(self) -> None:
        assert self._child.stdin
        self._child.end()
        with suppress(OSError):
            self._child.stdin.close()

    def _listen(self) -> None:
        assert self._child.stdout
        with self._child.stdout as replies, suppress(EOFError, pickle.UnpicklingError):
            while True:
                self._replies.put(pickle.load(replies))
        self._replies.put(None)
