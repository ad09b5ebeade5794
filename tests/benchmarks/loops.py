"""Loops beside C, LuaJIT, Lua and CPython, with and without native code."""

import re
import shutil
import subprocess
import sys
from statistics import geometric_mean

from tests.benchmarks.measuring import LOOPS, PROGRAMS, PYTHON, race, require_output, table, target

FOLDER = PROGRAMS / "loops"
ARITHMETIC = ("primes", "gcd", "triples", "fibmod")
SMALLER = {
    "primes": 7000,
    "gcd": 700,
    "triples": 350,
    "fibmod": 10_000_000,
    "table": 1200,
    "factorial": 40_000,
}


def native(scratch):
    if missing := [tool for tool in ("gcc", "luajit", "lua5.4") if not shutil.which(tool)]:
        sys.exit(f"The benchmark needs {', '.join(missing)} on the PATH.")
    empty = _start_up(scratch)
    digests = dict(line.split()[::-1] for line in (FOLDER / "output.sha256").open())
    times, rows, peak = {}, [], 0
    for name in SMALLER:
        measures = race(_commands(FOLDER / name, scratch))
        require_output(measures, digests[f"{name}.loops"], name)
        net = times[name] = {who: m.seconds - empty[who].seconds for who, m in measures.items()}
        others = [
            f"{net[who]:.3f} ({net['Loops'] / net[who]:.2f}×)" if who in net else "–"
            for who in list(empty)[1:]
        ]
        rows.append([name, f"{net['Loops']:.3f}", *others, f"{measures['Loops'].megabytes:.0f}"])
        peak = max(peak, measures["Loops"].megabytes)
    title = "Seconds less start-up, and Loops' time as a multiple of each"
    table(title, ["Program", *empty, "Loops' peak MB"], rows)

    def ratio(names, other):
        return geometric_mean(times[name]["Loops"] / times[name][other] for name in names)

    print()
    target("primes, gcd, triples, fibmod against LuaJIT", ratio(ARITHMETIC, "LuaJIT"), 0.8)
    target("the same against gcc -O2", ratio(ARITHMETIC, "gcc -O2"), 1.5)
    target("table against Lua 5.4", ratio(["table"], "Lua 5.4"), 1)
    target("factorial against CPython", ratio(["factorial"], "CPython"), 0.33)
    target("peak memory", peak, 200, " MB")


def bytecode(scratch):
    empty, rows, worst = _start_up(scratch), [], 0
    for name, size in SMALLER.items():
        ours, twin = (resized(FOLDER / f"{name}{end}", size, scratch) for end in (".loops", ".py"))
        measures = race({"Loops": [LOOPS, "--no-native", ours], "CPython": [PYTHON, twin]})
        require_output(measures, measures["CPython"].digest, name)
        loops, python = (m.seconds - empty[who].seconds for who, m in measures.items())
        rows.append([name, f"{size:,}", f"{loops:.3f}", f"{python:.3f}", f"{loops / python:.2f}×"])
        worst = max(worst, loops / python)
    table("--no-native: seconds less start-up", ["Program", "n", "Loops", "CPython", "Ratio"], rows)
    print()
    target("the worst of these", worst, 1.2)


def cells(scratch):
    """Whether compiled code is freed."""
    script = """
import sys
from loops_repl import Session
session = Session()
for k in range(int(sys.argv[1])):
    assert session.run(f"i = 0; while i <= 110000 do {{ t = i + {k}; i = i + 1; }}").error is None
"""
    measures = race({count: [PYTHON, "-c", script, count] for count in (100, 1000)}, rounds=1)
    rows = [[f"{n:,}", f"{m.seconds:.1f}", f"{m.megabytes:.0f}"] for n, m in measures.items()]
    table("Inputs that each compile a hot loop", ["Inputs", "Seconds", "Peak MB"], rows)


def resized(path, size, scratch):
    """A copy of a program with its first `n = ...` changed."""
    copy = scratch / f"{size}-{path.name}"
    copy.write_text(re.sub(r"\bn = \d+", f"n = {size}", path.read_text(), count=1))
    return copy


def _commands(stem, scratch):
    commands = {"Loops": [LOOPS, stem.with_suffix(".loops")]}
    if stem.with_suffix(".c").exists():  # C and Lua have no large integers for `factorial`
        binary = scratch / stem.name
        subprocess.run(["gcc", "-O2", "-o", binary, stem.with_suffix(".c")], check=True)
        commands["gcc -O2"] = [binary]
        commands["LuaJIT"] = ["luajit", stem.with_suffix(".lua")]
        commands["Lua 5.4"] = ["lua5.4", stem.with_suffix(".lua")]
    return commands | {"CPython": [PYTHON, stem.with_suffix(".py")]}


def _start_up(scratch):
    texts = {".loops": "x = 1;", ".c": "int main(void) { return 0; }", ".lua": "", ".py": ""}
    for suffix, text in texts.items():
        (scratch / f"empty{suffix}").write_text(text)
    return race(_commands(scratch / "empty", scratch), rounds=20)
