"""Whole downloads, as the platforms make them."""

import sys
import zipfile
from pathlib import Path

import pytest

from tests.testing.grading.downloads import (
    APPLE_DOUBLE,
    CASES,
    HALF_RIGHT,
    RIGHT,
    Link,
    encrypted,
    grade,
    grade_class,
    totals,
    zipped,
)
from tests.testing.support import write

pytestmark = pytest.mark.usefixtures("in_empty_folder")

# For each kind of work: the student's files, the total, and words that the notes must have.
WORK = [
    ({"gcd.loops": RIGHT}, "4", ""),
    ({"gcd.loops": HALF_RIGHT}, "2", ""),
    ({"GCD.loops": RIGHT, "other.loops": ""}, "4", "GCD.loops"),
    ({"gcd.loops.txt": RIGHT, "other.loops": ""}, "4", "gcd.loops.txt"),
    ({"gcd.loops-1.txt": RIGHT, "other.loops": ""}, "4", "gcd.loops-1.txt"),
    ({"gcd-1.loops": RIGHT, "other.loops": ""}, "4", "gcd-1.loops"),
    ({"gcd (1)-2.loops": RIGHT, "report.pdf": "%PDF-"}, "4", "gcd (1)-2.loops"),
    ({"my_1st_try.loops": RIGHT, "gcd.loops~": "", "#gcd.loops#": ""}, "4", "my_1st_try.loops"),
    ({"gcd.loops": f"// é\r\n{RIGHT}".encode("utf-16")}, "4", ""),
    ({"gcd.loops": f"// é\r{RIGHT}".encode("cp1252")}, "4", ""),
    (
        {
            "hw1.ZIP": zipped(
                {
                    "hw1/gcd.loops": RIGHT,
                    "hw1/.ipynb_checkpoints/gcd.loops": "",
                    "hw1/.#gcd.loops": Link("editor.lock"),
                    "__MACOSX/hw1/._gcd.loops": APPLE_DOUBLE,
                }
            )
        },
        "4",
        "hw1.ZIP/hw1/gcd.loops",
    ),
    ({"a.zip": zipped({"b.zip": zipped({"hw\\gcd.loops": RIGHT})})}, "4", "b.zip/hw/gcd.loops"),
    ({"gcd.loops.zip": zipped({"gcd.loops/gcd.loops": RIGHT})}, "4", "gcd.loops/gcd.loops"),
    ({"gcd-1.loops": HALF_RIGHT, "gcd-2.loops": RIGHT}, "0?", "gcd-1.loops` and `"),
    ({"gcd-1.loops": RIGHT, "gcd-2.loops": RIGHT.replace("\n", "\r\n")}, "4?", "identical"),
    ({"gcd.loops.loops": RIGHT, "other.loops": ""}, "4", "gcd.loops.loops"),
    ({"gcd.loops.txt.txt": RIGHT}, "4", "gcd.loops.txt.txt"),
    ({"gcd.loops~": RIGHT}, "0?", "gcd.loops~"),
    ({"._gcd.loops": APPLE_DOUBLE}, "0?", "._gcd.loops"),
    ({"GCD.loops": b"%PDF-"}, "0?", "GCD.loops` is a binary file"),
    ({"gcd.loops": RIGHT.replace("-", "\N{EN DASH}")}, "0?", "an editor may have put in"),
    ({"gcd.loops": "a = 12; b = 18;\n" + RIGHT}, "2?", "overwrites the case's inputs"),
    ({"gcd.loops": ""}, "0?", "is empty"),
    ({"gcd.loops": "{\\rtf1\\ansi print a;}"}, "0?", "Rich Text"),
    ({"gcd.pdf": "%PDF-"}, "0?", "gcd.pdf"),
    ({"gcd.loops": "print a"}, "0", ""),
    ({"hw.zip": zipped({})}, "0?", "empty"),
    ({"hw.zip": zipped({"gcd.loops": RIGHT})[:-30]}, "0?", "damaged"),
    ({"hw.zip": zipped({"gcd.loops": RIGHT}, 0).replace(b"while", b"wh1le")}, "0?", "damaged"),
    ({"hw.zip": encrypted(zipped({"gcd.loops": RIGHT}))}, "0?", "encrypted"),
    ({"hw.zip": zipped({"gcd.loops": RIGHT}, zipfile.ZIP_BZIP2)}, "0?", "Deflate"),
    ({"hw.zip": zipped({"gcd.loops": " " * 5_000_000})}, "0?", "larger than 1,000,000 bytes"),
    ({"hw.zip": zipped({"../../gcd.loops": RIGHT})}, "0?", "has `..`"),
    ({"hw.zip": zipped({"gcd.loops": Link("../cases.toml")})}, "0?", "is a link"),
    ({"hw.zip": zipped({"a/" * 5000 + "gcd.loops": RIGHT})}, "0?", "nested too deeply"),
]
PLATFORMS = {
    "canvas": "student_{id}_9{id}{number}_{name}",
    "canvas, late": "a_stüdent_2_LATE_{id}_9{id}{number}_{name}",
    "moodle": "Stüdent A_{id}_assignsubmission_file/{name}",
    "moodle, wrapped": "Course-Homework 1/Student_A_{id}_assignsubmission_file_/{name}",
    "moodle, flat": ". Student_{id}_assignsubmission_file_{name}",
}


