"""Runs the user's own interpreter, which may hang, print endlessly or start other processes."""

import errno
import os
import re
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from loops_repl.core.files import reason
from loops_repl.core.text import shorten, to_bytes
from loops_repl.testing.against.samples import Sample, as_cl_type
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.grading.processes import TICK, ChildProcess, split_command

_SPARE_BYTES = 1_000_000  # output allowed beyond the expected size before it counts as a flood
_PLACE = re.compile(r"\{\}|\{type\}")
_NOT_FOUND = 127  # the status with which `env` says that it found no such program
_CRLF = "its `#!` line ends in CRLF, a Windows line end. Save the script with LF line ends."


class TheirRun(NamedTuple):
    """The result of one run of the user's interpreter. `errors` is its standard error."""

    output: str
    errors: str
    status: int
    seconds: float
    hangs: bool = False
    floods: bool = False

    @property
    def complaint(self) -> str:
        """The first and last lines of standard error: a backtrace has its message in one."""
        lines = self.errors.strip().splitlines()
        return " … ".join(shorten(line, 100) for line in lines[:1] + lines[1:][-1:])


class TheirInterpreter:
    def __init__(self, command: str, raise_if_stopping: Callable[[], None]) -> None:
        """`raise_if_stopping` is called regularly during a run, and raises to abandon it."""
        try:
            self._words = split_command(command)
        except ValueError as problem:
            raise UsageError(
                f"Cannot split `{command}` into words: {str(problem).lower()}."
            ) from None
        if not self._words:
            raise UsageError("--against needs the command that runs your interpreter.")
        self._name = os.path.expanduser(self._words[0])
        # Windows does not find a `.bat` file without its extension.
        self._words[0] = shutil.which(self._name) or self._name
        self.reads_cl_type = any("{type}" in word for word in self._words)
        if not any(_PLACE.search(word) for word in self._words):
            self._words.append("{}")
        self._raise_if_stopping = raise_if_stopping

    def run(self, sample: Sample, seconds: float, expected_size: int) -> TheirRun:
        """If the command `reads_cl_type`, the sample must be Cool that type-checks."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            paths = {"{}": _path_of(sample, folder)}
            if self.reads_cl_type:
                typed = as_cl_type(sample)
                assert typed
                paths["{type}"] = _path_of(typed, folder)
            words = [_PLACE.sub(lambda place: paths[place[0]], word) for word in self._words]
            input_path = Path(folder, "standard input")
            input_path.write_bytes(to_bytes(sample.stdin))
            with input_path.open("rb") as stdin:
                attempt = self._run(words, stdin.fileno(), seconds, expected_size)
        if attempt.status == _NOT_FOUND and _script_line(self._words[0]).endswith(b"\r\n"):
            raise UsageError(f"Cannot start `{self._name}`: {_CRLF}")
        errors = attempt.errors
        for path in paths.values():
            errors = errors.replace(path, os.path.basename(path))
        return attempt._replace(errors=errors)

    def _run(self, words: list[str], stdin: int, seconds: float, expected_size: int) -> TheirRun:
        start = time.monotonic()
        try:
            child = ChildProcess(words, stdin, subprocess.PIPE)
        except OSError as problem:
            why = _why_it_cannot_start(words[0], problem)
            raise UsageError(f"Cannot start `{self._name}`: {why}") from None
        try:
            assert child.stdout and child.stderr
            most = 4 * expected_size + _SPARE_BYTES
            readers = [_PipeReader(stream, most) for stream in (child.stdout, child.stderr)]
            while child.poll() is None and time.monotonic() < start + seconds:
                self._raise_if_stopping()
                if any(reader.is_full for reader in readers):
                    break
                with suppress(subprocess.TimeoutExpired):
                    child.wait(TICK)
            has_ended, taken = child.poll() is not None, time.monotonic() - start
        finally:
            child.end()
        output, errors = (reader.text() for reader in readers)
        floods = any(reader.is_full for reader in readers)
        return TheirRun(output, errors, child.returncode, taken, not (has_ended or floods), floods)


def _path_of(sample: Sample, folder: str) -> str:
    """The path of the sample's file. If it has none, one is written in the folder."""
    if sample.is_on_disk:
        return os.path.abspath(sample.source.name)
    path = Path(folder, os.path.basename(sample.source.name))
    path.write_bytes(to_bytes(sample.source.text))
    return str(path)


def _script_line(path: str) -> bytes:
    """The file's first line if that begins with `#!`, and otherwise nothing."""
    with suppress(OSError), open(path, "rb") as file:
        if (line := file.readline(1000)).startswith(b"#!"):
            return line
    return b""


def _why_it_cannot_start(path: str, problem: OSError) -> str:
    if not os.path.isfile(path):
        return f"{reason(problem)}."
    if not os.path.dirname(path):
        return f"{reason(problem)}. For the file in this folder, write `./{path}`."
    if isinstance(problem, PermissionError):
        return f"{reason(problem)}. `chmod +x {path}` makes it executable."
    line = _script_line(path)
    if line.endswith(b"\r\n"):
        return _CRLF
    if line and isinstance(problem, FileNotFoundError):
        return f"the program in its first line, `{os.fsdecode(line.strip())}`, does not exist."
    if problem.errno == errno.ENOEXEC:
        return f"{reason(problem)}. If it is a script, name the program that runs it first."
    return f"{reason(problem)}."


class _PipeReader(threading.Thread):
    def __init__(self, stream: IO[bytes], most: int) -> None:
        super().__init__(daemon=True)
        self._stream, self._most, self._data = stream, most, bytearray()
        self.start()

    @property
    def is_full(self) -> bool:
        return len(self._data) > self._most

    def run(self) -> None:
        with self._stream:
            while not self.is_full and (chunk := os.read(self._stream.fileno(), 1 << 16)):
                self._data += chunk

    def text(self) -> str:
        self.join(1)  # a background process that the interpreter started may keep the pipe open
        return bytes(self._data).decode("utf-8", "surrogateescape")
