"""The code that runs inside a worker process."""

import os
import pickle
import sys
import time
from functools import cache

from loops_repl.core.recursion import deep_recursion
from loops_repl.session import Session
from loops_repl.testing.cases.runs import DEFAULT_SECONDS, run

GREETING = b"loops-test worker\n"  # what a worker writes before its first reply
_LOADS_NATIVE_CODE = {"loops": "i = 0; while i <= 1000000 do i = i + 1;"}


def serve() -> None:
    """The worker's main loop. Reads pickled requests from standard input, and replies twice.

    The first reply is the process id, and is sent when the run begins. The second is the `Run`,
    with the seconds of processor time that it took.
    """
    # Keep the pipe for replies alone, since a `sitecustomize` module or a library may print.
    sys.stdout.flush()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    replies.write(GREETING)

    def reply(message: object) -> None:
        replies.write(pickle.dumps(message))
        replies.flush()

    while True:
        try:
            request = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        _rehearse(request.language, request.seconds < DEFAULT_SECONDS)
        reply(os.getpid())
        start = time.process_time()
        with deep_recursion():
            reply((run(request), time.process_time() - start))


@cache
def _rehearse(language: str, is_time_short: bool) -> None:
    """Runs a program that cannot fail, so that a broken installation is not blamed on a student.

    This also imports what a run needs, which would otherwise take time from a worker's first run.
    """
    code = _LOADS_NATIVE_CODE.get(language, "1") if is_time_short else "1"
    if error := Session(language).run(code).error:
        sys.exit(str(error))
