"""The Windows versions of the names that `posix` documents."""

import codecs
import ctypes
import errno
import io
import msvcrt
import os
import sys
from collections.abc import Callable
from ctypes import wintypes
from types import FrameType
from typing import Any, TextIO

assert sys.platform == "win32"

ESCAPE = ""  # a backslash separates folders
STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGBREAK")

_OBEYS_ESCAPE_CODES = 0x1 | 0x4  # ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING
_MAY_JOIN_A_JOB = 0x1 | 0x100  # PROCESS_TERMINATE, PROCESS_SET_QUOTA
_kernel = ctypes.WinDLL("kernel32")
_kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = wintypes.HANDLE


class _File(io.FileIO):
    """A file, a pipe or NUL."""

    def isatty(self) -> bool:
        return False  # Windows calls any character device a terminal, even NUL

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as problem:
            if problem.errno == errno.EINVAL:  # how Windows reports a pipe with no reader
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise


def adapted(stream: TextIO) -> TextIO:
    """A console with colours turned on, or else a stream whose `isatty` is false."""
    handle, mode = wintypes.HANDLE(msvcrt.get_osfhandle(stream.fileno())), wintypes.DWORD()
    if not _kernel.GetConsoleMode(handle, ctypes.byref(mode)):
        file = _File(stream.fileno(), stream.mode, closefd=False)
        buffer = io.BufferedWriter(file) if file.writable() else io.BufferedReader(file)
        return io.TextIOWrapper(buffer, "utf-8")
    if stream.writable() and not _kernel.SetConsoleMode(handle, mode.value | _OBEYS_ESCAPE_CODES):
        os.environ["NO_COLOR"] = "1"  # a legacy console
    return stream


def terminal_encoding(terminal: TextIO) -> str:
    return codecs.lookup(terminal.encoding).name


def has_typed_ahead() -> bool:
    return bool(msvcrt.kbhit())


def choose_editor() -> None:
    """Makes Notepad the fallback editor, and gives the user's editor forward slashes.

    prompt_toolkit tries VISUAL, then EDITOR, then Unix editors, and reads a backslash as an escape.
    """
    chosen = os.environ.get("VISUAL") or os.environ.get("EDITOR", "")
    os.environ.update(VISUAL=chosen.replace("\\", "/"), EDITOR="notepad")


def joining_command(paths: list[str], whole: str) -> str:
    from subprocess import list2cmdline

    parts = " + ".join(list2cmdline([os.path.normpath(path)]) for path in paths)
    return f"cmd /c copy /b {parts} {whole}"


def cores() -> int:
    return os.cpu_count() or 1


def at_fork(**hooks: Callable[[], object]) -> None:
    """There is no fork."""


def start_ticking(
    seconds: float, tick: Callable[[int, FrameType | None], None]
) -> Callable[[], None] | None:
    return None  # Windows has no timer signal


class ProcessGroup:
    """Uses a job object, since a Windows process group only shields its members from Ctrl-C."""

    OPTIONS: dict[str, Any] = {"creationflags": 0x200}  # CREATE_NEW_PROCESS_GROUP

    def __init__(self, leader: int) -> None:
        self._job = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
        process = wintypes.HANDLE(_kernel.OpenProcess(_MAY_JOIN_A_JOB, False, leader))
        _kernel.AssignProcessToJobObject(self._job, process)
        _kernel.CloseHandle(process)

    def end(self) -> None:
        _kernel.TerminateJobObject(self._job, 1)
        _kernel.CloseHandle(self._job)
