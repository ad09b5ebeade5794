"""Starting a helper thread while a Ctrl-C or a time limit may raise an exception at any point.

`threading.Thread.start` is not safe then. It waits on a lock that Python code manages, so the
exception can leave the new thread blocked for ever, or be replaced by a RuntimeError that looks
like a failure to start. The calls used here are written in C, and so cannot be cut short.
"""

import _thread
import os
from collections.abc import Callable
from queue import SimpleQueue


def start_thread(work: Callable[[], None]) -> Callable[[], None] | None:
    """Starts `work` in a daemon thread. Returns a function that waits for `work` to end.

    Returns None if no thread can start, as in a browser.
    """
    begun: SimpleQueue[None] = SimpleQueue()
    ended: SimpleQueue[None] = SimpleQueue()
    process = os.getpid()

    def run() -> None:
        try:
            begun.put(None)
            work()
        finally:
            ended.put(None)

    def join() -> None:
        if os.getpid() == process:  # a forked child lacks the thread
            ended.get()

    try:
        _thread.start_new_thread(run, ())
    except RuntimeError:
        return None
    begun.get()
    return join
