"""How fast a class is graded, and how well `--random` finds and shrinks faults."""

import contextlib
import io
import math
import sys
from pathlib import Path
from unittest import mock

from loops_repl.testing.against.differences import Search
from loops_repl.testing.generated import generator
from loops_repl.testing.generated.layout import tokens
from loops_repl.testing.report import Report
from tests.benchmarks.measuring import LOOPS, run_once, table, target
from tests.testing.support import InProcess, Variant, program, write
from tests.testing.variants import FAULTY

LOOPS_TEST = str(Path(LOOPS).with_name("loops-test"))
CASES = [(6 * n, 10 + 4 * n) for n in range(1, 11)]
SOLUTION = "while not (a == b) do if a <= b then b = b - a; else a = a - b; print a; student = {};"


def grading(scratch):
    cases = "".join(
        f'[[case]]\nprogram = "gcd.loops"\nbefore = "a = {a}; b = {b};"\n'
        f'output = "{math.gcd(a, b)}"\nassert = ["a == b"]\n'
        for a, b in CASES
    )
    write(scratch, {"cases.toml": cases})
    write(scratch, {f"class/{n}/gcd.loops": SOLUTION.format(n) for n in range(2000)})
    seconds = {}
    for size in (200, 2000):
        folders = [scratch / f"class/{n}" for n in range(size)]
        command = [LOOPS_TEST, scratch / "cases.toml", "--submission", *folders]
        seconds[size] = min(run_once(command).seconds for _ in range(2))  # status 0: all passed
    rows = [[f"{size:,}", f"{taken:.2f}"] for size, taken in seconds.items()]
    table("Grading 10 small cases", ["Submissions", "Seconds"], rows)
    print()
    target("200 submissions", seconds[200], 10, " s")
    target("ten times the class", seconds[2000] / seconds[200], 12)


@mock.patch.object(generator, "program", program)  # generated once for all of them
def faults(scratch):
    """The faulty interpreters run in this process, so the figures are counts rather than times."""
    rows, report = [], Report()
    with contextlib.redirect_stdout(io.StringIO()):
        Search(Variant("plain"), 5, None, InProcess(), report).in_generated(2000, None, 1)
    for part, names in FAULTY.items():
        sizes, runs, shown = [], [], []
        for name in names:
            variant, folder = Variant(name), scratch / "kept" / name
            with contextlib.redirect_stdout(io.StringIO()):
                Search(variant, 5, str(folder), InProcess(), Report()).in_generated(200, None, 1)
            kept = [len(tokens(path.read_text())) for path in folder.iterdir()]
            if not kept:
                sys.exit(f"--random 200 did not find `{name}`")
            sizes += kept
            shown.append(len(kept))
            runs.append(variant.runs)
        rows.append([part, len(names), max(sizes), max(shown), max(runs)])
    headers = ["Part", "Faults, all found", "Most tokens", "Most forms shown", "Most runs"]
    table("--random 200 on faulty interpreters", headers, rows)
    print()
    target("the largest shrunk program", max(row[2] for row in rows), 30, " tokens")
    target(f"failures of the right evaluator in {report.planned:,}", report.failed, 0, "")
