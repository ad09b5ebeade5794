"""Grading submissions by an instructor's cases. Nothing in a submission is trusted."""

import json
import os
import stat
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, islice, product
from pathlib import Path
from typing import NamedTuple

from loops_repl import languages
from loops_repl.core.files import UnreadableFile, reason, to_source
from loops_repl.core.source import Source
from loops_repl.core.text import printable
from loops_repl.testing.cases import Case
from loops_repl.testing.outputs import difference, headline
from loops_repl.testing.pool import Pool
from loops_repl.testing.programs import language_of
from loops_repl.testing.report import Refusal, Report
from loops_repl.testing.runs import Trial

MOST_BYTES = 1_000_000  # of a submitted program
_WITHHELD = "This case is hidden."


class Mark(NamedTuple):
    case: Case
    failure: str = ""  # on one line
    explanation: str = ""  # the whole error, if there was one

    @property
    def score(self) -> float:
        return 0 if self.failure else self.case.points


def grade(
    cases: Sequence[Case], folders: Sequence[str], gradescope: str, pool: Pool, report: Report
) -> None:
    marks: dict[str, list[Mark]] = {folder: [] for folder in folders}
    report.plan(len(marks) * len(cases))
    for (folder, case), mark in pool.map(lambda job: _mark(*job, pool), product(marks, cases)):
        # Whoever can see Gradescope's report may be let see our own.
        if case.hidden and gradescope and mark.failure:
            mark = Mark(case, _WITHHELD)
        marks[folder].append(mark)
        report.record(f"{folder}: {case.name}", mark.failure)
    _show_scores(marks, cases, report)
    if gradescope and not pool.is_stopping:
        _write_gradescope(gradescope, marks[folders[0]])


def _mark(folder: str, case: Case, pool: Pool) -> Mark:
    try:
        source = _read(folder, case.program)
    except UnreadableFile as problem:
        return Mark(case, str(problem))
    run = pool.run(
        Trial(
            source,
            case.timeout,
            case.max_steps,
            case.before,
            case.stdin,
            case.conditions,
            is_library=case.output is None,
        )
    )
    wrong = "" if case.output is None else difference(run.output, case.output)
    if run.error and not (wrong and run.error.kind == "AssertionError"):
        return Mark(case, headline(run.error), str(run.error))
    return Mark(case, wrong)


def _read(folder: str, name: str) -> Source:
    """The program, if it is a plain file of a sensible size that really lies in the folder."""
    if not os.path.isdir(folder):
        raise UnreadableFile(f"There is no folder `{folder}`.")
    try:
        path = Path(os.path.realpath(os.path.join(folder, name)))
        if not path.is_relative_to(os.path.realpath(folder)):
            raise UnreadableFile(f"`{name}` is a link that leads out of the submission.")
        if not stat.S_ISREG(path.stat().st_mode):  # opening a pipe would wait for ever
            raise UnreadableFile(f"`{name}` is not a plain file.")
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise UnreadableFile(f"The submission has no file `{name}`.{_near(folder, name)}") from None
    except OSError as problem:
        raise UnreadableFile(f"Cannot read `{name}`: {reason(problem)}.") from None
    if len(data) > MOST_BYTES:
        raise UnreadableFile(f"`{name}` is larger than {MOST_BYTES:,} bytes.")
    return to_source(name, data, languages.load(language_of(name)).decode, "file")


def _show_scores(marks: dict[str, list[Mark]], cases: Sequence[Case], report: Report) -> None:
    from tabulate import tabulate

    most = sum(case.points for case in cases)
    rows = [
        [
            printable(folder, keep=""),
            f"{sum(not mark.failure for mark in its)}/{len(cases)}",
            f"{sum(mark.score for mark in its):.10g}/{most:.10g}"
            + " so far" * (len(its) < len(cases)),
        ]
        for folder, its in marks.items()
        if its
    ]
    if rows and len(marks) == 1:
        report.say(f"Score: {rows[0][2]}")
    elif rows:
        table = tabulate(rows, ["Submission", "Passed", "Score"], disable_numparse=True)
        report.say("", *table.split("\n"), "")


def _write_gradescope(path: str, marks: Sequence[Mark]) -> None:
    tests = [
        {
            "name": mark.case.name,
            "score": mark.score,
            "max_score": mark.case.points,
            "status": "failed" if mark.failure else "passed",
            "output": printable(mark.explanation or mark.failure),
            "output_format": "text",
            "visibility": "hidden" if mark.case.hidden else "visible",
        }
        for mark in marks
    ]
    score = sum(mark.score for mark in marks)
    results = {"score": score, "stdout_visibility": "hidden", "tests": tests}
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(json.dumps(results, indent=2) + "\n", encoding="utf-8")
    except OSError as problem:
        raise Refusal(f"Cannot write `{path}`: {reason(problem)}.") from None


def _near(folder: str, name: str) -> str:
    """A sentence on a file that has almost the name, or lies a folder too deep."""
    paths = islice(chain(Path(folder).glob("*"), Path(folder).glob("*/*")), 1000)
    stem = Path(name).name.partition(".")[0].lower()
    with suppress(OSError):
        for path in paths:
            inside = not path.parent.is_symlink() or path.parent == Path(folder)
            if inside and path.name.partition(".")[0].lower() == stem and path.is_file():
                return f" It has `{path.relative_to(folder).as_posix()}`."
    return ""
