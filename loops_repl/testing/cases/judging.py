"""Judges a program by one case: `judge(case, runs.run(request_for(case, source)))`."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from loops_repl.core.run.schedule import schedule_text
from loops_repl.core.source import Source
from loops_repl.core.text import listing
from loops_repl.testing.cases.outputs import difference, error_summary, lines_of
from loops_repl.testing.cases.programs import language_of
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.cases.runs import Run, RunRequest

MOST_KEPT = 5000  # characters of a failed run's output
_UNUSUAL = re.compile(r"[^\t\n\r -~]+")  # characters that are not printable ASCII


class Note(NamedTuple):
    """A sentence about a submission, for the instructor."""

    text: str
    needs_look: bool = False  # whether the marks may not be what the work deserves
    is_for_student: bool = False  # whether feedback shows it, even if it comes of a hidden case


class Mark(NamedTuple):
    """The result of one case for one submission."""

    case: Case
    failure: str = ""  # one line; "" if the case passed
    explanation: str = ""  # the failure in full, with its advice
    cause: str = ""  # the failure without its position, so that repeats of it are equal
    output: str | None = None  # the start of what was printed, if that was wrong
    notes: tuple[Note, ...] = ()
    schedule: tuple[int, ...] = ()  # under which the case failed

    @property
    def score(self) -> float:
        return 0 if self.failure else self.case.points


def request_for(case: Case, source: Source) -> RunRequest:
    # A Cool program needs no `Main` if the case has its own code to call it, or expects no output.
    is_library = case.output is None or (bool(case.after) and language_of(case.program) == "cool")
    if language_of(case.program) == "miniool":  # where these comments would restore a saved heap
        text = source.text.replace("//%saved", "// saved")
        source = Source(source.name, text, source.role, source.start)
    return RunRequest(
        source,
        case.timeout,
        case.max_steps,
        case.before,
        case.stdin,
        case.conditions,
        is_library,
        case.after,
        case.output,
        case.schedules or "some",
        case.uses,
        case.avoids,
    )


def judge(case: Case, run: Run) -> Mark:
    if run.unfinished_search:
        problem = f"The search of `{case.program}` is incomplete: {run.unfinished_search}."
        return Mark(case, problem, problem, problem, notes=(Note(problem, needs_look=True),))
    verdict = run.verdict
    mark = Mark(case, verdict, verdict, verdict) if verdict else _judge_result(case, run)
    if not run.schedule or not mark.failure:
        return mark
    sides = schedule_text(run.schedule)
    if not case.schedules:
        doubt = f"`{case.program}` passes `{case.name}` with seed 0, but fails under the schedule"
        return Mark(case, notes=(Note(f"{doubt} {sides}.", needs_look=True),))
    heading = f"Under the schedule {sides}:"
    watch = ", and then ".join(_step_command(*stretch) for stretch in run.stretches)
    if case.before or any(source.role == "input" for source, _ in run.stretches):
        watch += ", after the code that the case runs first"
    return mark._replace(
        failure=f"{heading} {mark.failure}",
        explanation=f"{heading}\n{mark.explanation}" + (watch and f"\nTo watch it, enter {watch}."),
        schedule=run.schedule,
    )


def _step_command(source: Source, sides: tuple[int, ...]) -> str:
    """The command that steps through a case's code, or the program, under this schedule."""
    if source.role == "input":
        code = source.text.strip()
    else:
        code = f'"{source.name}"' if " " in source.name else source.name
    command = "%%step" if "\n" in code else "%step"
    return f"`{command} --schedule {schedule_text(sides)} {code}`"


def _judge_result(case: Case, run: Run) -> Mark:
    failure = "" if case.output is None else difference(run.output, case.output)
    if run.error and not (failure and run.error.kind == "AssertionError"):
        failure, explanation, output = error_summary(run.error), str(run.error), None
        cause = failure if run.error.kind == "AssertionError" else run.error.message
    elif failure:
        explanation, cause, output = failure, failure, run.output[: MOST_KEPT + 1]
    else:
        return Mark(case)
    notes = [Note(text, needs_look=True) for text in _doubts(case, run)]
    if run.overwritten:
        names = listing([f"`{name}`" for name in run.overwritten], "and")
        advice = f"`{case.program}` overwrites the case's inputs: it assigns {names}."
        notes.append(Note(advice, needs_look=True, is_for_student=True))
        failure = f"{failure.removesuffix('.')}. {advice}"
        explanation += f"\n{advice} Remove those assignments."
    return Mark(case, failure, explanation, cause, output, tuple(notes))


def _doubts(case: Case, run: Run) -> Iterator[str]:
    """Reasons why a failure may not be the student's mistake."""
    error = run.error
    if error and error.kind == "InternalError":
        yield f"Loops itself failed on `{case.program}`."
    elif run.has_before_failed:
        yield f"The `before` code of `{case.name}` failed, so the program did not run."
    elif error and error.kind == "SyntaxError" and _UNUSUAL.match(error.span.text):
        yield f"`{case.program}` fails on a character that an editor may have put in."
    elif not error and _agree_in_ascii(run.output, case.output or ""):
        yield f"The output of `{case.program}` differs only in characters outside ASCII."


def _agree_in_ascii(*outputs: str) -> bool:
    """Whether two outputs differ only where one has a character outside ASCII."""
    found, expected = (normalize("NFC", "\n".join(lines_of(output))) for output in outputs)
    if not difference(_UNUSUAL.sub("", found), _UNUSUAL.sub("", expected)):
        return True
    pairs = zip(found, expected, strict=False)  # such as Cyrillic `а` in place of `a`
    return len(found) == len(expected) and all(a == b or not (a + b).isascii() for a, b in pairs)
