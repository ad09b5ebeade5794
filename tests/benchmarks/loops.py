"""Loops beside C, LuaJIT, Lua and CPython, with and without native code."""

import re
import shutil
import subprocess
import sys
from statistics import geometric_mean

from tests.benchmarks.measuring import LOOPS, PROGRAMS, PYTHON, race, require_output, table, target

FOLDER = PROGRAMS / "loops"
ARITHMETIC = ("primes", "gcd", "triples", "fibmod")
DIGESTS = dict(line.split()[::-1] for line in (FOLDER / "output.sha256").read_text().splitlines())
SMALLER = {
    "primes": 7000,
    "gcd": 700,
    "triples": 350,
    "fibmod": 10_000_000,
    "table": 1200,
    "factorial": 40_000,
    "squares": 10_000_000,
    "cubes": 2000,
    "crossing": 5_000_000,
}
NARROW = (*ARITHMETIC, "table", "factorial")
# Each program with its settings, and the most that it may take beside CPython.
WIDE = [
    ("squares", {}, 0.2),
    ("cubes", {}, 0.2),
    ("crossing", {}, 0.4),
    ("powers", {}, 0.4),
    *((name, {"bits": bits}, 0.4) for name in ("modular", "products") for bits in (100, 200)),
    ("modular", {"bits": 1000}, 1.3),
    ("products", {"bits": 1000, "n": 2_000_000}, 1.3),
    ("modular", {"bits": 5000, "n": 3_000_000}, 1.3),
    ("products", {"bits": 1900, "n": 500_000}, 1.3),
    ("products", {"bits": 5000, "n": 200_000}, 1.3),
    ("modular", {"bits": 50_000, "n": 300_000}, 1.3),
]


def native(scratch):
    if missing := [tool for tool in ("gcc", "luajit", "lua5.4") if not shutil.which(tool)]:
        sys.exit(f"The benchmark needs {', '.join(missing)} on the PATH.")
    empty = _start_up(scratch)
    times, rows, peak = {}, [], 0
    for name in NARROW:
        measures = race(_commands(FOLDER / name, scratch))
        require_output(measures, DIGESTS[f"{name}.loops"], name)
        net = times[name] = {who: m.seconds - empty[who].seconds for who, m in measures.items()}
        others = [_beside(net, who) for who in list(empty)[1:]]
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


def wide(scratch):
    """Numbers beyond 64 bits. A C twin on `__int128` is run where they fit in that."""
    empty, rows, ratios = _start_up(scratch), [], []
    for name, settings, most in WIDE:
        ours, twin = (
            changed(FOLDER / f"{name}{end}", settings, scratch) for end in (".loops", ".py")
        )
        commands = {"Loops": [LOOPS, ours], "CPython": [PYTHON, "-X", "int_max_str_digits=0", twin]}
        if (FOLDER / f"{name}.c").exists() and settings.get("bits", 0) < 128:
            commands["gcc -O2"] = _built(FOLDER / f"{name}.c", scratch)
        measures = race(commands, rounds=3)
        require_output(measures, DIGESTS.get(f"{name}.loops", measures["CPython"].digest), name)
        net = {who: m.seconds - empty[who].seconds for who, m in measures.items()}
        title = name + (f", {settings['bits']:,} bits" if settings else "")
        others = [_beside(net, who) for who in ("gcc -O2", "CPython")]
        rows.append([title, f"{net['Loops']:.3f}", *others, f"{measures['Loops'].megabytes:.0f}"])
        ratios.append((title, net["Loops"] / net["CPython"], most))
    table("Wide numbers", ["Program", "Loops", "gcc -O2", "CPython", "Loops' peak MB"], rows)
    print()
    for title, ratio, most in ratios:
        target(f"{title} against CPython", ratio, most)


def bytecode(scratch):
    empty, rows, plain, limited = _start_up(scratch), [], [], []
    for name, size in SMALLER.items():
        ours, twin = (
            changed(FOLDER / f"{name}{end}", {"n": size}, scratch) for end in (".loops", ".py")
        )
        measures = race(
            {
                "Loops": [LOOPS, "--no-native", ours],
                "limited": [LOOPS, "--max-steps", 10**12, ours],
                "CPython": [PYTHON, twin],
            },
            rounds=4,
        )
        require_output(measures, measures["CPython"].digest, name)
        loops, counted, python = (
            m.seconds - empty.get(who, empty["Loops"]).seconds for who, m in measures.items()
        )
        plain.append(loops / python)
        limited.append(counted / loops)
        times = (
            f"{python:.3f}",
            f"{loops:.3f} ({plain[-1]:.2f}×)",
            f"{counted:.3f} ({limited[-1]:.2f}×)",
        )
        rows.append([name, f"{size:,}", *times])
    title = "Bytecode: seconds less start-up, each also as a multiple of the one before"
    table(title, ["Program", "n", "CPython", "--no-native", "--max-steps"], rows)
    print()
    target("--no-native against CPython, at worst", max(plain), 1.2)
    target("--max-steps against --no-native, at worst", max(limited), 2)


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


def changed(path, settings, scratch):
    """A copy of a program, with the first `NAME = NUMBER` changed for each setting."""
    text = path.read_text()
    for variable, number in settings.items():
        text = re.sub(rf"\b{variable} = \d+", f"{variable} = {number}", text, count=1)
    copy = scratch / "-".join([*map(str, settings.values()), path.name])
    copy.write_text(text)
    return copy


def _beside(net, who):
    return f"{net[who]:.3f} ({net['Loops'] / net[who]:.2f}×)" if who in net else "–"


def _built(source, scratch):
    subprocess.run(["gcc", "-O2", "-o", scratch / source.stem, source], check=True)
    return [scratch / source.stem]


def _commands(stem, scratch):
    commands = {"Loops": [LOOPS, stem.with_suffix(".loops")]}
    if stem.with_suffix(".c").exists():  # C and Lua have no large integers for `factorial`
        commands["gcc -O2"] = _built(stem.with_suffix(".c"), scratch)
        commands["LuaJIT"] = ["luajit", stem.with_suffix(".lua")]
        commands["Lua 5.4"] = ["lua5.4", stem.with_suffix(".lua")]
    return commands | {"CPython": [PYTHON, stem.with_suffix(".py")]}


def _start_up(scratch):
    texts = {".loops": "x = 1;", ".c": "int main(void) { return 0; }", ".lua": "", ".py": ""}
    for suffix, text in texts.items():
        (scratch / f"empty{suffix}").write_text(text)
    return race(_commands(scratch / "empty", scratch), rounds=20)
