"""Runs the user's own interpreter, which may hang, print endlessly or start other processes."""

import copy
import errno
import os
import re
import shutil
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from loops_repl.core.files import reason
from loops_repl.core.text import shorten, to_bytes
from loops_repl.testing.against.samples import Sample, as_cl_type
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.grading.capacity import MB
from loops_repl.testing.grading.pool import Pool
from loops_repl.testing.grading.processes import TICK, ChildProcess, Meter, split_command

_SPARE_BYTES = 1_000_000  # output allowed beyond the expected size before it counts as a flood
_MOST_SLOWDOWN = 30  # real time, as a multiple of the time limit, after which any run is stopped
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
    limit: str = ""  # why we stopped it, such as "did not end in 5 s"

    @property
    def complaint(self) -> str:
        """The first and last lines of standard error: a backtrace has its message in one."""
        lines = self.errors.strip().splitlines()
        return " … ".join(shorten(line, 100) for line in lines[:1] + lines[1:][-1:])


class CannotStart(UsageError):
    """A command's program is missing, or cannot be run."""


class Command:
    """A command that the user gave, which is run within the pool's limit on memory."""

    def __init__(self, text: str, option: str, pool: Pool) -> None:
        try:
            self.words = split_command(text)
        except ValueError as problem:
            raise UsageError(f"Cannot split `{text}` into words: {str(problem).lower()}.") from None
        if not self.words:
            raise UsageError(f"{option} needs the command to run.")
        self._name, self._pool, self._folder = os.path.expanduser(self.words[0]), pool, ""
        self._environment: dict[str, str] | None = None

    def at(self, folder: str, environment: dict[str, str]) -> "Command":
        """The same command, to be run in another folder."""
        moved = copy.copy(self)
        moved._folder, moved._environment = folder, environment
        return moved

    def check_is_installed(self) -> None:
        """Raises CannotStart if the program is no path in a project, and does not exist."""
        is_in_project = os.path.dirname(self._name) and not os.path.isabs(self._name)
        if not (is_in_project or shutil.which(self._name)):
            advice = f"For a file in each project, write `./{os.path.basename(self._name)}`."
            raise CannotStart(f"Cannot start `{self._name}`: there is no such command. {advice}")

    def run(self, words: list[str], stdin: int, seconds: float, most_bytes: int) -> TheirRun:
        """`words` are the command's own, with any paths filled in."""
        path = os.path.join(self._folder, self._name) if os.path.dirname(self._name) else self._name
        path = shutil.which(path) or path  # Windows finds no `.bat` file without its extension
        try:
            place = {"cwd": self._folder or None, "env": self._environment}
            child = ChildProcess([path, *words[1:]], stdin, subprocess.PIPE, **place)
        except OSError as problem:
            why = _why_it_cannot_start(path, problem)
            raise CannotStart(f"Cannot start `{self._name}`: {why}") from None
        run = self._watch(child, seconds, most_bytes)
        if run.status == _NOT_FOUND and _script_line(path).endswith(b"\r\n"):
            raise CannotStart(f"Cannot start `{self._name}`: {_CRLF}")
        return run

    def _watch(self, child: ChildProcess, seconds: float, most_bytes: int) -> TheirRun:
        start, meter, hangs, limit = time.monotonic(), Meter(child.pid), False, ""
        try:
            assert child.stdout and child.stderr
            readers = [_PipeReader(stream, most_bytes) for stream in (child.stdout, child.stderr)]
            while not (limit or any(reader.is_full for reader in readers)):
                self._pool.raise_if_stopping()
                with suppress(subprocess.TimeoutExpired):
                    child.wait(TICK)
                    break
                meter.measure()
                if meter.memory > self._pool.memory * MB:
                    limit = f"used more than {self._pool.memory:,} MB of memory"
                elif max(meter.seconds, (time.monotonic() - start) / _MOST_SLOWDOWN) > seconds:
                    hangs, limit = True, f"did not end in {seconds:.1f} s"
            taken = time.monotonic() - start
        finally:
            child.end()
        output, errors = (reader.text() for reader in readers)
        if floods := any(reader.is_full for reader in readers):
            hangs, limit = False, "flooded its output"
        return TheirRun(output, errors, child.returncode, taken, hangs, floods, limit)


class TheirInterpreter:
    def __init__(self, command: Command) -> None:
        self._command, self._words = command, list(command.words)
        self.reads_cl_type = any("{type}" in word for word in self._words)
        if not any(_PLACE.search(word) for word in self._words):
            self._words.append("{}")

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
                most_bytes = 4 * expected_size + _SPARE_BYTES
                attempt = self._command.run(words, stdin.fileno(), seconds, most_bytes)
        output, errors = attempt.output, attempt.errors
        for path in paths.values():
            output, errors = (t.replace(path, os.path.basename(path)) for t in (output, errors))
        return attempt._replace(output=output, errors=errors)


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
