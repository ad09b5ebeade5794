"""Whether ten times the Loops program costs at most twelve times the time."""

from tests.benchmarks.measuring import LOOPS, run_once, table, target

SHAPES = {
    "statements": (10_000, lambda n: "x = 0;\n" + "x = x + 1;\n" * n),
    "variables": (10_000, lambda n: "".join(f"v{i} = {i};\n" for i in range(n))),
    "branches": (2000, lambda n: "".join(f"if true then v{i} = 1; else w = 2;" for i in range(n))),
    "loops": (1000, lambda n: "i = 0; while i <= 2 do i = i + 1;\n" * n),
    "terms of a sum": (2000, lambda n: "x = 1; print x" + " + x" * n + ";"),
    "else ifs": (1000, lambda n: "x = 0;" + "if x == 1 then x = 2; else " * n + "print x;"),
}


def scaling(scratch):
    rows, worst = [], 0
    for shape, (size, program) in SHAPES.items():
        # A short run is likelier than a long one to miss every slow spell of the machine, so the
        # short ones are timed ten at a time.
        runs = [("x = 1;", 10), (program(size), 10), (program(10 * size), 1)]
        rounds = [[_mean_seconds(*run, scratch) for run in runs] for _ in range(3)]
        empty, small, large = map(min, zip(*rounds, strict=True))
        growth = (large - empty) / (small - empty)
        seconds = [f"{time - empty:.3f}" for time in (small, large)]
        rows.append([shape, f"{size:,}", *seconds, f"{growth:.1f}×"])
        worst = max(worst, growth)
    table(
        "Large programs: seconds less start-up",
        ["Made of", "n", "For n", "For 10 n", "Growth"],
        rows,
    )
    print()
    target("the worst growth", worst, 12)


def _mean_seconds(text, times, scratch):
    path = scratch / "large.loops"
    path.write_text(text)
    return sum(run_once([LOOPS, path]).seconds for _ in range(times)) / times
