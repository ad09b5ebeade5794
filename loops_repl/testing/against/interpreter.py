"""Running the user's own interpreter, which may hang, flood or start others."""

import os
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
from loops_repl.core.source import Source
from loops_repl.core.text import to_bytes
from loops_repl.testing.processes import TICK, Child, words_of
from loops_repl.testing.report import Refusal

_SPARE_BYTES = 1_000_000  # that it may write beyond what is expected


class Attempt(NamedTuple):
    output: str
    errors: str
    status: int
    seconds: float
    hangs: bool = False
    floods: bool = False


class Interpreter:
    def __init__(self, command: str, check: Callable[[], None]) -> None:
        """`check` raises if a run is no longer wanted."""
        try:
            self._words = words_of(command)
        except ValueError as problem:
            raise Refusal(f"Cannot split `{command}` into words: {str(problem).lower()}.") from None
        if not self._words:
            raise Refusal("--against needs the command that runs your interpreter.")
        self._name = os.path.expanduser(self._words[0])
        self._words[0] = shutil.which(self._name) or self._name  # Windows finds no `.bat` itself
        if not any("{}" in word for word in self._words):
            self._words.append("{}")
        self._check = check

    def run_text(self, source: Source, seconds: float, expected_size: int) -> Attempt:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder, os.path.basename(source.name))
            path.write_bytes(to_bytes(source.text))
            attempt = self.run_file(str(path), seconds, expected_size)
        return attempt._replace(errors=attempt.errors.replace(folder + os.sep, ""))

    def run_file(self, path: str, seconds: float, expected_size: int) -> Attempt:
        words = [word.replace("{}", os.path.abspath(path)) for word in self._words]
        start = time.monotonic()
        try:
            child = Child(words, subprocess.DEVNULL, subprocess.PIPE)
        except OSError as problem:
            raise Refusal(f"Cannot start `{self._name}`: {reason(problem)}.") from None
        try:
            assert child.stdout and child.stderr
            most = 4 * expected_size + _SPARE_BYTES
            readers = [_Reader(stream, most) for stream in (child.stdout, child.stderr)]
            while child.poll() is None and time.monotonic() < start + seconds:
                self._check()
                if any(reader.is_full for reader in readers):
                    break
                with suppress(subprocess.TimeoutExpired):
                    child.wait(TICK)
            has_ended, taken = child.poll() is not None, time.monotonic() - start
        finally:
            child.end()
        output, errors = (reader.text() for reader in readers)
        floods = any(reader.is_full for reader in readers)
        return Attempt(output, errors, child.returncode, taken, not (has_ended or floods), floods)


class _Reader(threading.Thread):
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
        self.join(1)  # a daemon that it started may keep the pipe open
        return bytes(self._data).decode("utf-8", "surrogateescape")
