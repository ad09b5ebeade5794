import json
from pathlib import Path

import pytest

from tests.testing.grading.downloads import CASES, HALF_RIGHT, RIGHT, grade, grade_class, totals

pytestmark = pytest.mark.usefixtures("in_empty_folder")


def test_the_csv_keeps_accents_and_holds_no_formula(capsys):
    names = ["=1+1", "+1", "-1", "@a", " =1", 'é, "quoted"', "two\nlines", "א\u200f"]
    cases = CASES.replace("small", "=total").replace("8642 and 12963", "total")
    done = grade_class(capsys, {f"{name}/gcd.loops": RIGHT for name in names}, cases=cases)
    assert (
        Path("marks.csv")
        .read_bytes()
        .startswith(b"\xef\xbb\xbfstudent,id,'=total,total (2),total,notes,late\r\n")
    )
    assert set(totals(done)) == {
        "'=1+1",
        "'+1",
        "'-1",
        "'@a",
        "' =1",
        'é, "quoted"',
        "two<U+000A>lines",
        "א\u200f",
    }


def test_points_add_as_decimals(capsys):
    cases = CASES.replace("points = 2", "points = 0.1", 1).replace("points = 2", "points = 0.2")
    done = grade(
        capsys, {"s/gcd.loops": RIGHT}, "--submission", "s", "--gradescope", "r", cases=cases
    )
    assert totals(done) == {"s": "0.3"} and "Score: 0.3/0.3" in done.lines
    assert json.loads(Path("r").read_text())["score"] == 0.3


@pytest.mark.parametrize("time", ["after_due_date", "after_published"])
def test_gradescope_explains_a_hidden_case_later(capsys, time):
    cases = CASES.replace("hidden = true", f'hidden = "{time}"')
    arguments = ["--submission", "s", "--gradescope", "r", "--feedback", "out"]
    done = grade(capsys, {"s/GCD.loops": HALF_RIGHT}, *arguments, cases=cases)
    results = json.loads(Path("r").read_text())
    assert results["output"] == "Graded `GCD.loops` as `gcd.loops`."
    assert results["tests"][1]["visibility"] == time and "`4321`" in results["tests"][1]["output"]
    assert "4321" not in done.out + Path("out/s.txt").read_text()


def test_a_large_class_is_summarised_in_a_few_lines(capsys):
    done = grade_class(capsys, {f"{n}.loops": RIGHT for n in range(60)} | {"odd.pdf": ""})
    assert len(done.rows) == 61 and len(done.lines) <= 10 and "odd" in done.out
