"""Marks interpreters by a rubric: one in the current folder, or one from each submission."""

import os
import tempfile
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from textwrap import indent

from loops_repl.core.files import UnreadableFile
from loops_repl.core.text import listing, shorten
from loops_repl.testing.against import explanation, rubric
from loops_repl.testing.against.comparison import Comparison, Verdict
from loops_repl.testing.against.interpreter import CannotStart, Command, TheirInterpreter
from loops_repl.testing.against.rubric import Rule
from loops_repl.testing.against.runner import Runner
from loops_repl.testing.against.search import MOST_HANGS
from loops_repl.testing.cases.judging import Mark, Note
from loops_repl.testing.cases.reading import read_rubric
from loops_repl.testing.grading.command import grade_with
from loops_repl.testing.grading.marks import Result, not_run
from loops_repl.testing.grading.pool import Pool
from loops_repl.testing.grading.processes import describe_status, ending_daemons
from loops_repl.testing.grading.projects import unpack
from loops_repl.testing.grading.report import Report
from loops_repl.testing.grading.submissions import Submission

_BUILD_TIMEOUTS = 24  # a build may take this many times --timeout
_BUILD_BYTES = 10_000_000  # of output
_MOST_LEFT_OUT = 3  # files that could not be copied, and are named in a note
_LINES_SHOWN, _CHARACTERS_NOTED = 20, 200  # of the end of a build's output


def mark_interpreters(options: Namespace, pool: Pool, report: Report) -> None:
    marker = _Marker(options, pool, report)
    if not pool.is_stopping:
        grade_with(options, [rule.case for rule in marker.rules], marker.results, pool, report)


class _Marker:
    def __init__(self, options: Namespace, pool: Pool, report: Report) -> None:
        self._seconds, self._pool, self._report = options.timeout, pool, report
        self._is_in_place = not (options.submission or options.whole_class)
        self._command = Command(options.against, "--against", pool)
        self._build = None if options.build is None else Command(options.build, "--build", pool)
        self._commands = [command for command in (self._build, self._command) if command]
        if not self._is_in_place:
            for command in self._commands:
                command.check_is_installed()
        path, needs_cl_type = options.paths[0], TheirInterpreter(self._command).reads_cl_type
        cases = read_rubric(path, options.timeout)
        ready = pool.map(lambda case: rubric.prepared(case, path, needs_cl_type, pool), cases)
        self.rules = [rule for _, rule in ready]

    def results(self, submissions: Sequence[Submission]) -> Iterator[Result]:
        return (result for _, result in self._pool.map(self._result, submissions))

    def _result(self, submission: Submission) -> Result:
        """One student's runs are made in turn, as a command may refuse to run twice at once."""
        result = Result(submission, [], [])
        if self._is_in_place:
            self._build_and_mark(self._build, self._command, result)
            return result
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            try:
                self._mark_a_copy(folder, result)
            except UnreadableFile as problem:
                self._give_up(result, str(problem))
        return result

    def _mark_a_copy(self, folder: str, result: Result) -> None:
        words = [word for command in self._commands for word in command.words]
        named = {part for word in words for part in Path(word).parts[:1]}
        doubts = unpack(result.submission.entries, Path(folder), named)[:_MOST_LEFT_OUT]
        at_root = listing(
            [f"`{name}`" for name in sorted(os.listdir(folder))] or ["nothing"], "and"
        )
        with ending_daemons() as environment:
            build = self._build and self._build.at(folder, environment)
            try:
                self._build_and_mark(build, self._command.at(folder, environment), result)
            except CannotStart as problem:
                self._give_up(result, str(problem))
        if all(mark.failure for mark in result.marks):  # the commands may not fit this project
            doubts.append(f"No case passed. The project's root has {shorten(at_root, 200)}.")
        if any(mark.failure for mark in result.marks):
            result.file_notes.extend(Note(text, needs_look=True) for text in doubts)

    def _build_and_mark(self, build: Command | None, command: Command, result: Result) -> None:
        if build and (failure := _build_failure(build, _BUILD_TIMEOUTS * self._seconds)):
            self._give_up(result, *failure)
            return
        runner = Runner(TheirInterpreter(command), self._seconds, self._pool)
        for rule in self.rules:
            self._add(result, _mark(rule, runner))
            if len(result.marks) == MOST_HANGS and all(mark.notes for mark in result.marks):
                stopped = f"The first {MOST_HANGS} cases met a limit, so the rest were not run."
                self._give_up(result, stopped)
                return

    def _give_up(self, result: Result, problem: str, details: str = "") -> None:
        """Fails all the cases that are left."""
        for rule in self.rules[len(result.marks) :]:
            self._add(result, not_run(rule.case, problem, details))
        result.file_notes.append(Note(problem, needs_look=True))

    def _add(self, result: Result, mark: Mark) -> None:
        result.marks.append(mark)
        self._report.count(not mark.failure)


def _build_failure(build: Command, seconds: float) -> tuple[str, str] | None:
    """Runs the build. If it fails, returns one line about that, and a longer explanation."""
    with open(os.devnull, "rb") as nothing:
        run = build.run(build.words, nothing.fileno(), seconds, _BUILD_BYTES)
    if not (run.status or run.limit):
        return None
    problem = f"The build {run.limit or f'failed with {describe_status(run.status)}'}."
    lines = f"{run.output.rstrip()}\n{run.errors}".strip().splitlines()[-_LINES_SHOWN:]
    if not (end := "\n".join(line[:_CHARACTERS_NOTED] for line in lines)):
        return problem, ""
    brief = " ".join(end.split())[-_CHARACTERS_NOTED:]
    return f"{problem} Its output ends with `{brief}`.", f"{problem}\n{indent(end, '  ')}"


def _mark(rule: Rule, runner: Runner) -> Mark:
    """The case fails at the first of its programs that differs."""
    case = rule.case
    for sample, ours in rule.programs:
        found = _with_message_checked(runner.compare_with(ours, sample, case.timeout), case.error)
        if found.symptom:
            summary, limit = found.verdict.summary, found.theirs.limit
            text = "\n".join([f"{summary[0].upper()}{summary[1:]}.", *explanation.shown(found)])
            notes = (Note(f"A run {limit}.", needs_look=True),) if limit else ()
            return Mark(case, summary, text, f"{case.name}: {summary}", notes=notes)
    return Mark(case)


def _with_message_checked(found: Comparison, text: str) -> Comparison:
    if found.symptom or not found.ours.error or text in found.theirs.output + found.theirs.errors:
        return found
    summary = f"the error's message should contain `{text}`"
    return found._replace(verdict=Verdict("printed something else", summary))
