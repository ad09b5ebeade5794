"""Runs one case on a student's program, and holds a student's results."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from loops_repl.testing.cases.judging import Mark, Note, judge, request_for
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.grading.pool import Pool
from loops_repl.testing.grading.search import Found
from loops_repl.testing.grading.submissions import Submission


class Result(NamedTuple):
    """One student's marks, in the order of the cases."""

    submission: Submission
    marks: list[Mark]
    file_notes: list[Note]  # on finding the programs; unlike a mark's, they say nothing of a case

    @property
    def score(self) -> float:
        return total(mark.score for mark in self.marks)

    @property
    def notes(self) -> list[Note]:
        late = [Note("Submitted late.")] * self.submission.is_late
        of_marks = (note for mark in self.marks for note in mark.notes)
        return list(dict.fromkeys([*self.file_notes, *of_marks, *late]))

    @property
    def needs_look(self) -> bool:
        return any(note.needs_look for note in self.notes)


def total(points: Iterable[float]) -> float:
    """The sum in decimal, so that 0.1 and 0.2 make 0.3."""
    exact = sum((Decimal(str(each)) for each in points), Decimal())
    return int(exact) if exact == int(exact) else float(exact)


def number(points: float) -> str:
    return f"{points:.15g}"


def mark(case: Case, found: Found, pool: Pool) -> Mark:
    if not found.source:
        problem = found.notes[0].text
        return Mark(case, problem, problem, problem)
    judged = judge(case, pool.run(request_for(case, found.source)))
    if not judged.failure:
        return judged
    return judged._replace(notes=(*found.notes_if_failed, *judged.notes))
