"""The limits that every language shares, and the room that deep programs need.

docs/errors.md states these figures for users.
"""

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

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


class _Headroom:
    """Python has one recursion limit for all threads, so its borrowers have to be counted."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._borrowers = 0
        self._usual = 0

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            if not self._borrowers:
                self._usual = sys.getrecursionlimit()
                sys.setrecursionlimit(MAX_PYTHON_FRAMES)
            self._borrowers += 1
        try:
            yield
        finally:
            with self._lock:
                self._borrowers -= 1
                if not self._borrowers:
                    sys.setrecursionlimit(self._usual)


deep_recursion = _Headroom()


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
    was_enabled = gc.isenabled()
    try:
        if worthwhile:
            gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()
