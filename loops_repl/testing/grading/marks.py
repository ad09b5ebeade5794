"""Runs one case on a student's program, and holds a student's results."""

from typing import NamedTuple

from loops_repl.core.source import Source
from loops_repl.testing.cases.judging import Mark, Note, judge, request_for
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.cases.verdicts import total
from loops_repl.testing.grading.pool import Pool
from loops_repl.testing.grading.search import Found, Search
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
        of_marks = (note for mark in self.marks for note in mark.notes)
        return list(dict.fromkeys([*self.file_notes, *of_marks]))

    @property
    def for_student(self) -> list[str]:
        return [n.text for n in self.notes if n.is_for_student or n in self.file_notes]

    @property
    def needs_look(self) -> bool:
        return any(note.needs_look for note in self.notes)


def mark(case: Case, found: Found, submission: Submission, pool: Pool) -> Mark:
    """If the case fails, notes another of the student's files that would pass it."""

    def judged(source: Source) -> Mark:
        return judge(case, pool.run(request_for(case, source)))

    result = judged(found.source) if found.source else not_run(case, found.notes[0].text)
    if not result.failure:
        return result
    # Cases are marked in parallel, so each makes its own search.
    for name, source in Search(submission.entries, ()).others(case.program, found.source):
        if not judged(source).failure:
            note = Note(f"{name} would pass a failed case of `{case.program}`.", needs_look=True)
            return result._replace(notes=(*result.notes, note))
    return result


def not_run(case: Case, problem: str, explanation: str = "") -> Mark:
    return Mark(case, problem, explanation or problem, problem)
