from pathlib import Path

import pytest

from tests.testing.grading.downloads import HALF_RIGHT, RIGHT, grade_class

pytestmark = pytest.mark.usefixtures("in_empty_folder")


def feedback():
    return {path.name: path.read_text(encoding="utf-8") for path in Path("out").iterdir()}


def test_feedback_explains_visible_failures_and_nothing_of_hidden_ones(capsys):
    files = {"wrong.loops": "print a;", "fails.loops": "print a; print aa;", "right.loops": RIGHT}
    files["sets.loops"] = "a = 12; b = 18;\n" + RIGHT
    grade_class(capsys, files, "--feedback", "out")
    texts = feedback()
    assert not any(
        secret in text for text in texts.values() for secret in ("8642", "12963", "4321")
    )
    assert (
        "Score: 4/4" in texts["right.txt"] and "Case 2 (hidden): failed, 0/2" in texts["wrong.txt"]
    )
    assert (
        "    a = 12; b = 18;\n  Expected output:\n    6\n  Your output:\n    12\n"
        in texts["wrong.txt"]
    )
    assert (
        "1 | print a; print aa;" in texts["fails.txt"] and "Unbound Variable" in texts["fails.txt"]
    )
    assert "overwrites the case's inputs: it assigns `a` and `b`" in texts["sets.txt"]


def test_a_name_never_decides_where_feedback_is_written(capsys, tmp_path):
    names = ["..", "C:x", "con", "same", "SAME", "é" * 300, "\x1b[2J", "a:b", "a?b"]
    files = [(f"{name}_1_assignsubmission_file/gcd.loops", RIGHT) for name in names]
    files += [("../../up.loops", RIGHT), ("/top.loops", RIGHT), ("nul.loops", RIGHT)]
    files += [("twin.loops", RIGHT), ("twin.loops", HALF_RIGHT)]
    done = grade_class(capsys, files, "--feedback", "out")
    assert len(feedback()) == len(done.rows) == len(files) and "\x1b" not in done.out
    assert {path.name for path in tmp_path.iterdir()} == {
        "all.zip",
        "cases.toml",
        "marks.csv",
        "out",
    }
    assert {"student_1.txt", "nul_.txt", "C_x_1.txt", "a_b_1 (2).txt"} <= set(feedback())
