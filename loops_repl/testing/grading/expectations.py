"""Runs programs in workers, and reports those that do not meet their `expect` comments."""

from collections.abc import Sequence

from loops_repl.core.files import UnreadableFile
from loops_repl.core.text import plural
from loops_repl.testing.cases import programs
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.cases.expectations import expectations_in, failure_of
from loops_repl.testing.cases.runs import RunRequest
from loops_repl.testing.grading.pool import Pool
from loops_repl.testing.grading.report import Report


def check_expectations(paths: Sequence[str], seconds: float, pool: Pool, report: Report) -> None:
    def check(path: str) -> str:
        try:
            source = programs.read(path)
        except UnreadableFile as problem:
            return str(problem)
        run = pool.run(RunRequest(source, seconds))
        return failure_of(run, expectations_in(source))

    found = programs.find(paths)
    tests = [path for path in found if _is_test(path)]
    if not tests:
        raise UsageError(
            "There are no tests: no program has an `expect:` or `expect error:` comment."
        )
    report.plan(len(tests))
    for path, failure in pool.map(check, tests):
        report.record(path, failure)
    if skipped := len(found) - len(tests):
        report.say(f"Skipped {plural(skipped, 'program')} with no `expect` comment.")


def _is_test(path: str) -> bool:
    try:
        return any(expectations_in(programs.read(path)))
    except UnreadableFile:
        return True  # so that it is reported as a failure, with the reason
