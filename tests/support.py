"""Running the real `loops` command."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
LOOPS = [sys.executable, "-m", "loops_repl"]


def loops(*arguments, stdin="", cwd=None, **options):
    """The finished process, with its streams as text in which line ends are untouched."""
    data = stdin if isinstance(stdin, bytes) else stdin.encode()
    command = [*LOOPS, *map(str, arguments)]
    done = subprocess.run(command, input=data, cwd=cwd, capture_output=True, timeout=300, **options)
    done.stdout = done.stdout.decode("utf-8", "surrogateescape")
    done.stderr = done.stderr.decode("utf-8", "surrogateescape")
    assert "Traceback (most recent call last)" not in done.stderr, done.stderr
    return done
