"""Writes the marks for other programs: a CSV file for spreadsheets, and Gradescope's results."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from loops_repl.core.files import reason, write_file
from loops_repl.core.text import printable
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.cases.judging import Mark
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.cases.verdicts import WITHHELD, by_group, number, total
from loops_repl.testing.grading.marks import Result

NEEDS_LOOK = "needs a look"
# Joiners and direction marks are invisible, but are part of some Arabic, Hebrew and Indic names.
NAME_MARKS = "\u200c\u200d\u200e\u200f"


def write_csv(path: str, cases: Sequence[Case], results: Sequence[Result]) -> None:
    table = io.StringIO()
    writer = csv.writer(table)
    groups = dict.fromkeys(case.group for case in cases if case.group)
    names = [*(case.name for case in cases), *groups, "late"]
    *names, late = made_unique(names, taken=("student", "id", "total", "notes"))
    writer.writerow(["student", "id", *map(_as_text, names), "total", "notes", late])
    for result in results:
        notes = [f"{NEEDS_LOOK}:"] * result.needs_look + [note.text for note in result.notes]
        writer.writerow(
            [
                _as_text(result.submission.student),
                result.submission.id,
                *(number(mark.score) for mark in result.marks),
                *(number(total(m.score for m in its)) for its in by_group(result.marks).values()),
                number(result.score),
                _as_text(" ".join(notes)),
                "yes" * result.submission.is_late,
            ]
        )
    # Without a byte order mark, Excel assumes a legacy encoding and garbles accents.
    write(Path(path), "\ufeff" + table.getvalue())


def write_gradescope(path: str, result: Result) -> None:
    results: dict[str, object] = {"score": result.score, "stdout_visibility": "hidden"}
    if notes := "\n".join(result.for_student):
        results |= {"output": printable(notes), "output_format": "text"}
    results["tests"] = [_gradescope_test(mark) for mark in result.marks]
    write(Path(path), json.dumps(results, indent=2) + "\n")


def write(path: Path, text: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_file(path, text.encode("utf-8"))
    except OSError as problem:
        raise UsageError(f"Cannot write `{path}`: {reason(problem)}.") from None


def made_unique(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """The names, with ` (2)`, ` (3)`… after each that repeats another in any letter case."""
    used, unique = set(taken), []
    for name in names:
        numbered, count = name, 1
        while numbered.casefold() in used:
            count += 1
            numbered = f"{name} ({count})"
        used.add(numbered.casefold())
        unique.append(numbered)
    return unique


def _as_text(cell: str) -> str:
    """The cell, with a `'` in front if a spreadsheet would take it for a formula."""
    cell = printable(cell, keep=NAME_MARKS)
    return "'" * cell.lstrip().startswith(("=", "+", "-", "@")) + cell


def _gradescope_test(mark: Mark) -> dict[str, object]:
    hidden = mark.case.hidden
    visibility = "hidden" if hidden is True else hidden or "visible"
    return {
        "name": mark.case.name,
        "score": mark.score,
        "max_score": mark.case.points,
        "status": "failed" if mark.failure else "passed",
        "output": WITHHELD if hidden is True and mark.failure else printable(mark.explanation),
        "output_format": "text",
        "visibility": visibility,
    }
