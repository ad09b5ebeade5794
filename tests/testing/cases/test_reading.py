import json

import pytest

from tests.support import ROOT
from tests.testing.grading.downloads import RIGHT
from tests.testing.support import loops_test, write

GOOD = '[[case]]\nname = "first"\nprogram = "a.loops"\noutput = "1"\n'
SECOND = GOOD + '[[case]]\nname = "second"\n'
MISTAKES = {
    GOOD + "pionts = 1": "case 1 (`first`): there is no key `pionts`. Did you mean `points`?",
    "colour = 1\n" + GOOD: "there is no key `colour`. The keys here are `case`, `program`,",
    GOOD + 'points = "2"': "`points` must be a number",
    GOOD + "points = true": "`points` must be a number",
    GOOD + "points = -1": "`points` must be a number",
    GOOD + "points = nan": "`points` must be a number",
    "timeout = 0\n" + GOOD: "`timeout` must be a positive number",
    GOOD + "timeout = inf": "`timeout` must be a positive number",
    GOOD + "max_steps = 1.5": "`max_steps` must be a positive whole number",
    GOOD + "hidden = 1": "`hidden` must be true, false,",
    GOOD + 'hidden = "later"': '"after_due_date" or "after_published"',
    GOOD + 'after = "a = ;"': "line 1 of `after`",
    "program = 1\n" + GOOD: "`program` must be a string",
    GOOD + "before = “a = 1;”": "Found `“` (U+201C",
    GOOD + 'before = "a = 1;”\n': "Found `”` (U+201D",
    GOOD + "points\xa0= 1": "U+00A0 NO-BREAK SPACE",
    GOOD + "points = –1": "U+2013 EN DASH",
    GOOD + "stdin = 5": "`stdin` must be a string",
    GOOD + 'assert = "a == 1"': "`assert` must be a list of strings",
    GOOD + 'before = "a = ;"': "(`first`): line 1 of `before` (`a = ;`): Expected an expression",
    GOOD + 'before = "%load secret.loops"': "of `before`",
    GOOD + 'assert = ["a == 1", "a =="]': "of `assert` (`a ==`)",
    GOOD + 'assert = ["a = 1"]': "This is not a condition",
    GOOD + 'assert = [""]': "There is no condition",
    SECOND + 'output = ""': "case 2 (`second`): `program` is missing",
    SECOND + 'program = "a.loops"\nassert = []': "needs `output`, `assert` or both",
    SECOND + 'program = "a.py"\noutput = ""': "`program` must end in `.loops`",
    SECOND + 'program = "../a.loops"\noutput = ""': "inside the submission",
    SECOND + 'program = "/a.loops"\noutput = ""': "inside the submission",
    "[case]\nname = 'x'": "`case` must be tables, each under `[[case]]`",
    "timeout = 1": "has no `[[case]]`",
    "[[case]\n": "is not valid TOML",
    "%PDF\0\0\0\1\2\3\4": "is a binary file",
}


@pytest.mark.parametrize(("text", "said"), MISTAKES.items(), ids=MISTAKES.values())
def test_a_mistake_is_refused_by_name_before_anything_runs(tmp_path, capsys, text, said):
    write(tmp_path, {"cases.toml": text})
    done = loops_test(capsys, tmp_path / "cases.toml", "--submission", tmp_path)
    assert (done.status, done.out) == (2, "")
    assert said in done.err and done.err.count("\n") == 1


@pytest.mark.parametrize(
    ("version", "visibilities"),
    [("0.2", "visible hidden visible"), ("0.3", "after_due_date after_published visible")],
)
def test_a_stored_file_gives_the_marks_that_it_always_gave(tmp_path, capsys, version, visibilities):
    double = "class Main inherits IO { main() : IO { out_int(in_int() * 2) }; };"
    write(tmp_path, {"gcd.loops": RIGHT, "cool/double.cl": double})
    cases, results = ROOT / "tests/stored" / version / "cases.toml", tmp_path / "results.json"
    loops_test(capsys, cases, "--submission", tmp_path, "--gradescope", results)
    tests = json.loads(results.read_text())["tests"]
    marks = [(test["name"], test["score"], test["max_score"]) for test in tests]
    assert marks == [("12 and 18", 2.5, 2.5), ("case 2", 0, 1), ("reads a number", 1, 1)]
    assert [test["visibility"] for test in tests] == visibilities.split()
