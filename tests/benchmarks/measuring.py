"""Timing whole processes, and checking what they print."""

import hashlib
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

PROGRAMS = Path(__file__).parent / "programs"
LOOPS = str(Path(sys.executable).with_name("loops"))
PYTHON = sys.executable
ROUNDS = 7
_ENOUGH_SECONDS = 6  # a command that has used this much is not run again
# These two would slow Python, ours or the twins', in ways that users do not see.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if name not in ("PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE")
}


@dataclass
class Measure:
    seconds: float  # the best wall-clock time
    megabytes: float  # the largest resident size
    digest: str  # of standard output


# A child's peak memory starts at its parent's size, so a small process runs and times the command.
_LAUNCHER = """import os, sys, time
report, *command = sys.argv[1:]
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
seconds = time.perf_counter() - start
with open(report, "w") as file:
    print(seconds, usage.ru_maxrss, file=file)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def run_once(command):
    with tempfile.TemporaryFile() as output, tempfile.NamedTemporaryFile() as report:
        launcher = [PYTHON, "-S", "-c", _LAUNCHER, report.name, *command]
        status = subprocess.call(launcher, stdin=subprocess.DEVNULL, stdout=output, env=ENVIRONMENT)
        if status:
            sys.exit(f"{command} ended with status {status}")
        seconds, size = map(float, report.read().split())
        output.seek(0)
        digest = hashlib.file_digest(output, "sha256").hexdigest()
    return Measure(seconds, size / (2**20 if sys.platform == "darwin" else 2**10), digest)


def race(commands, rounds=ROUNDS):
    """Measures the commands by turns, so that a change in the machine's speed affects them all."""
    runs = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            if sum(run.seconds for run in runs[name]) < _ENOUGH_SECONDS:
                runs[name].append(run_once([str(word) for word in command]))
    return {
        name: Measure(min(r.seconds for r in its), max(r.megabytes for r in its), its[0].digest)
        for name, its in runs.items()
    }


def require_output(measures, digest, program):
    for name, measure in measures.items():
        if measure.digest != digest:
            sys.exit(f"{name} printed the wrong output for {program}")


def table(title, headers, rows):
    from tabulate import tabulate

    print(f"\n{title}\n\n{tabulate(rows, headers, 'github', disable_numparse=True)}", flush=True)


def target(what, value, most, unit="×"):
    verdict = "met" if value <= most else "MISSED"
    print(f"- {what}: {value:.2f}{unit} (target {most:g}{unit}, {verdict})", flush=True)
