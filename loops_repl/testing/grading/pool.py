"""Runs many programs in parallel, each in a worker process so that none can harm another.

A worker enforces the limits on time and steps itself. It is replaced if it overruns the time limit
anyway, uses too much memory or crashes. Time is processor time, so load changes no result.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from queue import LifoQueue
from typing import TypeVar

from loops_repl.core.diagnostics import Diagnostic, Kind
from loops_repl.testing.cases.runs import Run, RunRequest
from loops_repl.testing.grading.capacity import capacity
from loops_repl.testing.grading.processes import TICK
from loops_repl.testing.grading.worker import Crashed, GraderFailure, OverLimit, Worker

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
_MOST_PENDING = 5000  # jobs submitted but not yet reported; results are reported in order


class Stopped(Exception):
    """The job was abandoned, because the user interrupted or the pool is closing."""


class Pool:
    def __init__(self, jobs: int | None = None, memory: int | None = None) -> None:
        """`memory` is in MB for each worker."""
        self.size, self.memory = capacity(jobs, memory)
        self.is_stopping = False  # a signal handler may set this
        self._threads = ThreadPoolExecutor(self.size)
        # The idle workers. None stands for a worker that has not been started yet.
        self._workers: LifoQueue[Worker | None] = LifoQueue()
        for _ in range(self.size):
            self._workers.put(None)

    def close(self) -> None:
        self.is_stopping = True
        self._threads.shutdown(cancel_futures=True)
        while not self._workers.empty():
            if worker := self._workers.get():
                worker.end()

    def raise_if_stopping(self) -> None:
        """A job calls this regularly while it waits, so that it can be interrupted."""
        if self.is_stopping:
            raise Stopped

    def map(
        self, job: Callable[[Item], Outcome], items: Iterable[Item]
    ) -> Generator[tuple[Item, Outcome], None, None]:
        """Yields each item with its job's result, in order. Skips jobs that were interrupted."""

        def start(item: Item) -> Outcome:
            self.raise_if_stopping()
            return job(item)

        rest = iter(items)
        waiting: deque[tuple[Item, Future[Outcome]]] = deque()
        try:
            while True:
                for item in islice(rest, 0 if self.is_stopping else _MOST_PENDING - len(waiting)):
                    waiting.append((item, self._threads.submit(start, item)))
                if not waiting:
                    return
                item, future = waiting[0]
                try:
                    # Wait briefly, because Windows handles no signal during a wait.
                    yield item, future.result(5 * TICK)
                except TimeoutError:
                    continue
                except Stopped:
                    pass
                waiting.popleft()
        finally:
            for _, future in waiting:
                future.cancel()

    def run(self, request: RunRequest) -> Run:
        """Runs a program in a worker. Raises Stopped if the pool stops meanwhile, or GraderFailure.

        A crash may be an accident, such as a kill from outside, so the run gets a second try.
        """
        kind: Kind
        try:
            try:
                return self._run_once(request, is_last_try=False)
            except Crashed:
                return self._run_once(request, is_last_try=True)
        except OverLimit as limit:
            kind, message = "LimitError", str(limit)
        except Crashed as status:
            kind, message = "InternalError", f"The run crashed, with {status}"
        return Run("", error=Diagnostic(kind, message, request.source.beginning()))

    def _run_once(self, request: RunRequest, is_last_try: bool) -> Run:
        worker = self._workers.get()
        try:
            if worker and is_last_try:  # whatever ended the first worker may have ended this one
                worker.end()
                worker = None
            worker = worker or Worker(self.memory, self.raise_if_stopping)
            return worker.run(request)
        except Crashed as status:
            if is_last_try and worker and not worker.is_crash_the_programs():
                advice = "If memory is short, lower --jobs. LOOPS_DEBUG=1 shows a worker's errors."
                raise GraderFailure(f"A worker process ended with {status}. {advice}") from None
            raise
        finally:
            if worker and not worker.is_reusable:
                worker.end()
                worker = None
            self._workers.put(worker)