@pytest.mark.parametrize("is_zip", [True, False], ids=["zip", "folder"])
@pytest.mark.parametrize("form", PLATFORMS.values(), ids=PLATFORMS)
def test_every_mark_in_a_download(capsys, form, is_zip):
    files = {".DS_Store": APPLE_DOUBLE, "index.html": "<html>"}
    for student, (work, _, _) in enumerate(WORK, 100):
        for number, (name, content) in enumerate(work.items()):
            path = form.format(id=student, number=number, name=name)
            files |= {path: content, f"__MACOSX/._{path}": APPLE_DOUBLE}
    if is_zip:
        done = grade_class(capsys, files)
    else:
        done = grade(capsys, {f"all/{path}": v for path, v in files.items()}, "--class", "all")
    assert totals(done, "id") == {str(n): total for n, (_, total, _) in enumerate(WORK, 100)}
    for row, (_, _, words) in zip(done.rows, WORK, strict=True):
        assert words in row["notes"] and row["late"] == "yes" * ("LATE" in form)
    assert done.rows[0]["notes"] == ""
    doubtful = sum(total.endswith("?") for _, total, _ in WORK)
    assert done.status == 1 and f"To look at ({doubtful} of {len(WORK)}):" in done.lines
    assert len(done.lines) <= len(WORK) + doubtful + 10 and "`index.html`" in done.out


def test_the_platforms_names_give_the_student_and_the_id(capsys):
    files = {
        "学生_101_9001_gcd.loops": RIGHT,
        "short_7_81_2026_1_gcd.loops": RIGHT,
        "anon_aB3xZ_9002_gcd.loops": RIGHT,
        "LATE_anon_Qr7_9003_gcd.loops": RIGHT,
        "anon_LATE_55_9004_gcd.loops": HALF_RIGHT,
        "typed_102_text.html": "<p>print a;</p>",
        "linked_LATE_103_link.html": "<a>",
        "both_104_text.html": "",
        "both_104_9005_gcd.loops": RIGHT,
        "Stu\u0308dent B_105_assignsubmission_onlinetext/onlinetext.html": "",
        "Stu\u0308dent B_105_assignsubmission_file/gcd.loops": RIGHT,
        "Nothing_106_assignsubmission_file/": "",
        "Typed_107_assignsubmission_onlinetext.html": "",
    }
    done = grade_class(capsys, files)
    assert {(row["student"], row["id"], row["total"]) for row in done.rows} == {
        *[("学生", "101", "4"), ("short", "7", "4"), ("anon", "aB3xZ", "4"), ("anon", "Qr7", "4")],
        *[("anon", "55", "2"), ("typed", "102", "0"), ("linked", "103", "0"), ("both", "104", "4")],
        *[("Stüdent B", "105", "4"), ("Nothing", "106", "0"), ("Typed", "107", "0")],
    }
    assert "To look at (4 of 11):" in done.lines


@pytest.mark.parametrize("encoding", ["utf-8", "cp437"])
def test_a_name_in_a_zip_need_not_be_marked_as_utf8(capsys, encoding):
    name = "Stüdent".encode(encoding)
    data = zipped({f"{'X' * len(name)}/gcd.loops": RIGHT}).replace(b"X" * len(name), name)
    assert totals(grade(capsys, {"all.zip": data}, "--class", "all.zip")) == {"Stüdent": "4"}


