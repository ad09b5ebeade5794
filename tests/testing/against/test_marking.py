"""Marks real commands, from a download to the gradebook."""

import json
import sys
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.testing.against.test_interpreter import dies
from tests.testing.grading.downloads import APPLE_DOUBLE, Link, grade, grade_class, totals, zipped
from tests.testing.support import loops_test, python, write

pytestmark = [
    pytest.mark.usefixtures("in_empty_folder"),
    pytest.mark.skipif(sys.platform == "win32", reason="the students write shell scripts"),
]
RUBRIC = """[[case]]
group = "Part 1"
name = "Values"
programs = ["return 4;", "return 5; // expect: 5"]
[[case]]
group = "Part 2"
name = "Unbound"
programs = ["return 6;", "return x;"]
error = "Unbound Variable"
points = 2
"""
RIGHT = '#!/bin/sh\nread -r _ v <"$1"\n[ "$v" = "x;" ] && v="Unbound Variable"\necho "${v%;}"\n'
PROJECT = {"build": "cp src/main main", "src/main": RIGHT}
COMMANDS = ("--build", "sh build", "--against", "./main", "--feedback", "out")


def under(folder, files):
    return {f"{folder}{name}": content for name, content in files.items()}


def running(script):
    return PROJECT | {"src/main": f"#!/bin/sh\n{script}\n"}


def mark(capsys, students, *more, cases=RUBRIC):
    files = {f"{name}.zip": zipped(project) for name, project in students.items()}
    return grade_class(capsys, files, *COMMANDS, *more, cases=cases)


@pytest.mark.parametrize("jobs", [1, 8])
def test_a_class_gets_marks_subtotals_and_feedback(capsys, jobs):
    students = {"right": PROJECT, "false": running("false"), "true": running("true")}
    students["ignores"] = PROJECT | {"src/main": RIGHT.replace("Unbound Variable", "0")}
    students["broken"] = PROJECT | {"build": "seq 100; echo no rule >&2; exit 3"}
    students["absent"] = {"build": ""}
    done = mark(capsys, students, "--jobs", jobs)
    marks = dict.fromkeys(students, "0?") | {"ignores": "1", "right": "3"}
    assert totals(done) == marks and done.lines[-1] == "3 passed, 9 failed"
    assert ",".join(done.rows[3]) == "student,id,Values,Unbound,Part 1,Part 2,total,notes,late"
    assert ",".join(done.rows[3].values()) == "ignores,,1,0,1,0,1,,"
    assert "Part 2" in done.lines[1] and "99 100 no rule" in done.out
    assert "status 3.\n    82\n" in Path("out/broken.txt").read_text()
    shown = Path("out/ignores.txt").read_text().partition("\n\n== Part 2")[2]
    assert f"== Part 2{shown}" in (ROOT / "docs/interpreters.md").read_text("utf-8")


@pytest.mark.parametrize(
    "files",
    [
        {"s_101_901_hw.zip": zipped(under("a/b/", PROJECT) | {"__MACOSX/._a": APPLE_DOUBLE})},
        {"x/s_101_901_hw.zip": zipped(PROJECT), "x/s_101_902_report.pdf": ""},
        {"x/s_101_901_build": "cp m main", "x/s_101_902_m": RIGHT},
        {
            "s_101_assignsubmission_file/hw.zip": zipped(under("hw/", PROJECT)),
            "s_101_assignsubmission_onlinetext/onlinetext.html": "",
        },
        under("s/", PROJECT | {"test/a.loops": "", "old.zip": zipped({"build": "false"})}),
    ],
)
def test_commands_run_at_the_root_of_the_project(capsys, files):
    assert totals(grade_class(capsys, files, *COMMANDS, cases=RUBRIC)) == {"s": "3"}


def test_whoever_passes_no_case_needs_a_look_at_the_root_of_the_project(capsys):
    files = {"a_101_901_hw.tar.gz": "", "b_102_902_hw.zip": zipped({"hw/m": RIGHT, "notes": ""})}
    files["c_103_903_hw.zip"] = zipped({})
    done = grade_class(capsys, files, "--against", "sh m", cases=RUBRIC)
    said = "needs a look: No case passed. The project's root has {}."
    roots = ["`hw.tar.gz`", "`hw` and `notes`", "nothing"]
    assert [row["notes"] for row in done.rows] == [said.format(root) for root in roots]


def test_a_folder_that_a_command_names_is_no_wrapper(capsys):
    arguments = ("--submission", "s", "--against", "sh src/main")
    assert totals(grade(capsys, {"s/src/main": RIGHT}, *arguments, cases=RUBRIC)) == {"s": "3"}


