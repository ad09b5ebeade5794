"""Marks do not depend on the state of the machine."""

import os
import sys
from pathlib import Path

import pytest

from loops_repl.testing.grading import worker
from tests.testing.grading.downloads import RIGHT, grade, grade_class, totals
from tests.testing.support import write

pytestmark = pytest.mark.usefixtures("in_empty_folder")

BEFORE_EACH_PART = """import time
from loops_repl.session import Session
execute_file = Session.execute_file
def altered(*arguments):
    {}
    return execute_file(*arguments)
Session.execute_file = altered
"""


def customise_workers(monkeypatch, code):
    write(Path(), {"site/sitecustomize.py": code})
    monkeypatch.setenv("PYTHONPATH", os.path.abspath("site"))


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs to choose a core")
def test_marks_are_the_same_with_one_worker_and_with_sixteen_on_one_core(capsys):
    cases = 'timeout = 1\n[[case]]\nprogram = "a.mini"\nassert = ["n == 0"]'
    files = {f"all/{n}.mini": "var n = 1000000; while 0 < n do n = n - 1" for n in range(16)}
    files["all/endless.mini"] = "var n = 1; while 0 < n do n = 1"
    expected = dict.fromkeys(map(str, range(16)), "1") | {"endless": "0"}
    assert totals(grade(capsys, files, "--class", "all", "--jobs", 1, cases=cases)) == expected
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(cores)])
    try:
        assert totals(grade(capsys, {}, "--class", "all", "--jobs", 16, cases=cases)) == expected
    finally:
        os.sched_setaffinity(0, cores)


def test_time_spent_waiting_does_not_count(capsys, monkeypatch):
    customise_workers(monkeypatch, BEFORE_EACH_PART.format("time.sleep(1)"))
    cases = 'timeout = 0.5\n[[case]]\nprogram = "a.loops"\nbefore = "a = 1;"\nassert = ["a == 1"]'
    assert totals(grade(capsys, {"s.loops": "b = a;"}, "--submission", "s.loops", cases=cases)) == {
        "s": "1"
    }


def test_only_the_processor_time_since_the_run_began_counts(capsys, monkeypatch):
    """Wine reports the grader's own processor time as a worker's, which may be any amount."""
    monkeypatch.setattr(worker, "processor_time_of", lambda pid: 1000)
    customise_workers(monkeypatch, BEFORE_EACH_PART.format("time.sleep(0.1)"))
    assert totals(grade_class(capsys, {"s.loops": RIGHT})) == {"s": "4"}


@pytest.mark.parametrize(
    "code",
    [
        'print("hello")',
        'import os; os.write(1, b"\\x80 no line end")',
        BEFORE_EACH_PART.format("print(1, flush=True)"),
    ],
    ids=["a line", "bytes", "during a run"],
)
def test_what_a_workers_python_prints_is_ignored(capsys, monkeypatch, code):
    customise_workers(monkeypatch, code)
    assert totals(grade_class(capsys, {"s.loops": RIGHT})) == {"s": "4"}


@pytest.mark.parametrize(
    "code",
    [
        "import os; os._exit(3)",
        "from loops_repl.session import Session; Session.evaluate = None",
        pytest.param(
            BEFORE_EACH_PART.format("import os; os.kill(os.getpid(), 9)"),
            marks=pytest.mark.skipif(sys.platform == "win32", reason="needs signals"),
        ),
    ],
    ids=["does not start", "is broken", "is killed"],
)
def test_if_the_grader_fails_there_are_no_marks(capsys, monkeypatch, code):
    customise_workers(monkeypatch, code)
    done = grade(
        capsys,
        {"s.loops": RIGHT},
        "--submission",
        "s.loops",
        "--feedback",
        "out",
        "--gradescope",
        "r",
    )
    assert (done.status, done.out, done.rows) == (2, "", None) and "No marks" in done.err
    assert not Path("out").exists() and not Path("r").exists()


def test_a_program_that_crashes_its_worker_needs_a_look(capsys, monkeypatch):
    customise_workers(
        monkeypatch,
        BEFORE_EACH_PART.format("import os; 'crash' in arguments[1].text and os._exit(7)"),
    )
    done = grade_class(capsys, {"a.loops": "// crash\n" + RIGHT, "b.loops": RIGHT})
    assert totals(done) == {"a": "0?", "b": "4"}


def test_an_endless_list_fails_its_own_case_only(capsys):
    endless = """class Node { next : Node; link(n : Node) : Node { { next <- n; self; } }; };
        class Main { n : Node; main() : Object {
            while true loop n <- (new Node).link(n) pool }; };"""
    files = {"a.cl": endless, "b.cl": "class Main { main() : Int { 0 }; };"}
    cases = 'timeout = 100\n[[case]]\nprogram = "a.cl"\noutput = ""'
    done = grade_class(capsys, files, "--memory", 100, "--jobs", 1, cases=cases)
    assert totals(done) == {"a": "0", "b": "1"} and "limit of 100 MB of memory" in done.out
