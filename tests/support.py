"""Running the real `loops` command, and keeping all that a session shows."""

import subprocess
import sys
from pathlib import Path

from loops_repl.session.console import Recorder

ROOT = Path(__file__).parent.parent
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
LOOPS = [sys.executable, "-m", "loops_repl"]


def output_of(script):
    """What a Python script prints, in a process of its own."""
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout


def loops(*arguments, stdin="", cwd=None, **options):
    """The finished process, with its streams as text in which line ends are untouched."""
    data = stdin if isinstance(stdin, bytes) else stdin.encode()
    command = [*LOOPS, *map(str, arguments)]
    done = subprocess.run(command, input=data, cwd=cwd, capture_output=True, timeout=300, **options)
    done.stdout = done.stdout.decode("utf-8", "surrogateescape")
    done.stderr = done.stderr.decode("utf-8", "surrogateescape")
    assert "Traceback (most recent call last)" not in done.stderr, done.stderr
    return done


class Transcript(Recorder):
    """Also keeps the notices, every finding and the views."""

    def __init__(self, stdin=""):
        super().__init__(stdin)
        self.notices, self.findings, self.views = [], [], []

    def notify(self, text):
        self.notices.append(text)

    def report(self, diagnostic):
        self.findings.append(diagnostic)

    def show(self, view):
        self.views.append(view)

    @property
    def view(self):
        (only,) = self.views
        return only


def enter(session, text, stdin=""):
    transcript = Transcript(stdin)
    session.execute(text, transcript)
    return transcript
