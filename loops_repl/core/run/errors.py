"""Turning the other exceptions that can stop a run, such as a Ctrl-C, into diagnostics."""

import os

from loops_repl.core.diagnostics import Diagnostic, Kind, Note
from loops_repl.core.limits import TimeIsUp, TimeLimitUnavailable
from loops_repl.core.run.output import OutputFull
from loops_repl.core.source import Span

DIAGNOSABLE = (Exception, KeyboardInterrupt, TimeIsUp)


def diagnose(stop: BaseException, span: Span, notes: tuple[Note, ...] = ()) -> Diagnostic:
    """The diagnostic for the exception `stop`.

    An OSError is raised again, because it means that the front end's own stream has failed. A bug
    in Loops is raised again if LOOPS_DEBUG is set.
    """
    kind: Kind = "LimitError"
    # Python 3.11 wraps a Ctrl-C in a RuntimeError if it comes while an import defines a class.
    if isinstance(stop, KeyboardInterrupt) or isinstance(stop.__cause__, KeyboardInterrupt):
        kind, message, advice = "Interrupted", "Stopped here", ""
    elif isinstance(stop, TimeIsUp):
        message, advice = "Stopped at the time limit", "A loop or a recursion here may never end."
    elif isinstance(stop, TimeLimitUnavailable):
        message = "A time limit cannot be kept here, where no thread can start"
        advice = "Set a limit on steps instead."
    elif isinstance(stop, RecursionError):
        message, advice = "The recursion is too deep", "Check that it reaches a case that ends it."
    elif isinstance(stop, MemoryError):
        message, advice = "There is not enough memory", "`%reset` frees all the variables."
    elif isinstance(stop, OutputFull):
        message, advice = str(stop), "A loop that prints may never end."
    elif isinstance(stop, OSError) or os.environ.get("LOOPS_DEBUG"):
        raise stop
    else:
        kind, message = "InternalError", f"{type(stop).__name__}: {stop}"
        advice = "This is a bug in Loops, not in your program. LOOPS_DEBUG=1 shows its traceback."
    return Diagnostic(kind, message, span, advice, notes)