LAYOUTS = {
    "a class of one": (["a/gcd.loops", "a/test.loops"], ["a"]),
    "a class of one, with a folder": (["a/hw1/gcd.loops"], ["a"]),
    "files": (["a.loops", "b.loops.txt"], ["a", "b"]),
    "wrapped twice": (["x/y/a/gcd.loops", "x/y/b/gcd.loops"], ["a", "b"]),
    "a model answer": (["x/a/gcd.loops", "x/b/gcd.loops", "x/gcd.loops"], ["a", "b", "gcd"]),
    "backslashes": (["x\\a\\gcd.loops", "x\\b\\gcd.loops"], ["a", "b"]),
    "one name twice": (["a/gcd.loops", "a.loops"], ["a", "a.loops"]),
    "sections": (
        [f"{n % 2}/s{n}_10{n}_9{n}_gcd.loops" for n in range(4)],
        ["s0", "s1", "s2", "s3"],
    ),
    "numbered folders": (
        ["lab_1_1_a/gcd.loops", "lab_1_2_b/gcd.loops"],
        ["lab_1_1_a", "lab_1_2_b"],
    ),
    "numbered files": (["lab_1_1_a.loops", "lab_1_1_b.loops"], ["lab_1_1_a", "lab_1_1_b"]),
    "a student's numbers": (["a/hw_1_2_gcd.loops", "b/hw_1_2_gcd.loops"], ["a", "b"]),
    "a student's tests": (
        ["a/src/gcd.loops", "a/test_12_18_out.txt", "a/test_35_14_out.txt", "b/gcd.loops"],
        ["a", "b"],
    ),
    "a download with a model answer": (
        ["x/a_101_901_gcd.loops", "x/b_102_902_gcd.loops", "x/gcd.loops"],
        ["a", "b", "gcd"],
    ),
    "the instructor's editors": (
        [
            form.format("a_101_901_gcd.loops")
            for form in ("{}", "{}~", ".{}.swp", "#{}#", ".#{}", "~${}", ".~lock.{}#")
        ],
        ["a"],
    ),
}


@pytest.mark.parametrize(("paths", "students"), LAYOUTS.values(), ids=LAYOUTS)
def test_other_layouts(capsys, paths, students):
    done = grade_class(capsys, dict.fromkeys(paths, RIGHT))
    assert (totals(done), done.status) == (dict.fromkeys(students, "4"), 0)


def test_a_class_may_be_a_zip_for_each_section(capsys):
    sections = {
        f"{n}.zip": zipped({f"{name}_10{n}_90{n}_gcd.loops": RIGHT for name in names})
        for n, names in enumerate(["ab", "cd"])
    }
    assert totals(grade_class(capsys, sections)) == dict.fromkeys("abcd", "4")


def test_a_corrected_download_is_not_mixed_with_its_zip(capsys):
    names = ["a_101_901_gcd.loops", "b_102_902_gcd.loops"]
    files = dict.fromkeys(names, RIGHT) | {"all.zip": zipped(dict.fromkeys(names, HALF_RIGHT))}
    assert totals(grade(capsys, files, "--class", ".")) == {"a": "4", "b": "4", "all": "2?"}


def test_screenshots_do_not_make_a_submission_a_class(capsys):
    files = {f"s/Screenshot_2026010{day}_120000_a.png": "" for day in (1, 2)}
    assert totals(grade(capsys, files | {"s/GCD.loops": RIGHT}, "--submission", "s")) == {"s": "4"}


def test_whoever_fails_a_case_that_another_file_would_pass_needs_a_look(capsys):
    files = {"a/gcd.loops": HALF_RIGHT, "a/gcd copy.loops": RIGHT}
    files |= {"b/gcd.loops": RIGHT, "b/gcd (1).loops": HALF_RIGHT}
    files |= {"c/gcd.loops": HALF_RIGHT, "c/gcd (1).loops": "print 6; x = 1;", "c/a.pdf": "%PDF-"}
    files |= {"d/gcd.txt": RIGHT} | {f"d/{n}.md": str(n) for n in range(30)} | {"d/t.loops": "x=1;"}
    files |= {"e/gcd.loops": HALF_RIGHT, "e/old.zip": zipped({"final": RIGHT})}
    files |= {"f/gcd.loops": HALF_RIGHT, **{f"f/{n}": str(n) for n in range(20)}, "f/z": RIGHT}
    done = grade_class(capsys, files)
    assert totals(done) == {"a": "2?", "b": "4", "c": "2", "d": "0?", "e": "2?", "f": "2"}
    for row, name in zip(
        done.rows, ["gcd copy.loops", "", "", "gcd.txt", "old.zip/final", ""], strict=True
    ):
        assert (f"`{name}` would pass" in row["notes"]) if name else not row["notes"]


