"""Grades submissions by an instructor's cases."""

import os
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.cases.exercises import read_course
from loops_repl.testing.cases.reading import Case, read_cases
from loops_repl.testing.grading import summary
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
from loops_repl.testing.grading.worker import GraderFailure


def grade(options: Namespace, pool: Pool, report: Report) -> None:
    path, seconds = options.paths[0], options.timeout
    cases = read_course(Path(path), seconds) if os.path.isdir(path) else read_cases(path, seconds)
    grade_with(options, cases, partial(_results, cases, pool, report), pool, report)


def grade_with(
    options: Namespace,
    cases: Sequence[Case],
    results_of: Callable[[Sequence[Submission]], Iterator[Result]],
    pool: Pool,
    report: Report,
) -> None:
    """Finds the submissions, has `results_of` mark them, and reports and writes the marks."""
    programs = _programs(cases)
    reports = [path for path in (options.csv, options.feedback, options.gradescope) if path]
    paths = options.submission or [options.whole_class or os.curdir]
    _refuse_to_overwrite([options.paths[0], *paths], reports)
    is_alone = len(paths) == 1 and not options.whole_class
    results, is_in_csv = [], False
    with ExitStack() as open_files:
        if options.whole_class:
            roster = from_class(options.whole_class, programs, options.paths + reports, open_files)
        else:
            roster = from_paths(paths)
            if is_alone and options.submission and not options.gradescope:
                _check_is_one_student(roster, programs, report)
        report.plan(len(roster.submissions) * len(cases))
        try:
            for result in results_of(roster.submissions):
                results.append(result)
                if not options.whole_class:
                    # Gradescope may show students our standard output.
                    withholds, explains = bool(options.gradescope), is_alone and not programs
                    summary.show_failures(result, report, withholds, explains)
        except GraderFailure as failure:
            raise GraderFailure(f"{failure} No marks were written.") from None
    try:
        if not pool.is_stopping:
            if options.feedback:
                write_feedback(options.feedback, results)
            if options.csv:
                write_csv(options.csv, cases, results)
                is_in_csv = True
            if options.gradescope:
                write_gradescope(options.gradescope, results[0])
    finally:
        if not options.whole_class and len(roster.submissions) == 1:
            summary.show_score(results, cases, report)
        else:
            summary.show_class(results, cases, roster.left_out, is_in_csv, report)


def _programs(cases: Sequence[Case]) -> list[str]:
    """The programs that a submission must hold. A rubric for interpreters names none."""
    return list(dict.fromkeys(case.program for case in cases if case.program))


def _results(
    cases: Sequence[Case], pool: Pool, report: Report, submissions: Sequence[Submission]
) -> Iterator[Result]:
    """Each student's result, in order. After an interrupt, some have fewer marks than cases."""
    programs = _programs(cases)

    def jobs() -> Iterator[tuple[Result, Case, Found]]:
        for submission in submissions:
            if pool.is_stopping:
                return
            search = Search(submission.entries, programs)
            found = {program: search.find(program) for program in programs}
            notes = dict.fromkeys(note for each in found.values() for note in each.notes)
            result = Result(submission, [], list(notes))
            yield from ((result, case, found[case.program]) for case in cases)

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
    copies = max(map(search.folders_with, programs), default=0)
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
