"""Helper threads, and a Ctrl-C that comes while one starts or ends."""

import sys
import time
from itertools import count
from queue import SimpleQueue

import pytest

from loops_repl.core.memory import collector_paused
from loops_repl.core.run.output import Output
from loops_repl.core.threads import start_thread
from loops_repl.languages.loops.run.native import jit
from loops_repl.testing.cases import runs
from tests.support import output_of


def interrupted_everywhere(action):
    """Runs `action` again and again, with a Ctrl-C at each call and each return from C in turn.

    Returns the number of runs. Fails if a KeyboardInterrupt does not come out of the action.
    """
    for moment in count():
        events, places = count(), []

        def interrupt(frame, event, argument, events=events, moment=moment, places=places):
            if event in ("call", "c_return") and next(events) == moment:
                places.append(frame.f_code.co_qualname)
                raise KeyboardInterrupt

        with collector_paused():  # Python ignores an exception in another test's finalizer
            try:
                sys.setprofile(interrupt)
                action()
            except KeyboardInterrupt:
                continue
            finally:
                sys.setprofile(None)
        break
    assert places == [], "the interrupt was lost"
    return moment


def threads():
    with collector_paused():  # a collection within this call can deadlock Python 3.11
        return set(sys._current_frames())


def supervise_a_run():
    Output(print).supervise(int, None)


def compile_a_loop():
    jit.compile_assembly("", optimise=False)


def limit_processor_time():
    with runs._limiting_processor_time(60):
        pass


@pytest.mark.parametrize("action", [supervise_a_run, compile_a_loop, limit_processor_time])
def test_ctrl_c_is_never_lost_and_leaves_no_helper_running(action, monkeypatch):
    monkeypatch.setattr(jit, "_compile", lambda assembly, optimise: None)
    before = threads()
    assert interrupted_everywhere(action) > 5
    deadline = time.monotonic() + 30  # for a busy machine
    while threads() - before:
        assert time.monotonic() < deadline, "a helper is still running"
        time.sleep(0.01)


def test_join_waits_for_the_work():
    done = SimpleQueue()
    join = start_thread(lambda: time.sleep(0.05) or done.put(True))
    join()
    assert done.get_nowait()


def test_python_exits_only_after_the_compilation_of_an_interrupted_run():
    script = """
import _thread, time
from loops_repl.languages.loops.run.native import jit
def compile_slowly(assembly, optimise):
    _thread.interrupt_main()
    time.sleep(0.5)
    print("compiled", flush=True)
jit._compile = compile_slowly
try:
    jit.works()
except KeyboardInterrupt:
    pass
"""
    assert output_of(script) == "compiled\n"