def test_a_file_that_no_rule_finds_is_named_if_it_would_pass(capsys):
    cases = CASES + '[[case]]\nprogram = "b.loops"\noutput = ""'
    name = "a_101_901_gcd-0f8fad5b-d9cb-469f-a165-70867728950e.loops"
    done = grade_class(capsys, {name: RIGHT, "a_101_902_b.loops": "x = 1;"}, cases=cases)
    assert totals(done) == {"a": "1?"} and f"`{name}` would pass" in done.rows[0]["notes"]


def test_no_student_reaches_anothers_work(capsys):
    files = {"a/gcd.loops": RIGHT, "b/../a/gcd.loops": "", "c/gcd.loops": Link("../a/gcd.loops")}
    assert totals(grade_class(capsys, files)) == {"a": "4", "b": "0?", "c": "0?"}


@pytest.mark.skipif(sys.platform == "win32", reason="needs links")
def test_no_student_reaches_anothers_work_on_disk(capsys):
    write(Path(), {"all/a/gcd.loops": RIGHT, "all/b/notes": "", "all/c/hw/gcd.loops": RIGHT})
    Path("all/b/gcd.loops").symlink_to("../a/gcd.loops")
    Path("all/c/hw/circle").symlink_to("..")
    assert totals(grade(capsys, {}, "--class", "all")) == {"a": "4", "b": "0?", "c": "4"}


def test_a_zip_beyond_the_limits_costs_only_its_own_marks(capsys):
    nested = zipped({"gcd.loops": RIGHT})
    for _ in range(10):
        nested = zipped({"in.zip": nested})
    files = {
        "deep.zip": nested,
        "huge.zip": zipped({"in.zip": bytes(50_000_001)}),
        "many.zip": zipped(dict.fromkeys(map(str, range(20_001)), ""), zipfile.ZIP_STORED),
        "wide.zip": zipped({f"{n}.zip": zipped({}) for n in range(50)}),
        "right.zip": zipped({"gcd.loops": RIGHT}),
    }
    done = grade_class(capsys, files)
    assert list(totals(done).values()) == ["0?", "0?", "0?", "4", "0?"]
    said = ["nested too deeply", "larger than 50,", "more than 20,000 files", "", "too many"]
    assert all(words in row["notes"] for words, row in zip(said, done.rows, strict=True))


def test_a_second_run_in_the_class_folder_ignores_the_first_runs_reports(capsys):
    for _ in range(2):
        files = {"a/gcd.loops": RIGHT, "b.loops": RIGHT}
        assert totals(grade(capsys, files, "--class", ".", "--feedback", "out")) == {
            "a": "4",
            "b": "4",
        }


def test_a_submission_may_be_a_folder_a_file_or_a_zip(capsys):
    files = {
        "flat/student_101_9001_gcd.loops": RIGHT,
        "flat/student_101_9002_report.pdf": "",
        "flat/other_102_9003_gcd.loops": RIGHT,
        "a/hw/gcd.loops": RIGHT,
        "b/hw/gcd.loops": HALF_RIGHT,
        "c.zip": zipped({"gcd.loops": RIGHT}),
    }
    done = grade(capsys, files, "--submission", "flat/*", "a/hw", "b/hw", "c.zip", "absent")
    assert totals(done) == {
        "student": "4",
        "other": "4",
        "a/hw": "4",
        "b/hw": "2",
        "c": "4",
        "absent": "0?",
    }


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--submission nosuch", "no file or folder `nosuch`"),
        ("--class nosuch", "no file or folder `nosuch`"),
        ("--submission all", "give `--class all`"),
        ("--submission canvas.zip", "give `--class canvas.zip`"),
        ("--class all/a/gcd.loops", "is not a zip"),
        ("--class empty.zip", "no submissions"),
        ("--class all --feedback cases.toml", "is an input"),
        ("--class all --feedback all", "is an input"),
        ("--class all --memory 5", "give a larger --memory. No marks were written."),
    ],
)
def test_a_bad_argument_gives_no_marks(capsys, arguments, said):
    files = {f"all/{name}/gcd.loops": RIGHT for name in "abc"} | {"empty.zip": zipped({})}
    files["canvas.zip"] = zipped({"a_101_91_gcd.loops": RIGHT, "b_102_92_gcd.loops": RIGHT})
    done = grade(capsys, files, *arguments.split())
    assert (done.status, done.out, done.rows) == (2, "", None) and said in done.err


def test_two_versions_need_a_look_and_may_be_a_class(capsys):
    done = grade(capsys, {"s/a/gcd.loops": RIGHT, "s/b/gcd.loops": ""}, "--submission", "s")
    assert totals(done) == {"s": "0?"} and "--class s" in done.out
    assert done.out.count("Several files") == 1 and "Score: 0/4 (needs a look)" in done.lines
