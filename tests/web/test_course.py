"""Our own lessons."""

import re

import pytest

from loops_repl import Session
from loops_repl.core.source import Source
from loops_repl.testing.cases.exercises import read_exercises
from loops_repl.testing.cases.judging import judge, request_for
from loops_repl.testing.cases.runs import run
from loops_repl.web.site.building import WEB

LESSONS = read_exercises(WEB / "exercises", 60)
each_lesson = pytest.mark.parametrize("folder", LESSONS, ids=lambda folder: folder.name)


def failures(text, cases):
    marks = (judge(c, run(request_for(c, Source(c.program, text, "file")))) for c in cases)
    return [mark.case.name for mark in marks if mark.failure]


@each_lesson
def test_the_solution_passes_and_the_starting_program_fails(folder):
    cases = LESSONS[folder]
    assert not failures((folder / "solution" / cases[0].program).read_text("utf-8"), cases)
    assert failures((folder / cases[0].program).read_text("utf-8"), cases)


@pytest.mark.parametrize(
    "folder", [folder for folder in LESSONS if LESSONS[folder][0].before], ids=lambda f: f.name
)
def test_giving_only_the_first_answer_fails(folder):
    """The program passes the first case, so it is the other cases' inputs that catch it."""
    first, *others = (case._replace(uses=()) for case in LESSONS[folder])
    text = "".join(f"{condition.replace('==', '=')};\n" for condition in first.conditions)
    for word, space in re.findall(r"(\S+)(\s)", first.output or ""):
        text += f"print_space {word};" if space == " " else f"print_endline {word};"
    assert not failures(text, [first])
    assert failures(text, others)


@each_lesson
def test_the_examples_print_what_the_lesson_says(folder):
    pattern = r"```(loops|miniool)\n(.*?)```(?:\s*```output\n(.*?)```)?"
    examples = re.findall(pattern, (folder / "task.md").read_text("utf-8"), re.DOTALL)
    assert examples
    for language, code, output in examples:
        result = Session(language).run(("side = 2;" if "side * side" in code else "") + code)
        assert not result.error
        assert not output or result.output.rstrip() == output.rstrip()
