"""Check: judges the editor's program with the code that `loops-test` uses, in fresh sessions."""

import re
from collections.abc import Callable, Iterator

from loops_repl.core.run.schedule import schedule_text
from loops_repl.core.source import Source
from loops_repl.core.text import printable
from loops_repl.testing.cases.expectations import expectations_in, failure_of
from loops_repl.testing.cases.judging import MOST_KEPT, Mark, judge, request_for
from loops_repl.testing.cases.outputs import with_spaces_shown
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.cases.runs import DEFAULT_SECONDS, Run, RunRequest, run
from loops_repl.testing.cases.verdicts import tally
from loops_repl.web.engine.console import WorkerConsole
from loops_repl.web.engine.messages import Json

_NOTHING_TO_CHECK = (
    "There is nothing to check. Open an exercise, or add a comment `expect: TEXT` for each line "
    "that the program should print."
)


def check(source: Source, cases: list[Json] | None, console: WorkerConsole) -> None:
    """Sends a verdict for each case, or else one for the `expect` comments, and then the tally."""

    def run_here(request: RunRequest) -> Run:
        result = run(request._replace(time_limit=console.limiting_time))
        if console.has_stopped:  # the run has caught the KeyboardInterrupt, as its error
            raise KeyboardInterrupt
        return result

    failures = []
    # This imports what a run needs, which would otherwise take time from the first case.
    run_here(RunRequest(Source(source.name, "1"), DEFAULT_SECONDS))
    for mark, result in _marks(source, cases, run_here):
        console.send("verdict", **_verdict(mark, result))
        failures.append(bool(mark.failure))
    if failures:
        console.send("tally", text=tally(failures.count(False), failures.count(True)))
    else:
        console.notify(_NOTHING_TO_CHECK)


def _marks(
    source: Source, cases: list[Json] | None, run: Callable[[RunRequest], Run]
) -> Iterator[tuple[Mark, Run]]:
    for case in (Case(**keys) for keys in cases or []):
        result = run(request_for(case, source))
        yield judge(case, result), result
    if not cases and any(expected := expectations_in(source)):
        result = run(RunRequest(source, DEFAULT_SECONDS))
        yield Mark(Case(source.name, DEFAULT_SECONDS), failure_of(result, expected)), result


def _verdict(mark: Mark, result: Run) -> Json:
    """The `Verdict` of protocol.js."""
    case = mark.case
    headline, _, excerpt = str(result.error or "").partition("\n")
    texts = {
        "Inputs": case.before,
        "Standard input": case.stdin,
        "Run afterwards": case.after,
        "Must be true": "\n".join(case.conditions),
        "Expected output": "(nothing)" if case.output == "" else case.output,
        "Your output": "(nothing)" if mark.output == "" else mark.output,
    }
    # If a condition such as `f(3) == 6` calls the program, that call is what to step through.
    calls = [text for text in case.conditions if re.search(r"\w\(", text)]
    call = max(calls, key=lambda text: text in mark.explanation, default="")
    after = case.after or call
    if mark.schedule:  # it spans all the calls, and MiniOOL allows a bare condition only at the end
        tests = [f"if {text.rstrip('; ')}\nthen skip" for text in calls[:-1]]
        after = "\n".join(filter(None, (case.after, *tests, *calls[-1:])))
    return {
        "name": printable(case.name),
        "failure": printable(mark.failure),
        "excerpt": printable(excerpt) if headline in mark.failure else "",
        "details": {
            title: with_spaces_shown(text[:MOST_KEPT].rstrip("\n")) + "…" * (len(text) > MOST_KEPT)
            for title, text in texts.items()
            if text
        },
        "inputs": {"before": case.before, "stdin": case.stdin, "after": after},
        "schedule": schedule_text(mark.schedule),
    }
