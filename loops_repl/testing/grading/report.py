"""Prints the command's output: a line for each failure, a progress line, and the totals."""

import os
import sys
import threading
import time

from loops_repl.core.text import paint, printable
from loops_repl.terminal.streams import has_colour
from loops_repl.testing.cases.verdicts import tally

_REDRAW = 0.1  # seconds
_TAB = "\t"


class Report:
    """Control characters other than tabs are made visible, so that each message is one line."""

    def __init__(self) -> None:
        self.passed = self.failed = self.planned = 0
        self._has_progress = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._progress = ""  # the progress line now on the screen
        self._redraw_due = 0.0
        self._lock = threading.Lock()  # jobs may call `count`

    def plan(self, count: int) -> None:
        self.planned = count
        self._show_count()

    def record(self, name: str, failure: str) -> None:
        """Counts a test, and shows it if it has failed."""
        if failure:
            self.show_failure(name, failure)
        self.count(not failure)

    def count(self, has_passed: bool) -> None:
        with self._lock:
            self.passed += has_passed
            self.failed += not has_passed
            self._show_count()

    def show_failure(self, name: str, failure: str) -> None:
        mark = paint("FAIL", "1;31", has_colour(sys.stdout))
        self._print(f"{mark} {printable(f'{name}: {failure}', keep=_TAB)}")

    def say(self, *lines: str) -> None:
        self._print("\n".join(printable(line, keep=_TAB) for line in lines))

    def complain(self, text: str) -> None:
        self._draw("")
        print(printable(f"loops-test: {text}", keep=""), file=sys.stderr, flush=True)

    def progress(self, text: str) -> None:
        if not self._progress or time.monotonic() > self._redraw_due:
            self._draw(text)

    def finish(self, is_interrupted: bool) -> None:
        left = self.planned - self.passed - self.failed
        if is_interrupted or left:
            ending = "Interrupted" if is_interrupted else "Stopped"
            self.say(f"{ending}, with {left} not run." if left else f"{ending}.")
        self.say(tally(self.passed, self.failed))

    def _show_count(self) -> None:
        self.progress(f"{self.passed + self.failed} of {self.planned} run, {self.failed} failed")

    def _print(self, text: str) -> None:
        with self._lock:
            self._draw("")
            print(text, flush=True)

    def _draw(self, text: str) -> None:
        if self._has_progress and (text or self._progress):
            sys.stderr.write(f"\r{text.ljust(len(self._progress))}\r")
            sys.stderr.flush()
            self._progress, self._redraw_due = text, time.monotonic() + _REDRAW
