"""The search for a race's outcomes: against Spin, and how it grows with the states."""

import re
import shutil
import subprocess
import sys

from loops_repl import Session
from loops_repl.core.run.search import Search
from loops_repl.core.source import Source
from loops_repl.languages.miniool.syntax.parser import parse
from tests.benchmarks.measuring import LOOPS, race, table, target

_LIMIT = 1_000_000
# The same race in Promela.
_TWIN = """int n; byte done;
active [2] proctype side() {
  int i, s;
  do :: i < 5 -> s = n; n = s + 1; i++ :: else -> break od;
  done++
}
active proctype judge() { done == 2; assert(2 <= n && n <= 10) }
"""


def _program(sides, rounds):
    start = "".join(f"; var i{k} = 0" for k in range(sides))
    loops = (
        f"while i{k} < {rounds} do {{ var s{k} = n; n = s{k} + 1; i{k} = i{k} + 1 }}"
        for k in range(sides)
    )
    return f"var n = 0{start}\n{' ||| '.join(loops)}"


def _count_states(text, outcomes):
    space = Session("miniool").machine.states([parse(Source("race", text))], ["n"], _LIMIT, None)
    search, counts = Search(space, _LIMIT), []
    search.explore(counts.append)
    if search.outcomes()[0] != outcomes:
        sys.exit(f"The search found the wrong outcomes for {text}")
    return counts[-1]


def races(scratch):
    programs = {
        "no race": "var n",
        "2 sides, 5 rounds": _program(2, 5),
        "2 sides, 10 rounds": _program(2, 10),
        "3 sides, 2 rounds": _program(3, 2),
        "3 sides, 3 rounds": _program(3, 3),
        "2 sides, 5 rounds, in an atom": f"atom({{ {_program(2, 5)} }})",
    }
    commands = {
        name: [
            LOOPS,
            "--lang=miniool",
            "--outcomes",
            "--show=n",
            f"--max-states={_LIMIT}",
            "-c",
            text,
        ]
        for name, text in programs.items()
    }
    if shutil.which("spin") and shutil.which("cc"):
        (scratch / "race.pml").write_text(_TWIN)
        steps = f"cd '{scratch}' && spin -a race.pml && cc -w {{}} -o pan pan.c && ./pan"
        for level in ("-O0", "-O2"):
            commands[f"Spin, cc {level}"] = ["sh", "-c", steps.format(level)]
        said = subprocess.run(commands["Spin, cc -O0"], capture_output=True, text=True).stdout
        if not re.search(r"errors: 0\b", said):
            sys.exit(f"Spin did not verify its twin:\n{said}")
    measures = race(commands)
    empty, rows, costs = measures.pop("no race"), [], {}
    for name, measure in measures.items():
        rows.append([name, f"{measure.seconds:.2f}", f"{measure.megabytes:.0f}"])
        if name in programs:
            sides, rounds = map(int, re.findall(r"\d+", name))
            states = _count_states(programs[name], outcomes=sides * rounds - 1)
            microseconds = (measure.seconds - empty.seconds) * 1e6 / states
            size = (measure.megabytes - empty.megabytes) * 2**20 / states
            costs[name] = microseconds, size
            rows[-1] += [f"{states:,}", *(f"{cost:.0f}" for cost in costs[name])]
    table("Races", ["Race", "Seconds", "MB", "States", "µs a state", "Bytes a state"], rows)
    print()
    if spins := [measure.seconds for name, measure in measures.items() if name not in programs]:
        target("five rounds, against Spin", measures["2 sides, 5 rounds"].seconds / min(spins), 1)
    target("memory for three sides", measures["3 sides, 3 rounds"].megabytes, 1000, " MB")
    small, large = costs["3 sides, 2 rounds"], costs["3 sides, 3 rounds"]
    for what, before, after in zip(("time", "memory"), small, large, strict=True):
        target(f"{what} a state, three rounds against two", after / before, 1.5)
