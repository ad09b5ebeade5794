"""Starts one worker process, and watches its time and memory. `serving` runs inside it."""

import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.cases.runs import Run, RunRequest
from loops_repl.testing.grading.capacity import MB
from loops_repl.testing.grading.processes import (
    TICK,
    ChildProcess,
    describe_status,
    memory_of,
    processor_time_of,
)
from loops_repl.testing.grading.serving import GREETING

# -P keeps the current folder off sys.path. It may be a submission, whose files could otherwise
# replace our modules.
_COMMAND = (
    sys.executable,
    "-P",
    "-c",
    "from loops_repl.testing.grading.serving import serve; serve()",
)
_GRACE_SECONDS = 3  # past the time limit, for parsing and for the run to stop itself
_STARTUP_SECONDS = 60  # of processor time
_STALL_SECONDS = 120  # of real time in which the worker uses no processor time
_LEAST_ROOM = 10 * MB  # for a program, above what an idle worker uses


class GraderFailure(UsageError):
    """A failure that is no program's fault, so that no result can be trusted."""


class OverLimit(Exception):
    """The run exceeded its time or memory, and did not stop itself. The message says which."""


class Crashed(Exception):
    """The worker ended. The message gives its status."""


class Worker:
    def __init__(self, megabytes: int, raise_if_stopping: Callable[[], None]) -> None:
        self.is_reusable = False
        self._most_memory = megabytes * MB
        self._idle_memory = self._memory = 0  # when it started, and when it was last measured
        self._raise_if_stopping = raise_if_stopping
        stderr = None if os.environ.get("LOOPS_DEBUG") else subprocess.DEVNULL
        self._child = ChildProcess(_COMMAND, subprocess.PIPE, stderr)
        # On Windows our child may be only a launcher, so the real Python reports its own id.
        self._pid = self._child.pid
        self._has_begun_run = False
        self._replies: SimpleQueue[object] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def run(self, request: RunRequest) -> Run:
        """Raises OverLimit, Crashed or GraderFailure."""
        self.is_reusable = self._has_begun_run = False
        self._begin(request)
        self._has_begun_run = True
        limit = request.seconds + _GRACE_SECONDS
        reply: tuple[Run, float] = self._receive(limit, self._most_memory)
        run, seconds = reply
        # Do not reuse a worker that timed out: it may have been stopped anywhere, even in an
        # import. Nor reuse one that has grown large, as Python seldom returns memory.
        growth, room = (n - self._idle_memory for n in (memory_of(self._pid), self._most_memory))
        self.is_reusable = seconds < request.seconds and growth < room / 4
        return run

    def is_crash_the_programs(self) -> bool:
        """Whether the program may have caused the crash.

        A system that is short of memory kills a process. That is the program's doing only if the
        worker had grown large.
        """
        was_killed = describe_status(self._child.wait()) == "signal SIGKILL"
        return self._has_begun_run and not (was_killed and self._memory < self._most_memory / 2)

    def end(self) -> None:
        assert self._child.stdin
        self._child.end()
        with suppress(OSError):
            self._child.stdin.close()

    def _begin(self, request: RunRequest) -> None:
        """Sends the request, and waits until the run begins."""
        assert self._child.stdin
        with suppress(OSError):  # the worker has died, which `_receive` will report
            self._child.stdin.write(pickle.dumps(request))
            self._child.stdin.flush()
        try:
            self._pid = self._receive(_STARTUP_SECONDS, math.inf)
        except OverLimit:
            raise GraderFailure("A worker process did not start.") from None
        if not self._idle_memory:
            self._idle_memory = memory_of(self._pid)
            if self._idle_memory + _LEAST_ROOM > self._most_memory:
                used = f"A worker uses {self._idle_memory // MB} MB before it runs any program"
                raise GraderFailure(f"{used}, so give a larger --memory.")

    def _receive(self, seconds: float, most_memory: float) -> Any:
        """Waits for the next reply, while the worker uses up to `seconds` of processor time."""
        used, last_progress, deadline = 0.0, time.monotonic(), None
        while True:
            with suppress(Empty):
                if (reply := self._replies.get(timeout=TICK)) is None:
                    raise Crashed(describe_status(self._child.wait()))
                return reply
            self._raise_if_stopping()
            if (now_used := processor_time_of(self._pid)) > used:
                used, last_progress = now_used, time.monotonic()
            elif time.monotonic() > last_progress + _STALL_SECONDS:
                raise GraderFailure("A worker process has stopped responding.")
            deadline = deadline or used + seconds
            if used > deadline:
                raise OverLimit("Stopped at the time limit")
            self._memory = memory_of(self._pid) or self._memory
            if self._memory > most_memory:
                raise OverLimit(f"Stopped at the limit of {most_memory // MB:,} MB of memory")

    def _listen(self) -> None:
        assert self._child.stdout
        with self._child.stdout as replies, suppress(EOFError, pickle.UnpicklingError):
            for line in replies:  # skips what Python printed as it started
                if line.endswith(GREETING):
                    break
            while True:
                self._replies.put(pickle.load(replies))
        self._replies.put(None)
