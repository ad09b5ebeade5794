"""The limits that every language shares, and what a run borrows from its Python process.

docs/errors.md states these figures for users.
"""

import _thread
import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from loops_repl.core.systems import system

if TYPE_CHECKING:
    from ctypes import c_int

MAX_SOURCE_CHARACTERS = 10_000_000
MAX_TOKENS = 2_000_000
MAX_TREE_DEPTH = 25_000
MAX_INTEGER_BITS = 2**23
MAX_CAPTURED_OUTPUT = 100_000_000
MAX_SHOWN_RESULT = 2000  # characters of a value shown as a result; printing it gives them all
MAX_SUGGESTIONS = 20  # findings of one check that get a search for a near name, which is slow

# Python frames, shared by our tree walkers and by users' recursion. Calls from Python to Python
# take no C stack, so this is safe only while deep recursion never passes through C: no nested
# generators, `map`, `join`, `repr`, `==` or `hash` along a deep path.
MAX_PYTHON_FRAMES = 250_000


class TimeIsUp(BaseException):
    """Raised in the program's thread when its time limit passes."""


class NoClock(Exception):
    """Raised in place of a run whose time limit nothing could keep."""


class _ThisThread(threading.local):
    is_deep = False


_this_thread = _ThisThread()
_pausers: set[int] = set()  # the threads that have turned the collector off


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Lets this thread nest MAX_PYTHON_FRAMES calls, and leaves the others as they are.

    Python's recursion limit holds for all threads, and in 3.11 it is all that keeps their C code
    within its stack. So it is raised only if there is no other thread, which spares the runner
    the import of ctypes, or if there is no other way.
    """
    usual = sys.getrecursionlimit()
    if _this_thread.is_deep or usual == MAX_PYTHON_FRAMES:
        yield
        return
    frames_left = _frames_left() if _thread._count() else None
    try:
        _this_thread.is_deep = True
        if frames_left is None:
            sys.setrecursionlimit(MAX_PYTHON_FRAMES)
        else:
            frames_left.value += MAX_PYTHON_FRAMES - usual
        yield
    finally:
        _this_thread.is_deep = False
        if frames_left is None:
            sys.setrecursionlimit(usual)
        else:
            frames_left.value -= MAX_PYTHON_FRAMES - usual


def _frames_left() -> "c_int | None":
    """CPython's own count of the calls that this thread may still nest, if it can be found.

    It lies just before the limit in the thread's state, at a place that varies with the version,
    and is known by being one less within a call.
    """
    with suppress(ImportError, AttributeError):
        from ctypes import c_int, c_void_p, pythonapi, sizeof

        get_state = pythonapi["PyThreadState_Get"]  # unlike the attribute, ours to change
        get_state.restype = c_void_p
        state = get_state()
        words = (c_int * 16).from_address(state)
        here, within = words[:], (lambda: words[:])()
        for i in range(len(words) - 1):
            if within[i] == here[i] - 1 and here[i + 1] == sys.getrecursionlimit():
                return c_int.from_address(state + i * sizeof(c_int))
    return None


@contextmanager
def memory_reserved() -> Iterator[None]:
    """Holds some memory back, so that the session can go on after a run has taken all the rest."""
    reserve = []
    with suppress(MemoryError):
        reserve.append(bytes(40_000_000))  # never touched, so it takes only addresses
    try:
        yield
    finally:
        reserve.clear()


@contextmanager
def collector_paused(worthwhile: bool = True) -> Iterator[None]:
    """A large tree makes no garbage, yet sets off ever longer searches for some."""
    if not (worthwhile and gc.isenabled()):
        yield
        return
    thread = threading.get_ident()
    try:
        _pausers.add(thread)
        gc.disable()
        yield
    finally:
        gc.enable()
        _pausers.discard(thread)


def _resume_collector() -> None:
    """A forked child lacks the threads that would have done it."""
    if _pausers:
        _pausers.clear()
        gc.enable()


system.at_fork(after_in_child=_resume_collector)
