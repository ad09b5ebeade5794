"""Grades submissions by an instructor's cases."""

import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.cases.reading import Case, read_cases
from loops_repl.testing.grading import summary
from loops_repl.testing.grading.errors import GraderFailure
from loops_repl.testing.grading.feedback import write_feedback
from loops_repl.testing.grading.gradebook import write_csv, write_gradescope
from loops_repl.testing.grading.marks import Result, mark
from loops_repl.testing.grading.pool import Pool
from loops_repl.testing.grading.report import Report
from loops_repl.testing.grading.search import Found, Search
from loops_repl.testing.grading.submissions import (
    Roster,
    Submission,
    from_class,
    from_paths,
    holds_a_download,
)


def grade(options: Namespace, pool: Pool, report: Report) -> None:
    cases = read_cases(options.paths[0], options.timeout)
    programs = list(dict.fromkeys(case.program for case in cases))
    reports = [path for path in (options.csv, options.feedback, options.gradescope) if path]
    _refuse_to_overwrite(
        [options.paths[0], *(options.submission or [options.whole_class])], reports
    )
    results = []
    with ExitStack() as open_files:
        if options.whole_class:
            roster = from_class(options.whole_class, programs, options.paths + reports, open_files)
        else:
            roster = from_paths(options.submission)
            if len(options.submission) == 1 and not options.gradescope:
                _check_is_one_student(roster, programs, report)
        try:
            for result in _results(roster.submissions, cases, programs, pool, report):
                results.append(result)
                if options.submission:
                    # Gradescope may show students our standard output.
                    summary.show_failures(result, report, withholds=bool(options.gradescope))
        except GraderFailure as failure:
            raise GraderFailure(f"{failure} No marks were written.") from None
    try:
        if not pool.is_stopping:
            if options.feedback:
                write_feedback(options.feedback, results)
            if options.csv:
                write_csv(options.csv, cases, results)
            if options.gradescope:
                write_gradescope(options.gradescope, results[0])
    finally:
        if options.submission and len(roster.submissions) == 1:
            summary.show_score(results, cases, report)
        else:
            is_in_csv = bool(options.csv) and not pool.is_stopping
            summary.show_class(results, cases, roster.left_out, is_in_csv, report)


def _results(
    submissions: Sequence[Submission],
    cases: Sequence[Case],
    programs: Sequence[str],
    pool: Pool,
    report: Report,
) -> Iterator[Result]:
    """Each student's result, in order. After an interrupt, some have fewer marks than cases."""

    def jobs() -> Iterator[tuple[Result, Case, Found]]:
        for submission in submissions:
            if pool.is_stopping:
                return
            search = Search(submission.entries, programs)
            found = {program: search.find(program) for program in programs}
            notes = dict.fromkeys(note for each in found.values() for note in each.notes)
            result = Result(submission, [], list(notes))
            yield from ((result, case, found[case.program]) for case in cases)

    report.plan(len(submissions) * len(cases))
    unfinished = None
    for (result, _, _), new in pool.map(
        lambda job: mark(job[1], job[2], job[0].submission, pool), jobs()
    ):
        if unfinished and unfinished is not result:
            yield unfinished
        result.marks.append(new)
        report.count(not new.failure)
        unfinished = result if len(result.marks) < len(cases) else None
        if not unfinished:
            yield result
    if unfinished:
        yield unfinished


def _check_is_one_student(roster: Roster, programs: Sequence[str], report: Report) -> None:
    """Points to `--class` if the only submission looks like a whole class."""
    (submission,) = roster.submissions
    search = Search(submission.entries, programs)
    if any(map(search.at_exact_path, programs)):
        return
    copies = max(map(search.folders_with, programs))
    advice = f"give `--class {submission.label}`"
    if copies > 2 or holds_a_download(submission):
        raise UsageError(
            f"`{submission.label}` seems to hold a whole class. To grade it, {advice}."
        )
    if copies == 2:  # just as likely to be one student's two versions
        report.say(f"If `{submission.label}` holds a whole class, {advice}.")


def _refuse_to_overwrite(inputs: Sequence[str], reports: Sequence[str]) -> None:
    for path in filter(os.path.exists, reports):
        if any(os.path.samefile(path, given) for given in filter(os.path.exists, inputs)):
            raise UsageError(f"`{path}` is an input, so a report cannot be written to it.")