def test_unpacking_stays_in_the_folder_and_within_the_limits(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "temporary"))
    monkeypatch.setattr("loops_repl.testing.grading.projects.MOST_PROJECT_BYTES", 1000)
    (tmp_path / "temporary").mkdir()
    students = {"up": PROJECT | {"../escaped": "", "src/../../escaped": ""}}
    students["link"] = PROJECT | {"src/main": Link("elsewhere")}
    students["large"] = PROJECT | {"data": bytes(1001)}
    done = mark(capsys, students)
    assert totals(done) == {"large": "0?", "link": "0?", "up": "3"}
    assert "1,000 bytes" in done.out and "`main` is a link" in done.out
    assert not list((tmp_path / "temporary").iterdir())


def test_a_run_that_meets_a_limit_costs_only_its_student(capsys, tmp_path):
    daemon = "import subprocess as s; print(s.Popen(['sleep', '99'], start_new_session=True, "
    daemon += "stdout=s.DEVNULL, stderr=s.DEVNULL).pid)"
    students = {"sleeps": running("sleep 99"), "spins": running("while :; do :; done")}
    students |= {"floods": running("yes"), "noisy": PROJECT | {"build": "yes"}}
    students["right"] = PROJECT | {
        "build": f"cp src/main main; {python('-c', daemon)} >{tmp_path}/pid"
    }
    students["fills"] = PROJECT | {
        "build": python("-c", "import time; a = b'x' * 2**27; time.sleep(99)")
    }
    done = mark(capsys, students, "--memory", 120, "--jobs", 6, cases="timeout = 0.5\n" + RUBRIC)
    assert totals(done) == dict.fromkeys(students, "0?") | {"right": "3"}
    said = ["120 MB of memory", "run flooded", "build flooded", "", "did not end", "did not end"]
    assert all(words in row["notes"] for words, row in zip(said, done.rows, strict=True))
    assert dies(int((tmp_path / "pid").read_text()))


@pytest.mark.sweep
def test_a_script_can_be_run_while_other_students_are_unpacked(capsys):
    script = "#!/bin/sh\necho 4; exit\n" + "#" * 3_000_000  # slow to write
    files = dict.fromkeys((f"{number}.zip" for number in range(400)), zipped({"main": script}))
    cases = '[[case]]\nprograms = ["return 4;"]'
    done = grade_class(capsys, files, "--against", "./main", "--jobs", 8, cases=cases)
    assert done.lines[-1] == "400 passed, 0 failed"


def test_an_interpreter_that_always_hangs_is_soon_given_up(capsys):
    done = mark(capsys, {"s": running("sleep 99")}, cases="timeout = 0.01\n" + RUBRIC * 50)
    assert totals(done) == {"s": "0?"} and "the rest were not run" in done.out


def test_one_interpreter_is_scored_in_the_current_folder(capsys):
    write(Path(), running("echo 4"))
    assert loops_test(capsys, "--write-rubric", "ours.toml").status == 0
    assert "exists" in loops_test(capsys, "--write-rubric", "ours.toml").err
    done = loops_test(
        capsys, "ours.toml", "--build", "sh -c 'cp src/main .'", "--against", "sh main"
    )
    assert done.lines[1:4] == ["   1 | return 7;", "  ours:  returns 7", '  yours: prints "4\\n"']
    assert done.lines[-3:-1] == ["Part 4: 0/8", "Score: 0/51"]


def test_a_stored_cool_rubric_gives_the_marks_that_it_always_gave(capsys, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    command = python("-m", "tests.testing.against.variants", "division floors", "{type}")
    rubric = ROOT / "tests/stored/0.4/rubric/rubric.toml"
    done = loops_test(capsys, rubric, "--against", command, "--gradescope", "results.json")
    tests = json.loads(Path("results.json").read_text())["tests"]
    assert done.status == 0 and [(t["name"], t["score"], t["visibility"]) for t in tests] == [
        ("Reads a number", 2.5, "visible"),
        ("Dividing by zero", 1, "after_due_date"),
        ("case 3", 1, "hidden"),
    ]


@pytest.mark.parametrize(
    ("case", "command", "said"),
    [
        ("name = 'a'", "true", "either `programs` or `files`"),
        ("programs = ['return 1;']\nbuild = 'make'", "true", "no key `build`"),
        ("programs = ['return 1;']\nerror = 'x'", "true", "none of its programs fails"),
        ("programs = ['return 1;']", "true {type}", "needs Cool that type-checks"),
        ("programs = ['return 1;']", "main.exe", "write `./main.exe`"),
        ("files = ['*.cl']", "true", "no program matches `*.cl`"),
        ("program = 'a.loops'", "true", "has cases for programs"),
    ],
)
def test_a_mistake_of_the_instructors_gives_no_marks(capsys, case, command, said):
    done = grade_class(capsys, {"s/a": ""}, "--against", command, cases=f"[[case]]\n{case}")
    assert (done.status, done.rows) == (2, None) and said in done.err
