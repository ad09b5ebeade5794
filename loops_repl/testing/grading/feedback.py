"""Writes a text file for each student. Of a hidden case it gives only the mark."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from textwrap import indent

from loops_repl.core.text import printable
from loops_repl.testing.cases.judging import MOST_KEPT, Mark
from loops_repl.testing.cases.outputs import with_spaces_shown
from loops_repl.testing.grading.gradebook import NAME_MARKS, made_unique, write
from loops_repl.testing.grading.marks import Result, number, total
from loops_repl.testing.grading.submissions import Submission

_LONGEST_NAME = 50  # characters, which take up to 200 of the 255 bytes allowed
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def write_feedback(folder: str, results: Sequence[Result]) -> None:
    names = made_unique(_file_name(result.submission) for result in results)
    for name, result in zip(names, results, strict=True):
        write(Path(folder, f"{name}.txt"), "\n".join(_lines(result)) + "\n")


def _file_name(submission: Submission) -> str:
    """The student's name and id, with `_` for each character that may mean something in a path."""
    name = "".join(
        character if unicodedata.category(character)[0] in "LMN" or character in " -" else "_"
        for character in submission.student
    )
    name = name.strip(" _-")[:_LONGEST_NAME].rstrip() or "student"
    if submission.id:
        return f"{name}_{submission.id[:20]}"
    return f"{name}_" if _WINDOWS_DEVICE.fullmatch(name) else name


def _lines(result: Result) -> Iterator[str]:
    student, platform_id = result.submission.student, result.submission.id
    yield printable(student, keep=NAME_MARKS) + f" ({platform_id})" * bool(platform_id)
    yield f"Score: {number(result.score)}/{number(total(m.case.points for m in result.marks))}"
    notes = [note.text for note in result.file_notes]
    yield from (printable(note, keep=NAME_MARKS) for note in notes)
    explained: dict[str, str] = {}  # for each explanation, the first case that had it
    for position, mark in enumerate(result.marks, 1):
        case = mark.case
        # A name such as "12 and 18" would give away a hidden case's inputs.
        name = f"Case {position} (hidden)" if case.hidden else printable(case.name, keep="")
        verdict = "failed" if mark.failure else "passed"
        yield f"\n{name}: {verdict}, {number(mark.score)}/{number(case.points)}"
        if case.hidden or not mark.failure or mark.explanation in notes:
            continue
        if mark.explanation in explained and mark.output is None:
            yield f"  The same error as in `{explained[mark.explanation]}`."
        else:
            explained[mark.explanation] = name
            yield indent(printable(mark.explanation), "  ")
        yield from _details(mark)


def _details(mark: Mark) -> Iterator[str]:
    """What a student needs to repeat a failed case."""
    case = mark.case
    texts = {
        "Run before your program": case.before,
        "Standard input": case.stdin,
        "Run after your program": case.after,
    }
    if mark.output is not None:
        texts["Expected output"] = case.output or "(nothing)"
        texts["Your output"] = mark.output or "(nothing)"
    for title, text in texts.items():
        if text:
            shown = text[:MOST_KEPT].rstrip("\n") + "…" * (len(text) > MOST_KEPT)
            yield f"  {title}:\n{indent(with_spaces_shown(shown), '    ')}"
