import json
import os
import sys

import pytest

from loops_repl.testing.grading import worker
from tests.support import ROOT
from tests.testing.support import loops_test, write

EXAMPLE = ROOT / "docs/assignment"
DOUBLE = 'timeout = 60\n[[case]]\nname = "6"\nprogram = "a.loops"\nbefore = "n = 3;"\n'
RIGHT = "n = n * 2; return n;"


@pytest.fixture
def grade(tmp_path, capsys, monkeypatch):
    def grade(cases, files, *more):
        monkeypatch.chdir(tmp_path)
        write(tmp_path, {"cases.toml": cases, **files})
        folders = dict.fromkeys(name.split("/")[0] for name in files)
        return loops_test(capsys, "cases.toml", "--submission", *folders, *more)

    return grade


def test_the_example_class_is_graded_as_the_manual_shows(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(EXAMPLE)
    reports = ["--csv", tmp_path / "marks.csv", "--feedback", tmp_path]
    done = loops_test(capsys, "cases.toml", "--class", "canvas", *reports)
    manual = (ROOT / "docs/grading.md").read_text(encoding="utf-8")
    assert done.status == 1 and done.out.lstrip() in manual
    assert (tmp_path / "studentb_102.txt").read_text() in manual
    assert "".join((tmp_path / "marks.csv").read_text("utf-8-sig").splitlines(True)[:3]) in manual


def test_a_bad_submission_fails_its_own_cases_and_nothing_else(grade, tmp_path):
    bad = {
        "wrong": ("print 7;", "line 1 is `7`, expected `6`"),
        "pretends": ("print 6; return 0;", "expected no more output"),
        "early": ("return 6; n = 6;", "`n == 6` is false; `n` is 3"),
        "comments": ("// expect: 6\n// 1 passed, 0 failed", "line 1 is missing"),
        "loads": ("%load ../right/a.loops", "SyntaxError"),
        "saves": ("n = 6; print 6;\n%save stolen", "SyntaxError"),
        "fails": ("n = 6; print 6; print m;", "a.loops:1:23: EvalError: Unbound Variable `m`"),
        "floods": (
            "n = 10; while n <= 1000000000 do n = n * n * n; while true do print n;",
            "long",
        ),
        "huge": (RIGHT + " " * 1_000_000, "larger than 1,000,000 bytes"),
        "deep": ("{" * 300 + RIGHT + "}" * 300, "LimitError"),
        "binary": (bytes(range(256)), "binary file"),
        "escapes\x1b[2J" if os.name == "posix" else "escapes": ("\x1b[2J\x07", "U+001B"),
    }
    files = {f"{name}/a.loops": text for name, (text, _) in bad.items()}
    files |= {"folder/a.loops/a": "", "right/a.loops": RIGHT}
    files["wide/a.loops"] = f"// é\r\n{RIGHT}".encode("utf-16")
    done = grade(DOUBLE + 'output = "6"\nassert = ["n == 6"]', files, "absent")
    reasons = [said for _, said in bad.values()] + [
        "There is no `a.loops`. The submission has `a.loops/a`.",
        "`absent` cannot be read",
    ]
    failures = [line for line in done.lines if line.startswith("FAIL ")]
    for line, said in zip(failures, reasons, strict=True):
        assert said in line
    assert (done.status, done.lines[-1]) == (1, f"2 passed, {len(reasons)} failed")
    assert "\x1b" not in done.out and not list(tmp_path.rglob("stolen*"))


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and named pipes")
def test_a_submission_reaches_no_file_outside_its_folder(grade, tmp_path):
    write(tmp_path, {"secret/a.loops": RIGHT})
    for name in ("link", "pipe", "circle", "inside"):
        write(tmp_path, {f"{name}/real.loops": RIGHT})
    (tmp_path / "link/a.loops").symlink_to("../secret/a.loops")
    (tmp_path / "circle/a.loops").symlink_to("a.loops")
    (tmp_path / "inside/a.loops").symlink_to("real.loops")
    os.mkfifo(tmp_path / "pipe/a.loops")
    done = grade(DOUBLE + 'output = "6"', {}, "link", "pipe", "circle", "inside")
    failures = [line for line in done.lines if line.startswith("FAIL ")]
    for line, said in zip(failures, ["leads out", "not a plain", "cannot be read"], strict=True):
        assert said in line
    assert done.lines[-1] == "1 passed, 3 failed"


def test_every_language_is_graded_each_case_in_a_fresh_session(grade):
    cases = """timeout = 60
        case = [
            {program = "a.loops", before = "n = 1; 5", output = "", assert = ["m == 2"]},
            {program = "a.loops", assert = ["m == 2"], name = "fresh", points = 0.5},
            {program = "a.mini", before = "var n = 2", output = "IntValue -> 4"},
            {program = "a.jset", before = "n = {1};", output = "{1}", assert = ["1 in n"]},
            {program = "a.cl", stdin = "21", output = "42é", assert = ["not isvoid new IO"]},
            {program = "lib/b.cl", before = "n : Int <- 2", assert = ["(new B).f(n) = 4"]},
            {program = "a.mini", before = "var n = 2", assert = ["m == 4"], max_steps = 1},
        ]"""
    files = {
        "s/a.loops": "m = n + 1;",
        "s/a.mini": "var m = n * 2; debug(m)",
        "s/a.jset": "print(n);",
        "s/a.cl": "class Main inherits IO { main() : IO "
        '{ out_int(in_int() * 2).out_string("é") }; };',
        "s/lib/b.cl": "class B { f(n : Int) : Int { n + n }; };",
    }
    done = grade(cases, files)
    assert done.lines[0].startswith("FAIL s: fresh: a.loops:1:5: EvalError: Unbound Variable `n`")
    assert done.lines[1].startswith("FAIL s: case 7:") and "limit of 1 step" in done.lines[1]
    assert done.lines[2:] == ["Score: 5/6.5", "5 passed, 2 failed"]


def test_gradescope_gets_the_scores_and_nothing_of_a_hidden_case(grade, tmp_path):
    cases = DOUBLE + 'output = "6"\npoints = 2\n'
    for secret in ('output = "8642"', 'assert = ["n == 8642"]'):
        cases += f'[[case]]\nprogram = "a.loops"\nbefore = "n = 4321;"\n{secret}\nhidden = true\n'
    cases += '[[case]]\nname = "shown"\nprogram = "a.loops"\nbefore = "n = true;"\noutput = ""'
    done = grade(cases, {"s/a.loops": "print n + 3;"}, "--gradescope", "results/results.json")
    text = (tmp_path / "results/results.json").read_text()
    assert not any(secret in text + done.out for secret in ("4321", "4324", "8642"))
    results = json.loads(text)
    assert [
        (t["score"], t["max_score"], t["status"], t["visibility"]) for t in results["tests"]
    ] == [
        (2, 2, "passed", "visible"),
        (0, 1, "failed", "hidden"),
        (0, 1, "failed", "hidden"),
        (0, 1, "failed", "visible"),
    ]
    assert results["score"] == 2 and "1 | print n + 3;" in results["tests"][3]["output"]


def test_a_report_that_cannot_be_written_is_an_error_after_the_results(grade):
    done = grade(DOUBLE + 'output = "6"', {"s/a.loops": RIGHT}, "--gradescope", "s/a.loops/r")
    assert done.status == 2 and "Score: 1/1" in done.out and "Cannot write `s" in done.err


def test_one_error_is_not_repeated_for_every_case(grade):
    done = grade(
        (DOUBLE + 'output = "6"\n') + '[[case]]\nprogram = "a.loops"\noutput = ""\n' * 3,
        {"s/a.loops": "print"},
    )
    assert done.lines[0].startswith("FAIL s: 6 and 3 more cases: a.loops:1:")
    assert done.lines[1:] == ["Score: 0/4", "0 passed, 4 failed"]


def test_after_runs_between_the_program_and_the_conditions(grade):
    cases = """timeout = 60
        program = "a.loops"
        case = [
            {after = "print 3; a = a + 1;", output = "1\\n2\\n3", assert = ["a == 6"]},
            {program = "a.mini", after = "var a = 4; var b = twice(a)", assert = ["b == 8"]},
            {program = "a.jset", after = "a = {2}; print(a);", output = "{2}"},
            {program = "a.cl", after = "(new IO).out_int((new B).f(2))", output = "4"},
            {program = "b.cl", after = "(new IO).out_int(2)", output = "12"},
        ]"""
    files = {
        "s/a.loops": "a = 5; print 1; return 2;",
        "s/a.mini": "var twice = proc(n, r): { r = n + n }; var a = twice(1)",
        "s/a.jset": "a = {1};",
        "s/a.cl": "class B { f(n : Int) : Int { n + n }; };",
        "s/b.cl": "class Main inherits IO { main() : IO { out_int(1) }; };",
    }
    assert grade(cases, files).lines == ["Score: 5/5", "5 passed, 0 failed"]


@pytest.mark.parametrize(
    ("name", "before", "program", "does"),
    [
        ("a.loops", "n = 3;", "i = 0;\nn = 4; print n;", True),
        ("a.loops", "n = 3;", "n = n + 1; print n;", False),
        ("a.loops", "n = 3;", "m = n; n = 0; print n;", False),
        ("a.mini", "var n = 3", "var m = 1; var n = 4; debug(n)", True),
        ("a.jset", "n = 3;", "n = 4; print(n);", True),
    ],
)
def test_a_failure_says_if_the_inputs_are_overwritten(grade, name, before, program, does):
    cases = f'[[case]]\nprogram = "{name}"\nbefore = "{before}"\noutput = "6"'
    line = grade(cases, {f"s/{name}": program}).lines[0]
    assert "expected `6`" in line and ("overwrites the case's inputs" in line) == does


@pytest.mark.parametrize(
    ("case", "printed", "doubt"),
    [
        ('output = "é"', "é".encode("cp1252"), "differs only in characters outside ASCII"),
        ('output = "é"', "e\u0301".encode(), "differs only in characters outside ASCII"),
        ('output = "é"', b"xy", ""),
        ('output = "cat"', "c\u0430t".encode(), "line 1 is `c<U+0430>t`, expected `cat`"),
        ('output = "cat"', "c\u200bat".encode(), "differs only in characters outside ASCII"),
        ('output = "e"\nbefore = "1 / 0"', b"e", "The `before` code of `case 1` failed"),
        ('output = "e"\nafter = "1 / 0"', b"e", ""),
    ],
)
def test_a_failure_that_may_not_be_the_students_needs_a_look(grade, case, printed, doubt):
    program = b'class Main inherits IO { main() : IO { out_string("%b") }; };' % printed
    done = grade(f'[[case]]\nprogram = "a.cl"\n{case}', {"s/a.cl": program})
    assert doubt in done.out and done.lines[-2] == "Score: 0/1" + " (needs a look)" * bool(doubt)


@pytest.mark.parametrize(
    ("program", "score"),
    [
        ("var x = 1; debug(x)\n//%saved my notes", 1),
        ("var x = 2; debug(x)\n//%saved variables x=1", 0),
    ],
)
def test_comments_never_change_a_mark(grade, program, score):
    cases = '[[case]]\nprogram = "a.mini"\nassert = ["x == 1"]'
    assert f"Score: {score}/1" in grade(cases, {"s/a.mini": program}).lines


def test_the_files_are_listed_once_however_many_programs_are_missing(grade):
    cases = 'case = [{program = "a.loops", output = ""}, {program = "b.loops", output = ""}]'
    out = grade(cases, {"s/report.pdf": ""}).out
    assert out.count("There is no") == 2 and out.count("report.pdf") == 1


def test_parsing_does_not_escape_the_time_limit(grade, monkeypatch):
    monkeypatch.setattr(worker, "_GRACE_SECONDS", 0)
    cases = DOUBLE + 'output = "6"\ntimeout = 0.05'
    done = grade(cases, {"slow/a.loops": "x=1;" * 240_000 + "?"})
    assert "a.loops:1:1: LimitError: Stopped at the time limit" in done.lines[0]
