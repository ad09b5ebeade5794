"""How long a user waits for a short run, the first prompt and a one-line input."""

import subprocess
import time

import pexpect

from tests.benchmarks.measuring import ENVIRONMENT, LOOPS, PYTHON, ROUNDS, race, target

_ONE_LINE = """
import statistics, timeit
from loops_repl import Session
session = Session()
session.run("x = 1;")
times = timeit.repeat(lambda: session.run("x = x + 1; x * 2"), number=1, repeat=999)
print(statistics.median(times))
"""


def latency(scratch):
    short = race({"loops": [LOOPS, "-c", "x = 1;"], "python": [PYTHON, "-c", "pass"]}, rounds=50)
    ours, bare = short["loops"].seconds, short["python"].seconds
    print(f"\nLatency\n\n- `loops -c 'x = 1;'`: {ours * 1000:.0f} ms")
    target(f"the same against `python -c pass` ({bare * 1000:.1f} ms)", ours / bare, 5)
    target("first prompt", min(_first_prompt(scratch) for _ in range(ROUNDS)), 0.4, " s")
    seconds = float(subprocess.check_output([PYTHON, "-c", _ONE_LINE], env=ENVIRONMENT))
    target("a one-line input (median)", seconds * 1000, 2, " ms")


def _first_prompt(scratch):
    environment = {**ENVIRONMENT, "TERM": "xterm", "HOME": str(scratch), "XDG_DATA_HOME": ""}
    start = time.perf_counter()
    with pexpect.spawn(LOOPS, env=environment) as terminal:
        terminal.expect_exact("loops[1]>")
        return time.perf_counter() - start
