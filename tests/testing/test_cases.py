import pytest

from tests.testing.support import loops_test, write

GOOD = '[[case]]\nname = "first"\nprogram = "a.loops"\noutput = "1"\n'
SECOND = GOOD + '[[case]]\nname = "second"\n'
MISTAKES = {
    GOOD + "pionts = 1": "case 1 (`first`): there is no key `pionts`. Did you mean `points`?",
    "colour = 1\n" + GOOD: "there is no key `colour`. The keys here are `case`, `timeout` and",
    GOOD + 'points = "2"': "`points` must be a number",
    GOOD + "points = true": "`points` must be a number",
    GOOD + "points = -1": "`points` must be a number",
    GOOD + "points = nan": "`points` must be a number",
    "timeout = 0\n" + GOOD: "`timeout` must be a positive number",
    GOOD + "timeout = inf": "`timeout` must be a positive number",
    GOOD + "max_steps = 1.5": "`max_steps` must be a positive whole number",
    GOOD + "hidden = 1": "`hidden` must be true or false",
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
