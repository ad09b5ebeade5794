"""Starts child processes, and ends each one together with its descendants."""

import shlex
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress

import psutil

from loops_repl.core.systems import system

TICK = 0.02  # seconds between checks on a child process


class ChildProcess(subprocess.Popen[bytes]):
    """A process in its own process group, so that Ctrl-C at the terminal does not reach it."""

    def __init__(self, words: Sequence[str], stdin: int, stderr: int | None) -> None:
        options = system.ProcessGroup.OPTIONS
        super().__init__(words, stdin=stdin, stdout=subprocess.PIPE, stderr=stderr, **options)
        self._group = system.ProcessGroup(self.pid)

    def end(self) -> None:
        # Descendants that left the group can be found only while their ancestor is alive.
        if self.poll() is None:
            with suppress(psutil.Error):
                for descendant in psutil.Process(self.pid).children(recursive=True):
                    with suppress(psutil.Error):
                        descendant.kill()
        self._group.end()
        self.kill()
        self.wait()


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


def machine_memory() -> int:
    return int(psutil.virtual_memory().total)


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
