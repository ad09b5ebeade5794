"""Starts child processes, and ends each one together with its descendants."""

import os
import shlex
import signal
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import psutil

from loops_repl.core.systems import system

TICK = 0.02  # seconds between checks on a child process
# Held to start a child, and to write a file that may be run. A child that is starting has all our
# open files, and Linux refuses to run a file that any process has open for writing.
START_LOCK = threading.Lock()
_MARKER = "LOOPS_TEST_SUBMISSION"


class ChildProcess(subprocess.Popen[bytes]):
    """A process in its own process group, so that Ctrl-C at the terminal does not reach it."""

    def __init__(
        self, words: Sequence[str], stdin: int, stderr: int | None, **options: Any
    ) -> None:
        options |= system.ProcessGroup.OPTIONS
        with START_LOCK:
            super().__init__(words, stdin=stdin, stdout=subprocess.PIPE, stderr=stderr, **options)
        self._group = system.ProcessGroup(self.pid)

    def end(self) -> None:
        # Descendants that left the group can be found only while their ancestor is alive.
        family = _family_of(self.pid) if self.poll() is None else []
        self._group.end()
        for process in family:
            with suppress(psutil.Error):
                process.kill()
        self.kill()
        self.wait()


class Meter:
    """Measures a process together with its descendants.

    `seconds` is their processor time, plus the time in which they all slept. Waiting for a busy
    processor does not count, so load changes no result.
    """

    def __init__(self, pid: int) -> None:
        self.seconds, self.memory = 0.0, 0
        self._pid, self._worked, self._measured_at = pid, 0.0, time.monotonic()
        self._family: set[psutil.Process] = set()  # keeps those that outlive their parents

    def measure(self) -> None:
        if (elapsed := time.monotonic() - self._measured_at) < 3 * TICK:
            return
        self._measured_at += elapsed
        self._family.update(_family_of(self._pid))
        worked, self.memory, is_ready = 0.0, 0, False
        for process in list(self._family):
            try:
                worked += sum(process.cpu_times()[:4])
                self.memory += process.memory_info().rss
                # Only Linux tells a process that sleeps from one that waits for a processor.
                is_ready |= psutil.LINUX and process.status() == psutil.STATUS_RUNNING
            except psutil.Error:
                self._family.remove(process)
        is_asleep = worked == self._worked and not is_ready
        self.seconds += elapsed if is_asleep else max(worked - self._worked, 0)
        self._worked = worked


def _family_of(pid: int) -> list[psutil.Process]:
    """A process and its descendants, or nothing if the process has ended."""
    try:
        head = psutil.Process(pid)
        return [head, *head.children(recursive=True)]
    except psutil.Error:
        return []


@contextmanager
def ending_daemons() -> Iterator[dict[str, str]]:
    """Gives an environment for commands, and afterwards ends every process that inherited it."""
    marker = os.urandom(8).hex()
    try:
        yield {**os.environ, _MARKER: marker}
    finally:
        for pid in psutil.pids():
            with suppress(psutil.Error, OSError):
                if (process := psutil.Process(pid)).environ().get(_MARKER) == marker:
                    process.kill()


def memory_of(pid: int) -> int:
    """A process's resident memory in bytes. We poll it, as only Linux enforces a set limit."""
    try:
        return int(psutil.Process(pid).memory_info().rss)
    except psutil.Error:
        return 0


def processor_time_of(pid: int) -> float:
    """The seconds of processor time that a process has used."""
    try:
        return float(sum(psutil.Process(pid).cpu_times()[:2]))
    except psutil.Error:
        return 0


def split_command(command: str) -> list[str]:
    """Splits a command into words as a shell would. Raises ValueError."""
    reader = shlex.shlex(command, posix=True)
    reader.whitespace_split, reader.commenters, reader.escape = True, "", system.ESCAPE
    return list(reader)


def describe_status(status: int) -> str:
    """An exit status in words: `status 2`, or `signal SIGSEGV`."""
    with suppress(ValueError):
        if status < 0:
            return f"signal {signal.Signals(-status).name}"
    return f"status {status}"
