"""How fast a class is graded."""

import math
from pathlib import Path

from tests.benchmarks.measuring import LOOPS, race, table, target
from tests.testing.grading.downloads import zipped
from tests.testing.support import write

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
    commands = {}
    for size in (200, 2000):
        programs = {n: SOLUTION.format(n) for n in range(1000, 1000 + size)}
        download = zipped({f"student_{n}_9{n}_gcd.loops": text for n, text in programs.items()})
        write(scratch, {f"{size}.zip": download})
        reports = ["--csv", scratch / "marks.csv", "--feedback", scratch / "feedback"]
        command = [LOOPS_TEST, scratch / "cases.toml", *reports]
        commands[f"A zip of {size:,}"] = [*command, "--class", scratch / f"{size}.zip"]
    write(scratch, {f"class/{n}/gcd.loops": SOLUTION.format(n) for n in range(1000, 1200)})
    commands["200 folders"] = [*command, "--submission", *(scratch / "class").iterdir()]
    seconds = {name: measure.seconds for name, measure in race(commands).items()}  # all must pass
    rows = [[name, f"{taken:.2f}"] for name, taken in seconds.items()]
    table("Grading 10 small cases, with a CSV file and feedback", ["Class", "Seconds"], rows)
    print()
    target("200 submissions", seconds["A zip of 200"], 10, " s")
    target("a zip against folders", seconds["A zip of 200"] / seconds["200 folders"], 1.2)
    target("ten times the class", seconds["A zip of 2,000"] / seconds["A zip of 200"], 12)


def marking(scratch):
    """Each student's zip is unpacked and built. Its interpreter is quick, so the time is ours."""
    cases = (f'[[case]]\nprograms = ["return {n};", "return {n} + true;"]\n' for n in range(50))
    write(scratch, {"rubric.toml": "".join(cases)})
    script = '#!/bin/sh\nread -r _ n rest <"$1"\n[ -z "$rest" ] && echo "${n%;}"\n'
    project = zipped({"hw/main.sh": script} | {f"hw/tests/{n}.loops": "" for n in range(100)})
    commands = {}
    for size in (20, 200):
        download = zipped({f"student_{n}_9{n}_hw.zip": project for n in range(1000, 1000 + size)})
        write(scratch, {f"{size}.zip": download})
        commands[size] = [
            *(LOOPS_TEST, scratch / "rubric.toml", "--class", scratch / f"{size}.zip"),
            *("--build", "cp main.sh main", "--against", "./main"),
            *("--csv", scratch / "marks.csv", "--feedback", scratch / "feedback"),
        ]
    seconds = {size: measure.seconds for size, measure in race(commands).items()}  # all must pass
    rows = [[size, f"{taken:.2f}"] for size, taken in seconds.items()]
    table("Marking interpreters on 100 programs", ["Students", "Seconds"], rows)
    print()
    target("ten times the class", seconds[200] / seconds[20], 12)
