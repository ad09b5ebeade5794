"""Child processes that can be ended with all that they started."""

import shlex
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress

import psutil

from loops_repl.core.systems import system

TICK = 0.02  # seconds between looks at a child


class Child(subprocess.Popen[bytes]):
    """Is out of the terminal's reach, so that a Ctrl-C comes to us alone."""

    def __init__(self, words: Sequence[str], stdin: int, stderr: int | None) -> None:
        options = system.ProcessGroup.OPTIONS
        super().__init__(words, stdin=stdin, stdout=subprocess.PIPE, stderr=stderr, **options)
        self._group = system.ProcessGroup(self.pid)

    def end(self) -> None:
        if self.poll() is None:  # only while it lives can those that left its group be found
            with suppress(psutil.Error):
                for descendant in psutil.Process(self.pid).children(recursive=True):
                    with suppress(psutil.Error):
                        descendant.kill()
        self._group.end()
        self.kill()
        self.wait()


def memory_of(pid: int) -> int:
    """The bytes that a process holds. Only Linux would enforce a limit that we set on it."""
    try:
        return int(psutil.Process(pid).memory_info().rss)
    except psutil.Error:
        return 0


def words_of(command: str) -> list[str]:
    """Splits as a shell would. Raises ValueError."""
    reader = shlex.shlex(command, posix=True)
    reader.whitespace_split, reader.commenters, reader.escape = True, "", system.ESCAPE
    return list(reader)


def ending(status: int) -> str:
    """`status 2`, or `signal SIGSEGV`."""
    with suppress(ValueError):
        if status < 0:
            return f"signal {signal.Signals(-status).name}"
    return f"status {status}"
