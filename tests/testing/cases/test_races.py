"""The keys `schedules`, `uses` and `avoids`."""

import csv

import pytest

from loops_repl import Session
from loops_repl.core.source import Source
from loops_repl.testing.cases.judging import judge, request_for
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.cases.runs import run
from tests.support import ROOT
from tests.testing.support import loops_test, write

LEFT, RIGHT = "{ var s = n; n = s + 1 }", "{ var t = n; n = t + 1 }"
SAFE = f"atom({LEFT}) ||| atom({RIGHT})"
HALVES = [f"atom({LEFT}) ||| {RIGHT}", f"{LEFT} ||| atom({RIGHT})"]
COUNTS = {"before": "var n = 0", "conditions": ("n == 2",)}


def marked(text, program="a.mini", **keys):
    case = Case("the case", 60, program, **keys)
    return judge(case, run(request_for(case, Source(program, text, "file"))))


def needs_look(mark):
    return any(note.needs_look for note in mark.notes)


def test_a_stored_file_gives_the_marks_that_it_always_gave(tmp_path, capsys):
    answers = {"a": SAFE, "b": HALVES[0], "c": HALVES[1], "d": "n = 2 // atom |||"}
    write(tmp_path, {f"class/{name}/count.mini": text for name, text in answers.items()})
    cases, table = ROOT / "tests/stored/0.4/races.toml", tmp_path / "marks.csv"
    loops_test(capsys, cases, "--class", tmp_path / "class", "--csv", table)
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    scores = [(row["no update is lost"], row["the sides run in parallel"]) for row in rows]
    assert scores == [("3", "1"), ("0", "1"), ("0", "1"), ("3", "0")]


@pytest.mark.parametrize("text", HALVES)
def test_feedback_gives_a_schedule_that_fails(text, tmp_path, monkeypatch):
    mark = marked(text, schedules="all", **COUNTS)
    assert mark.failure.startswith("Under the schedule ")
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {"a.mini": text})
    command = mark.explanation.splitlines()[-1].split("`")[1]
    assert Session("miniool").run(f"var n = 0\n{command}\nn").value == 1


def test_seed_0_marks_a_case_but_a_failing_schedule_needs_a_look():
    marks = [marked(text, **COUNTS) for text in (*HALVES, SAFE)]
    assert sorted((mark.score, needs_look(mark)) for mark in marks[:2]) == [(0, False), (1, True)]
    assert (marks[2].score, marks[2].notes) == (1, ())


@pytest.mark.parametrize(
    "keys",
    [{"conditions": ("f(0) == 2",)}, {"after": "debug(f(0))", "output": "IntValue -> 2"}],
)
def test_a_race_that_the_case_calls_is_searched(keys):
    for body, score in ((SAFE, 1), (HALVES[0], 0), (HALVES[1], 0)):
        text = f"var f = proc(x, n): {{ n = 0; {body} }}"
        mark = marked(text, schedules="all", **keys)
        assert mark.score == score
    command = mark.explanation.splitlines()[-1].split("`")[1]
    result = Session("miniool").run(f"{text}\n{command}")
    assert result.value is False or result.output.startswith("IntValue -> 1")


@pytest.mark.parametrize("conditions", [("f(0) == 2", "f(5) == 7"), ("f(0) == 1", "f(5) > 0")])
def test_each_condition_gets_its_own_steps_of_the_schedule(conditions):
    text = f"var f = proc(n, r): {{ {LEFT} ||| {RIGHT}; r = n }}"
    mark = marked(text, schedules="all", conditions=conditions)
    commands = mark.explanation.splitlines()[-1].split("`")[1::2]
    values = [Session("miniool").run(f"{text}\n{command}").value for command in commands]
    assert values == [True] * (len(commands) - 1) + [False]
    assert len(mark.schedule) == 4 * len(commands)


def test_the_feedback_s_command_takes_a_name_with_a_space(tmp_path, monkeypatch):
    text = f"var n = 0; {HALVES[0]}"
    mark = marked(text, "my race.mini", schedules="all", conditions=("n == 2",))
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {"my race.mini": text})
    assert Session("miniool").run(f"{mark.explanation.split('`')[-2]}\nn").value == 1


def test_a_deadlock_fails():
    text = "var a; var b; { a = 1; while b do skip; a = 0 } ||| { b = 1; while a do skip; b = 0 }"
    assert (
        marked(text, schedules="all").failure == "Under the schedule 1,2: The program never ends."
    )


def test_an_incomplete_search_needs_a_look():
    mark = marked(
        "var go = 0; atom(while not go do skip) ||| go = 1", schedules="all", max_steps=99
    )
    assert (mark.score, needs_look(mark)) == (0, True)
    assert "incomplete" in mark.failure


@pytest.mark.parametrize(
    ("program", "text", "keys", "failure"),
    [
        ("a.loops", "x = 1; // while", {"uses": ["while"]}, "must use `while`"),
        ("a.loops", "x = 1;\ny = x <= 2;", {"avoids": ["<="]}, "not use `<=`, but line 2"),
        ("a.mini", "if 1 <= 2 then skip (* < *)", {"avoids": ["<", "=", "*"]}, ""),
        ("a.jset", 'print("while");', {"avoids": ["while"], "uses": ["print"]}, ""),
        ("a.cl", "class A { f() : Object { WHILE false loop 1 pool }; };", {"uses": ["while"]}, ""),
    ],
)
def test_words_count_outside_comments_and_strings(program, text, keys, failure):
    found = marked(text, program, **keys).failure
    assert failure in found if failure else not found


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('uses = ["atomm"]', "no keyword or operator of MiniOOL. Did you mean `atom`?"),
        ('avoids = ["+="]', "`+=` is no keyword"),
        ('avoids = [""]', "is no keyword"),
        ('schedules = "some"', '`schedules` must be "all"'),
    ],
)
def test_a_wrong_value_is_refused(line, said, tmp_path, capsys):
    write(tmp_path, {"cases.toml": f'[[case]]\nprogram = "a.mini"\n{line}'})
    done = loops_test(capsys, tmp_path / "cases.toml", "--submission", tmp_path)
    assert done.status == 2
    assert said in done.err
