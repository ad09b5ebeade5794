"""What grading shows on the screen."""

import os
from collections.abc import Sequence

from loops_repl.core.text import listing, plural, printable, shorten
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.cases.verdicts import by_group, different_failures, number, score, total
from loops_repl.testing.grading.gradebook import NEEDS_LOOK
from loops_repl.testing.grading.marks import Result
from loops_repl.testing.grading.report import Report

_MOST_ROWS = 50  # a larger class is not listed if its marks are in a CSV file


def show_failures(result: Result, report: Report, withholds: bool, explains: bool) -> None:
    """A line for each different failure. If `explains`, the rest of its explanation follows."""
    label, causes = result.submission.label, set()
    for title, mark in different_failures(result.marks, withholds):
        report.show_failure(title if label == os.curdir else f"{label}: {title}", mark.failure)
        if explains and (details := mark.explanation.split("\n")[1:]):
            report.say(*(f"  {line}" for line in details))
        causes.add(mark.cause)
    doubts = [] if withholds else [note for note in result.notes if note.needs_look]
    for note in dict.fromkeys([*result.file_notes, *doubts]):
        if note.text not in causes:
            report.say(f"NOTE {label}: {note.text}")


def show_score(results: Sequence[Result], cases: Sequence[Case], report: Report) -> None:
    for result in results:  # none, after an early interrupt
        for group, marks in by_group(result.marks).items():
            report.say(f"{group}: {score(marks)}")
        look = f" ({NEEDS_LOOK})" * result.needs_look
        report.say(f"Score: {_score(result, cases)}{look}")


def show_class(
    results: Sequence[Result],
    cases: Sequence[Case],
    left_out: Sequence[str],
    is_in_csv: bool,
    report: Report,
) -> None:
    """A table of the scores, and then the students who need a look."""
    from tabulate import tabulate

    is_brief = is_in_csv and len(results) > _MOST_ROWS
    has_late = any(result.submission.is_late for result in results)
    groups = dict.fromkeys(case.group for case in cases if case.group)
    rows = [
        [
            printable(result.submission.label, keep=""),
            f"{sum(not mark.failure for mark in result.marks)}/{len(cases)}",
            *(score([m for m in result.marks if m.case.group == group]) for group in groups),
            _score(result, cases),
            *["yes" * result.submission.is_late] * has_late,
            printable(_remark(result), keep=""),
        ]
        for result in results
        if result.needs_look or not is_brief
    ]
    if rows:
        headers = ["Submission", "Passed", *groups, "Score", *["Late"] * has_late, "Note"]
        headers = [printable(header, keep="") for header in headers]
        report.say("", *tabulate(rows, headers, disable_numparse=True).split("\n"), "")
    if doubtful := [result for result in results if result.needs_look]:
        report.say(f"To look at ({len(doubtful):,} of {len(results):,}):")
        for result in doubtful:
            reasons = " ".join(note.text for note in result.notes if note.needs_look)
            report.say(f"  {result.submission.label}: {reasons}")
        report.say("")
    if left_out:
        names = shorten(listing([f"`{name}`" for name in left_out], "and"), 200)
        report.say(f"Left out, as no student's work: {names}.")
    if results:
        full = sum(
            len(r.marks) == len(cases) and not any(m.failure for m in r.marks) for r in results
        )
        mean = number(round(total(result.score for result in results) / len(results), 2))
        report.say(f"{plural(len(results), 'student')}, {full:,} with full marks, mean {mean}")


def _score(result: Result, cases: Sequence[Case]) -> str:
    most = total(case.points for case in cases)
    return f"{number(result.score)}/{number(most)}" + " so far" * (len(result.marks) < len(cases))


def _remark(result: Result) -> str:
    """The most useful thing to say in the table: a note, or else the first failure."""
    if result.needs_look:
        return NEEDS_LOOK
    remarks = [note.text for note in result.notes] + [m.cause for m in result.marks if m.failure]
    return shorten(remarks[0], 70) if remarks else ""
