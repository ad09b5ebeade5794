"""`cases/` needs nothing that Pyodide lacks."""

import subprocess
import sys

from tests.testing.support import write

JUDGE = """
import _thread, importlib, pkgutil, sys, threading

def refuse(*arguments):
    raise RuntimeError("can't start new thread")

threading.Thread.start = _thread.start_new_thread = refuse
sys.modules.update(dict.fromkeys(["psutil", "multiprocessing", "subprocess"]))

from loops_repl.testing import cases
for module in pkgutil.walk_packages(cases.__path__, "loops_repl.testing.cases."):
    importlib.import_module(module.name)
from loops_repl.testing.cases import expectations, judging, programs, reading, runs

source = programs.read("a.loops")
for case in reading.read_cases("cases.toml", 60):
    print(judging.judge(case, runs.run(judging.request_for(case, source))).failure or "passed")
run = runs.run(runs.RunRequest(source, 60, before="x = 3;"))
print(expectations.failure_of(run, expectations.expectations_in(source)))
"""
CASES = """program = "a.loops"
[[case]]
before = "x = 1;"
output = "2"
[[case]]
before = "x = 2;"
output = "2"
"""


def test_a_program_is_judged_without_processes_or_threads(tmp_path):
    write(tmp_path, {"cases.toml": CASES, "a.loops": "print x + 1; // expect: 5"})
    done = subprocess.run(
        [sys.executable, "-c", JUDGE], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.stderr, done.stdout.splitlines()) == (
        "",
        ["passed", "line 1 is `3`, expected `2`", "line 1 is `4`, expected `5`"],
    )
