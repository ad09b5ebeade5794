"""The `loops-test` command: chooses the kind of test, handles Ctrl-C, sets the exit status."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import NoReturn

from loops_repl.core.files import UnreadableFile, reason
from loops_repl.core.systems import system
from loops_repl.terminal.streams import prepare_streams
from loops_repl.testing.against.command import compare
from loops_repl.testing.against.marking import mark_interpreters
from loops_repl.testing.against.rubric import write_ours
from loops_repl.testing.arguments import parse_arguments
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.grading.command import grade
from loops_repl.testing.grading.expectations import check_expectations
from loops_repl.testing.grading.pool import Pool
from loops_repl.testing.grading.report import Report

PASSED, FAILED, BAD_USE, INTERRUPTED = 0, 1, 2, 130


def launch() -> NoReturn:
    """The process's entry point."""
    # Skip Python's flush at exit, which fails on a closed pipe. The report flushes every line.
    os._exit(main(sys.argv[1:]))


def main(argv: Sequence[str]) -> int:
    prepare_streams()
    options, report = parse_arguments(argv), Report()
    pool = Pool(options.jobs, options.memory)
    try:
        if options.write_rubric:
            write_ours(options.write_rubric)
            report.say(f"Wrote {options.write_rubric}.")
            return PASSED
        with _stopping_on_signals(pool), closing(pool):
            _test(options, pool, report)
            is_interrupted = pool.is_stopping
        report.finish(is_interrupted)
    except (UsageError, UnreadableFile) as problem:
        report.complain(str(problem))
        return BAD_USE
    except BrokenPipeError:
        return FAILED if report.failed else INTERRUPTED
    except OSError as problem:
        report.complain(f"Cannot go on: {reason(problem)}.")
        return BAD_USE
    if is_interrupted:
        return INTERRUPTED
    return FAILED if report.failed else PASSED


def _test(options: Namespace, pool: Pool, report: Report) -> None:
    if options.is_graded:
        (grade if options.against is None else mark_interpreters)(options, pool, report)
    elif options.against is None:
        check_expectations(options.paths, options.timeout, pool, report)
    else:
        compare(options, pool, report)


@contextmanager
def _stopping_on_signals(pool: Pool) -> Iterator[None]:
    """Makes Ctrl-C and similar signals set `pool.is_stopping` instead of raising.

    The jobs see the flag and end their processes, and the report is still finished.
    """

    def stop(*_: object) -> None:
        pool.is_stopping = True

    numbers = [signal.Signals[name] for name in system.STOP_SIGNALS]
    previous = {n: signal.signal(n, stop) for n in numbers if signal.getsignal(n) != signal.SIG_IGN}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
