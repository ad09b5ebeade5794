"""What a run borrows from the process that it is in."""

import gc
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from loops_repl import Session
from loops_repl.core import limits
from loops_repl.core.limits import MAX_PYTHON_FRAMES, collector_paused, deep_recursion

DEEP = "f = proc(n, r): if n then r = 1 + f(n - 1) else r = 0; f(100000)"


def room():
    """How many more calls this thread may nest."""
    try:
        return 1 + room()
    except RecursionError:
        return 0


@pytest.fixture
def other_thread():
    """Calls a function in a thread that is already there."""
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        yield lambda function: pool.submit(function).result()


def test_only_this_thread_gets_more_room(other_thread):
    mine, others, limit = room(), other_thread(room), sys.getrecursionlimit()
    with deep_recursion():
        assert (other_thread(room), sys.getrecursionlimit()) == (others, limit)
        with deep_recursion():
            assert room() == mine + MAX_PYTHON_FRAMES - limit
        assert room() == mine + MAX_PYTHON_FRAMES - limit
    assert room() == mine


def test_a_higher_limit_of_the_process_does_not_lengthen_a_recursion(other_thread):
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(10**9)
    try:
        session = Session("miniool")
        assert session.run(DEEP).value == 100_000
        assert session.run("f(300000)").error.message == "The recursion is too deep"
    finally:
        sys.setrecursionlimit(limit)


def test_deep_programs_in_several_threads():
    with ThreadPoolExecutor(3) as pool:
        results = pool.map(lambda _: Session("miniool").run(DEEP).value, range(6))
        assert list(results) == [100_000] * 6


def test_without_ctypes_the_limit_is_raised_for_a_while(other_thread, monkeypatch):
    monkeypatch.setitem(sys.modules, "ctypes", None)
    limit = sys.getrecursionlimit()
    assert limits._frames_left() is None
    assert Session("miniool").run(DEEP).value == 100_000
    assert sys.getrecursionlimit() == limit


def test_deep_c_code_in_another_thread_is_stopped_during_a_deep_run():
    script = """
import json, threading
from loops_repl import Session
deep = "f = proc(n): if n then f(n - 1); while true do f(100000)"
session, errors = Session("miniool", timeout=1), []
run = threading.Thread(target=lambda: errors.append(session.run(deep).error))
run.start()
while run.is_alive():
    try:
        json.loads("[" * 200000)
    except RecursionError:
        run.join(0.01)
print(errors[0].message)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
    assert (done.returncode, done.stdout.strip()) == (0, b"Stopped at the time limit")


def test_the_collector_is_left_as_it_was_found():
    with collector_paused():
        with collector_paused():
            pass
        assert not gc.isenabled()
    assert gc.isenabled()
    gc.disable()
    try:
        assert Session().run("1").value == 1
        assert not gc.isenabled()
    finally:
        gc.enable()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_owes_nothing_for_another_threads_run():
    limit, within, forked = sys.getrecursionlimit(), threading.Event(), threading.Event()

    def borrow():
        with deep_recursion(), collector_paused():
            within.set()
            forked.wait()

    thread = threading.Thread(target=borrow)
    thread.start()
    within.wait()
    if not (child := os.fork()):
        try:
            value = Session("miniool", timeout=60).run(DEEP).value
            os._exit((value, gc.isenabled(), sys.getrecursionlimit()) != (100_000, True, limit))
        finally:
            os._exit(2)
    forked.set()
    thread.join()
    assert os.waitpid(child, 0)[1] == 0
