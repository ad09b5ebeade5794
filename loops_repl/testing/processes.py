"""Child processes that can be ended with all that they started, on each system."""

import os
import shlex
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress

import psutil

TICK = 0.02  # seconds between looks at a child


class Child(subprocess.Popen[bytes]):
    """Is out of the terminal's reach, so that a Ctrl-C comes to us alone."""

    def __init__(self, words: Sequence[str], stdin: int, stderr: int | None) -> None:
        super().__init__(
            words,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=stderr,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        if sys.platform == "win32":
            self._job = _Job(self._handle)

    def end(self) -> None:
        if self.poll() is None:  # only while it lives can those that left its group be found
            with suppress(psutil.Error):
                for descendant in psutil.Process(self.pid).children(recursive=True):
                    with suppress(psutil.Error):
                        descendant.kill()
        if sys.platform == "win32":
            self._job.end()
        else:
            with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
                os.killpg(self.pid, signal.SIGKILL)
        self.kill()
        self.wait()


if sys.platform == "win32":
    import ctypes

    class _Job:
        """What Windows has for a process group."""

        def __init__(self, process: int) -> None:
            self._system = ctypes.WinDLL("kernel32")
            self._system.CreateJobObjectW.restype = ctypes.c_void_p
            self._handle = ctypes.c_void_p(self._system.CreateJobObjectW(None, None))
            self._system.AssignProcessToJobObject(self._handle, ctypes.c_void_p(process))

        def end(self) -> None:
            self._system.TerminateJobObject(self._handle, 1)
            self._system.CloseHandle(self._handle)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def memory_of(pid: int) -> int:
    """The bytes that a process holds. Only Linux would enforce a limit that we set on it."""
    try:
        return int(psutil.Process(pid).memory_info().rss)
    except psutil.Error:
        return 0


def words_of(command: str) -> list[str]:
    """Splits as a shell would, but for the backslashes of Windows paths. Raises ValueError."""
    reader = shlex.shlex(command, posix=True)
    reader.whitespace_split, reader.commenters = True, ""
    if sys.platform == "win32":
        reader.escape = ""
    return list(reader)


def ending(status: int) -> str:
    """`status 2`, or `signal SIGSEGV`."""
    with suppress(ValueError):
        if status < 0:
            return f"signal {signal.Signals(-status).name}"
    return f"status {status}"
