"""Output and time limits when no thread can start, during finalizers, and after a fork."""

import _thread
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from loops_repl import Session
from loops_repl.core.limits import TimeIsUp
from loops_repl.core.run.output import Output
from loops_repl.session import console

ENDLESS = {
    "loops": ("print 1; while true do x = 1;", "1"),
    "miniool": ("debug(1); while true do skip", "IntValue -> 1\n"),
    "cool": ("{ out_int(1); while true loop 0 pool; }", "1"),
    "jset": ("print(1); while (true) { x = 1; }", "1\n"),
}
needs_a_timer = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")


def forbid_threads(monkeypatch):
    def start(work, arguments):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(_thread, "start_new_thread", start)


@pytest.fixture
def no_threads(monkeypatch):
    forbid_threads(monkeypatch)


@pytest.fixture(params=["threads", pytest.param("no threads", marks=needs_a_timer)])
def either_clock(request, monkeypatch):
    if request.param == "no threads":
        forbid_threads(monkeypatch)


def spin(seconds):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        pass


@pytest.mark.parametrize("language", ENDLESS)
@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ({"max_steps": 50}, "Stopped at the limit of 50 steps"),
        pytest.param({"timeout": 0.5}, "Stopped at the time limit", marks=needs_a_timer),
    ],
)
def test_limits_and_output_without_threads(no_threads, language, limit, message):
    text, output = ENDLESS[language]
    Session(language, max_steps=50).run(text)  # warm up, so imports do not count as run time
    result = Session(language, native=False, **limit).run(text)
    assert (result.output, result.error.message) == (output, message)


def test_without_threads_output_does_not_wait(no_threads):
    shown = []
    output = Output(shown.append)
    assert output.supervise(lambda: output.write("a") or list(shown), None) == ["a"]


def test_without_threads_output_is_still_bounded_and_traced(no_threads, monkeypatch):
    monkeypatch.setattr(console, "MAX_CAPTURED_OUTPUT", 1000)
    assert "longer than 1,000" in Session().run("while true do print 1;").error.message
    assert "42" in Session().run("%trace print 6 * 7;").output


@needs_a_timer
def test_the_timer_signal_is_given_back(no_threads):
    before = signal.signal(signal.SIGVTALRM, signal.SIG_IGN)
    try:
        assert Session(timeout=0.1, native=False).run(ENDLESS["loops"][0]).error
        assert signal.getsignal(signal.SIGVTALRM) == signal.SIG_IGN
        assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)
    finally:
        signal.signal(signal.SIGVTALRM, before)


def test_a_time_limit_that_cannot_be_kept_runs_nothing(monkeypatch):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        forbid_threads(monkeypatch)
        output, _, error = pool.submit(Session(timeout=5).run, "print 1;").result()
    assert (output, error.kind) == ("", "LimitError")
    assert "cannot be kept" in error.message


def test_a_time_limit_within_long_finalizers_stops_the_run(either_clock, monkeypatch):
    ignored = []
    monkeypatch.setattr(sys, "unraisablehook", ignored.append)

    class Slow:
        def __del__(self):
            spin(20)

    def program():
        Slow(), Slow()
        spin(20)

    with pytest.raises(TimeIsUp):
        Output(print).supervise(program, 0.05)
    assert [report.exc_type for report in ignored] == [TimeIsUp] * 2


def test_a_short_finalizer_is_left_to_finish(either_clock, monkeypatch):
    monkeypatch.setattr("loops_repl.core.run.alarm._GRACE", 20)
    finished = []

    class Slow:
        def __del__(self):
            spin(0.3)
            finished.append(True)

    with pytest.raises(TimeIsUp):  # like a program, this code belongs to no module
        Output(print).supervise(lambda: exec("Slow()\nwhile 1: pass", {"Slow": Slow}), 0.05)
    assert finished


def test_a_timeout_is_not_raised_again_during_cleanup(either_clock):
    tidied = []

    def program():
        try:
            spin(20)
        finally:
            spin(0.3)
            tidied.append(True)

    with pytest.raises(TimeIsUp):
        Output(print).supervise(program, 0.01)
    assert tidied


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_within_a_run_does_not_wait_for_the_helper():
    shown = []
    output = Output(shown.append)

    def program():
        if child := os.fork():
            return os.waitpid(child, 0)[1]
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(20)
            output.write("a")
            output.flush()
        finally:
            os._exit(shown != ["a"])

    assert output.supervise(program, None) == 0
