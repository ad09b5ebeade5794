"""The manual's recipe, with the real nbgrader, from the assignment to the marks."""

import csv
import os
import shutil
import subprocess
import sys
import sysconfig

import nbformat
import pytest

from tests.support import ROOT

RIGHT = "while not (a == b) do if a <= b then b = b - a; else a = a - b;"
ANSWERS = {
    "right": f"%check if a <= b then c = 1; else d = 1; print c;\n{RIGHT}",
    "wrong": "a = 14;",
    "endless": "while true do b = b + 1;",
}


@pytest.mark.sweep
def test_only_the_right_answer_gets_marks_though_it_draws_a_warning_and_a_notice(
    tmp_path, monkeypatch
):
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), os.pathsep)  # nbgrader runs `alembic`
    course = shutil.copytree(ROOT / "docs/assignment/notebooks", tmp_path / "course")

    def nbgrader(*words):
        command = [sys.executable, "-m", "nbgrader", *words]
        done = subprocess.run(command, cwd=course, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr

    # Make the test cell show a notice and a value. nbgrader could mistake the value for a score.
    source = nbformat.read(course / "source/gcd/gcd.ipynb", 4)
    source.cells[-1].source = "1\n%save -f variables\n" + source.cells[-1].source
    nbformat.write(source, course / "source/gcd/gcd.ipynb")

    nbgrader("generate_assignment", "gcd")
    released = nbformat.read(course / "release/gcd/gcd.ipynb", 4)
    assert released.cells[2].source == "// YOUR CODE HERE"
    assert "a == 7" not in released.cells[3].source
    for student, answer in ANSWERS.items():
        released.cells[2].source = answer
        (folder := course / "submitted" / student / "gcd").mkdir(parents=True)
        nbformat.write(released, folder / "gcd.ipynb")
    nbgrader("autograde", "gcd")
    nbgrader("export")

    with open(course / "grades.csv", newline="") as grades:
        scores = {row["student_id"]: float(row["score"]) for row in csv.DictReader(grades)}
    assert scores == {"right": 2, "wrong": 0, "endless": 0}
    graded = nbformat.read(course / "autograded/right/gcd/gcd.ipynb", 4)
    assert "Warning" in str(graded.cells[2].outputs) and "Saved" in str(graded.cells[3].outputs)
