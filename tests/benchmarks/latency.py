"""How long a user waits: for a short run, the first prompt, a one-line input and Ctrl-C."""

import contextlib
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
_ENDLESS = {
    "loops": [
        "i = 0; while true do i = i + 1;",
        "i = 0; while true do { print_endline i; i = i + 1; }",
        "i = 1; p = 1; while true do { p = p * i; i = i + 1; }",
        f"x = {3**600}; while true do {{ y = x * x; x = x + 1; }}",
    ],
    "miniool": ["i = 0; while true do i = i + 1"],
    "cool": ["i : Int; while true loop i <- i + 1 pool"],
    "jset": ["i = 0; while (true) { i = i + 1; }"],
}


def latency(scratch):
    short = race({"loops": [LOOPS, "-c", "x = 1;"], "python": [PYTHON, "-c", "pass"]}, rounds=50)
    ours, bare = short["loops"].seconds, short["python"].seconds
    print(f"\nLatency\n\n- `loops -c 'x = 1;'`: {ours * 1000:.0f} ms")
    target(f"the same against `python -c pass` ({bare * 1000:.1f} ms)", ours / bare, 5)
    target("first prompt", min(_first_prompt(scratch) for _ in range(ROUNDS)), 0.4, " s")
    seconds = float(subprocess.check_output([PYTHON, "-c", _ONE_LINE], env=ENVIRONMENT))
    target("a one-line input (median)", seconds * 1000, 2, " ms")
    waits = [_interrupt(scratch, name, text) for name in _ENDLESS for text in _ENDLESS[name]]
    target(
        f"Ctrl-C to its report, the worst of {len(waits)} endless programs", max(waits), 0.2, " s"
    )


def _prompt(scratch, *arguments):
    environment = {**ENVIRONMENT, "TERM": "xterm", "HOME": str(scratch), "XDG_DATA_HOME": ""}
    terminal = pexpect.spawn(LOOPS, list(arguments), env=environment, searchwindowsize=70_000)
    terminal.maxread, terminal.delaybeforesend = 65536, None
    terminal.expect_exact("[1]>")
    return terminal


def _first_prompt(scratch):
    start = time.perf_counter()
    with _prompt(scratch):
        return time.perf_counter() - start


def _interrupt(scratch, language, program):
    with _prompt(scratch, "--lang", language) as terminal:
        terminal.send(program + "\r")
        deadline = time.perf_counter() + 2
        while time.perf_counter() < deadline:
            with contextlib.suppress(pexpect.TIMEOUT):
                terminal.read_nonblocking(65536, 0.05)
        start = time.perf_counter()
        terminal.sendintr()
        terminal.expect_exact("Interrupted")
        return time.perf_counter() - start
