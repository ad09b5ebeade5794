"""An instructor's exercises: what `loops-site` publishes or refuses, and grading a whole folder."""

import csv
import io
import json
import shutil
from pathlib import Path
from zipfile import ZipFile, is_zipfile

import pytest

from loops_repl.testing import cli as loops_test
from loops_repl.web.site.building import WEB
from loops_repl.web.site.exercises import published
from tests.web.test_cli import loops_site  # noqa: F401

STORED = Path(__file__).parents[1] / "stored" / "0.4" / "exercises"


@pytest.fixture
def exercises(tmp_path):
    return Path(shutil.copytree(STORED, tmp_path / "exercises"))


def all_bytes(site):
    """Each file's path and content, and those of the files in each zip."""
    for path in filter(Path.is_file, site.rglob("*")):
        yield str(path.relative_to(site)).encode() + path.read_bytes()
        if path.suffix == ".zip" and is_zipfile(path):
            with ZipFile(path) as zipped:
                yield from (name.encode() + zipped.read(name) for name in zipped.namelist())


def assert_unpublished(site, secrets):
    content = b"".join(all_bytes(site))
    assert b"loops_repl/testing/cases/judging.pyc" in content
    for secret in secrets:
        assert secret.encode() not in content and json.dumps(secret)[1:-1].encode() not in content


def test_the_stored_exercise_opens():
    [exercise] = published(STORED)
    assert published(STORED / "gcd") == [exercise]
    assert (exercise["name"], exercise["title"]) == ("gcd", "Greatest common divisor")
    assert (exercise["program"], exercise["text"]) == (
        "gcd.loops",
        "// Inputs: a and b.\nprint a;\n",
    )
    assert "<strong>loop</strong>" in exercise["task"]
    assert ([case["name"] for case in exercise["cases"]], exercise["hidden"]) == (["12 and 18"], 1)


def test_our_site_has_none_of_our_solutions(site):
    solutions = [path.read_text("utf-8") for path in WEB.glob("exercises/*/solution/*")]
    assert len(solutions) >= 15
    assert_unpublished(site, [*solutions, "/solution/"])


def test_secrets_stay_out_and_a_bad_exercise_leaves_the_site(loops_site, site, exercises):  # noqa: F811
    built = exercises.with_name("site")
    assert loops_site(built, "--exercises", exercises) == (0, "")
    assert_unpublished(
        built, ["b = b - a; else a = a - b;\nprint a;", "a = 86420", 'large numbers"']
    )
    before = sorted(all_bytes(built))
    assert any(b"a = 12; b = 18;" in each for each in before)
    (exercises / "gcd/solution/gcd.loops").write_text("while false do a = a; print 6;")
    status, error = loops_site(built, "--exercises", exercises)
    assert status == 2 and "gcd.loops` fails the case `large numbers`: line 1 is `6`" in error
    assert sorted(all_bytes(built)) == before


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("gcd/task.md", None, "There is no file"),
        ("gcd/task.md", " \n", "has no text"),
        ("gcd/task.md", "![](solution/gcd.loops)", "is not an image file"),
        ("gcd/task.md", "![](https://example.org/a.png)", "is not an image file"),
        ("gcd/gcd.loops", None, "There is no file"),
        ("gcd/solution/gcd.loops", None, "There is no file"),
        ("gcd/solution/gcd.loops", "print 6;", "must use `while`"),
        ("gcd/cases.toml", None, "There is no file"),
        ("gcd/cases.toml", "[[case]", "not valid TOML"),
        ("gcd/cases.toml", "case = [{program='a.loops', output='', hidden=true}]", "every case"),
        ("gcd/cases.toml", "case = [{program='a/b.loops', output=''}]", "no folder"),
        (
            "gcd/cases.toml",
            "case = [{program='a.loops', output=''}, {program='b.loops', output=''}]",
            "`b.loops` is a second",
        ),
        ("gcd/cases.toml", "case = [{program='a.loops', before='a = z;', output=''}]", "`before`"),
        ("lcm/cases.toml", "case = [{program='GCD.loops', output=''}]", "already the program"),
    ],
)
def test_a_bad_exercise_is_refused_by_file_and_cause(loops_site, exercises, name, content, cause):  # noqa: F811
    path = exercises / name
    path.parent.mkdir(exist_ok=True)
    path.unlink() if content is None else path.write_text(content)
    status, error = loops_site(exercises.with_name("site"), "--exercises", exercises)
    assert (status, error.count("\n")) == (2, 1) and str(path) in error and cause in error
    assert not exercises.with_name("site").exists()


@pytest.mark.parametrize("option", ["--examples", "--notebooks"])
def test_exercises_in_a_published_folder_are_refused(loops_site, exercises, option):  # noqa: F811
    site = exercises.with_name("site")
    assert "are published" in loops_site(site, "--exercises", exercises, option, site.parent)[1]


def test_a_task_is_markdown_whose_html_stays_text(exercises):
    (exercises / "gcd/my plot.png").write_bytes(b"PNG")
    task = "<script>x</script> [a](javascript:x) [b](https://example.org) ![c](<my plot.png>) é"
    (exercises / "gcd/task.md").write_bytes(task.encode("utf-16"))
    [exercise] = published(exercises)
    assert exercise["title"] == "gcd"
    assert exercise["task"] == (
        "<p>&lt;script&gt;x&lt;/script&gt; [a](javascript:x) "
        '<a href="https://example.org" target="_blank">b</a> '
        '<img src="data:image/png;base64,UE5H" alt="c"> é</p>\n'
    )


def test_a_class_is_graded_by_a_folder_with_a_subtotal_for_each_exercise(exercises, tmp_path):
    for name in ("10-b", "2-a"):
        (exercises / name).mkdir()
        (exercises / name / "cases.toml").write_text(
            f"case = [{{program='{name}.loops', output='1'}}]"
        )
    (tmp_path / "class").mkdir()
    with ZipFile(tmp_path / "class/ada.zip", "w") as zipped:
        zipped.write(exercises / "gcd/solution/gcd.loops", "gcd.loops")
        zipped.writestr("2-a.loops", "print 1;")
        zipped.writestr("10-b.loops", "print 2;")
    marks = tmp_path / "marks.csv"
    arguments = [exercises, "--class", tmp_path / "class", "--csv", marks, "--jobs", 1]
    assert loops_test.main(list(map(str, arguments))) == 1
    [row] = csv.DictReader(io.StringIO(marks.read_text("utf-8-sig")))
    subtotals = [pair for pair in row.items() if pair[0] in ("2-a", "10-b", "gcd", "total")]
    assert subtotals == [("2-a", "1"), ("10-b", "0"), ("gcd", "3"), ("total", "4")]


@pytest.mark.parametrize(
    "upload", ["ada_101_9001_my-work-1.zip", "Ada_101_assignsubmission_file/my-work.zip"]
)
@pytest.mark.parametrize("other", ["program.loops", "gcd-2.loops"])
def test_an_uploaded_zip_is_graded_unless_it_has_two_answers(exercises, upload, other, capsys):
    path = exercises.with_name("class") / upload
    path.parent.mkdir(parents=True)
    with ZipFile(path, "w") as zipped:
        zipped.write(exercises / "gcd/solution/gcd.loops", "gcd.loops")
        zipped.writestr(other, "print 1;")
    arguments = [exercises, "--class", exercises.with_name("class"), "--jobs", 1]
    is_doubtful = other == "gcd-2.loops"
    assert loops_test.main(list(map(str, arguments))) == is_doubtful
    assert ("Several files could be `gcd.loops`" in capsys.readouterr().out) == is_doubtful
