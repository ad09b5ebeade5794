"""Writes a text file for each student. Of a hidden case it gives only the mark."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

from loops_repl.core.text import printable
from loops_repl.testing.cases import verdicts
from loops_repl.testing.grading.gradebook import NAME_MARKS, made_unique, write
from loops_repl.testing.grading.marks import Result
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
    yield f"Score: {verdicts.score(result.marks)}"
    yield from (printable(note, keep=NAME_MARKS) for note in result.for_student)
    yield from verdicts.in_full(result.marks, result.for_student)
