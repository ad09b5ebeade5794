"""Linux, macOS and Python in a browser. What each name is for is said here.

Every run imports this, so a module that only one function needs is imported there.
"""

import codecs
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any, TextIO

assert sys.platform != "win32"

ESCAPE = "\\"  # what keeps a space within a typed path
STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")


def adapted(stream: TextIO) -> TextIO:
    """`isatty` is true only of a terminal, and a pipe with no reader raises BrokenPipeError."""
    return stream


def terminal_encoding(terminal: TextIO) -> str:
    if not sys.flags.utf8_mode or os.environ.get("PYTHONIOENCODING"):
        return codecs.lookup(terminal.encoding).name
    # Python is ignoring the locale, as it does from 3.15 on, or if LC_ALL names one not installed.
    import locale

    try:
        return codecs.lookup(os.environ.get("LC_ALL", "").partition(".")[2]).name
    except LookupError:
        return codecs.lookup(locale.getencoding()).name


def choose_editor() -> None:
    """Sees that prompt_toolkit finds an editor, as here it does unaided."""


def joining_command(paths: list[str], whole: str) -> str:
    """What a user types to make one file of several."""
    import shlex

    return f"cat {shlex.join(paths)} > {whole}"


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def at_fork(**hooks: Callable[[], object]) -> None:
    """`os.register_at_fork`, where a process can fork."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(**hooks)


def start_ticking(
    seconds: float, tick: Callable[[int, FrameType | None], None]
) -> Callable[[], None] | None:
    """Calls `tick` in this thread every so many seconds of work. Returns the way to stop that, or
    None if it cannot be done.

    Unlike SIGALRM, the signal is seldom used by the process around us, and breaks no wait.
    """
    import signal

    if sys.platform == "emscripten":
        return None
    try:
        handler = signal.signal(signal.SIGVTALRM, tick)
    except ValueError:  # this is not the main thread
        return None
    timer = signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds)

    def stop() -> None:
        signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
        signal.signal(signal.SIGVTALRM, handler or signal.SIG_DFL)

    return stop


class ProcessGroup:
    """A child that was started with `OPTIONS`, and all that it starts."""

    OPTIONS: dict[str, Any] = {"start_new_session": True}

    def __init__(self, leader: int) -> None:
        self._leader = leader

    def end(self) -> None:
        import signal

        with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
            os.killpg(self._leader, signal.SIGKILL)
