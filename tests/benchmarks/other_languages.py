"""MiniOOL and Cool beside plain Python, a large `%load`, and how JSet's sets scale."""

import hashlib

from tests.benchmarks.loops import changed
from tests.benchmarks.measuring import (
    LOOPS,
    PROGRAMS,
    PYTHON,
    race,
    require_output,
    run_once,
    table,
    target,
)

_HEADERS = ["Program", "Whole process", "Less start-up", "Python less start-up", "Ratio"]


def miniool(scratch):
    programs = sorted((PROGRAMS / "miniool").glob("*.mini"))
    _, ratio = _beside_python("MiniOOL", programs, "skip", scratch)
    target("the worst against Python", ratio, 2)
    loading = _load_saved_list(100_000, scratch)
    target("%load of a saved list of 100,000 nodes", loading.seconds, 5, " s")
    target("its memory", loading.megabytes, 300, " MB")


def cool(scratch):
    programs = sorted((PROGRAMS / "cool").glob("*.cl"))
    empty = "class Main { main() : Int { 0 }; };"
    seconds, ratio = _beside_python("Cool", programs, empty, scratch)
    target("the worst against Python", ratio, 3)
    target("the slowest whole process", seconds, 0.6, " s")


def jset(scratch):
    sizes = (10_000, 100_000, 1_000_000)
    commands = {
        n: [LOOPS, changed(PROGRAMS / "jset" / "sets.jset", {"n": n}, scratch)] for n in sizes
    }
    (scratch / "empty.jset").write_text("n = 0;")
    measures = race({0: [LOOPS, scratch / "empty.jset"], **commands})
    net = {n: measures[n].seconds - measures[0].seconds for n in sizes}
    rows = [[f"{n:,}", f"{net[n]:.3f}", f"{net[n] / n * 1e6:.1f}"] for n in sizes]
    table("JSet: building and combining sets", ["n", "Seconds less start-up", "µs / n"], rows)
    print()
    target("100,000 elements against 10,000", net[100_000] / net[10_000], 12)


def _load_saved_list(nodes, scratch):
    script, command = scratch / "list.mini", [LOOPS, "--lang", "miniool", "-c"]
    grow = "var n; malloc(n); n.value = i; n.next = head; head = n; i = i - 1"
    run_once([*command, f"var head; i = {nodes}; while i do {{ {grow} }}\n%save -f {script}"])
    total = "s = 0; while not head == null do { s = s + head.value; head = head.next }; debug(s)"
    measures = race({"Loops": [*command, f"%load {script}\n{total}"]})
    printed = f"IntValue -> {nodes * (nodes + 1) // 2}\n"
    require_output(measures, hashlib.sha256(printed.encode()).hexdigest(), script.name)
    return measures["Loops"]


def _beside_python(title, programs, empty_program, scratch):
    """Prints a table, and gives the longest whole time and the worst ratio."""
    empty = scratch / f"empty{programs[0].suffix}"
    empty.write_text(empty_program)
    start_up = race({"Loops": [LOOPS, empty], "Python": [PYTHON, "-c", "pass"]}, rounds=20)
    rows, wholes, ratios = [], [], []
    for path in programs:
        measures = race({"Loops": [LOOPS, path], "Python": [PYTHON, path.with_suffix(".py")]})
        digest = measures["Python"].digest
        if path.with_suffix(".out").exists():
            digest = hashlib.sha256(path.with_suffix(".out").read_bytes()).hexdigest()
        require_output(measures, digest, path.name)
        ours, python = (m.seconds - start_up[who].seconds for who, m in measures.items())
        wholes.append(measures["Loops"].seconds)
        ratios.append(ours / python)
        seconds = [f"{time:.3f}" for time in (wholes[-1], ours, python)]
        rows.append([path.stem, *seconds, f"{ratios[-1]:.2f}×"])
    table(f"{title}: seconds", _HEADERS, rows)
    print()
    return max(wholes), max(ratios)
