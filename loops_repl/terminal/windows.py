"""Makes Windows' standard streams behave as they do elsewhere, so that no other code has to ask."""

import ctypes
import errno
import io
import os
import sys
from ctypes import wintypes
from typing import Any, TextIO

assert sys.platform == "win32"

_OBEYS_ESCAPE_CODES = 0x1 | 0x4  # ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING


class _File(io.FileIO):
    """A file, a pipe or NUL."""

    def isatty(self) -> bool:
        return False  # Windows says yes for any device, and so for NUL

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as problem:
            if problem.errno == errno.EINVAL:  # how Windows reports a pipe with no reader
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise


def adapted(stream: TextIO) -> TextIO:
    """A console with its colours turned on, or else a stream that does not pass for one."""
    import msvcrt

    kernel, mode = ctypes.windll.kernel32, wintypes.DWORD()
    handle = wintypes.HANDLE(msvcrt.get_osfhandle(stream.fileno()))
    if not kernel.GetConsoleMode(handle, ctypes.byref(mode)):
        file = _File(stream.fileno(), stream.mode, closefd=False)
        buffer = io.BufferedWriter(file) if file.writable() else io.BufferedReader(file)
        return io.TextIOWrapper(buffer, "utf-8")
    if stream.writable() and not kernel.SetConsoleMode(handle, mode.value | _OBEYS_ESCAPE_CODES):
        os.environ["NO_COLOR"] = "1"  # a legacy console
    return stream


def choose_editor() -> None:
    """prompt_toolkit tries VISUAL, EDITOR, then Unix's editors, and takes `\\` for an escape."""
    chosen = os.environ.get("VISUAL") or os.environ.get("EDITOR", "")
    os.environ.update(VISUAL=chosen.replace("\\", "/"), EDITOR="notepad")
