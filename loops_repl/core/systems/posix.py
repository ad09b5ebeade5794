"""Linux, macOS and Python in a browser. The docstrings here also apply to `windows`.

Every run imports this module, so an import that only one function needs is inside that function.
"""

import codecs
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any, TextIO

assert sys.platform != "win32"

ESCAPE = "\\"  # the character that escapes a space in a typed path
STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")


def adapted(stream: TextIO) -> TextIO:
    """The standard stream, adapted to behave as on POSIX.

    That means that `isatty` is true only for a terminal, and that writing to a pipe with no reader
    raises BrokenPipeError.
    """
    return stream


def terminal_encoding(terminal: TextIO) -> str:
    if not sys.flags.utf8_mode or os.environ.get("PYTHONIOENCODING"):
        return codecs.lookup(terminal.encoding).name
    # In UTF-8 mode Python ignores the locale, so look it up here. That mode is the default from
    # Python 3.15, and is also used when LC_ALL names a locale that is not installed.
    import locale

    try:
        return codecs.lookup(os.environ.get("LC_ALL", "").partition(".")[2]).name
    except LookupError:
        return codecs.lookup(locale.getencoding()).name


def has_typed_ahead() -> bool:
    """Whether more input is waiting at the terminal, as the later lines of a paste are."""
    import select

    return bool(select.select([sys.stdin], [], [], 0.05)[0])


def choose_editor() -> None:
    """Makes sure that prompt_toolkit finds a text editor. On POSIX it needs no help."""


def joining_command(paths: list[str], whole: str) -> str:
    """The shell command that concatenates the files into the file `whole`."""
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
    """Calls `tick` in this thread each time the process has used `seconds` of processor time.

    Returns a function that stops the ticking, or None if there is no timer to use. The signal is
    SIGVTALRM because, unlike SIGALRM, it is seldom used by a host program and does not interrupt
    blocking calls.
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
    """A child process that was started with `OPTIONS`, and all its descendants."""

    OPTIONS: dict[str, Any] = {"start_new_session": True}

    def __init__(self, leader: int) -> None:
        self._leader = leader

    def end(self) -> None:
        import signal

        with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
            os.killpg(self._leader, signal.SIGKILL)
