"""`%outcomes`, and following its schedules."""

from itertools import permutations

import pytest

from loops_repl import Session
from loops_repl.session.commands import outcomes
from loops_repl.session.commands.completion import complete
from loops_repl.session.console import Recorder
from tests.support import loops

LOST_UPDATE = "var n = 0\n{ var s = n; n = s + 1 } ||| { var t = n; n = t + 1 }\n"
ENDLESS = "var go = 0; var n = 0; while not go do n = n + 1 ||| go = 1"


def run(text, **options):
    return Session("miniool", **options).run(text)


def rows(text, **options):
    return [line.split() for line in run(text, **options).output.splitlines() if "─" not in line]


def column(text, title):
    header, *lines, _ = [line for line in run(text).output.splitlines() if "─" not in line]
    end = header.index(title) + len(title)
    return [line[end - len(title) : end].strip() for line in lines]


def test_each_outcome_has_a_row():
    assert rows(f"%%outcomes --show n\n{LOST_UPDATE}") == [
        ["n", "Schedule"],
        ["1", "1,2,1,2"],
        ["2", "1,1,2,2"],
        ["2", "outcomes"],
    ]
    assert rows(f"%%outcomes\n{LOST_UPDATE}")[-1] == ["3", "outcomes"]


def test_the_value_of_an_input_counts_as_output():
    text = "var f = proc(x, r): r = 1 ||| r = 2\n%outcomes f(0)"
    assert rows(text)[1:3] == [["1", "2,1"], ["2", "1,2"]]


def test_flags_find_a_schedule_and_follow_it(tmp_path):
    path = tmp_path / "race.mini"
    path.write_text(LOST_UPDATE + "debug(n)")
    table = loops("--outcomes", "--show", "n", "--max-states", 100, path).stdout.splitlines()
    assert table[-1] == "2 outcomes"
    assert "`--outcomes --max-states 50`" in loops("--outcomes", "--max-states", 5, path).stdout
    for n, row in enumerate(table[2:4], 1):
        assert loops("--schedule", row.split()[-1], path).stdout == f"IntValue -> {n}\n"


def test_a_long_table_is_cut_but_keeps_its_errors():
    text = (
        "%outcomes var z = 1; 1 / z ||| z = 0 ||| debug(1) ||| debug(2) ||| debug(3) ||| debug(4)"
    )
    lines = run(text).output.splitlines()
    assert len(lines) == 2 + 50 + 3
    assert "Division by zero" in lines[51]
    assert lines[-2].startswith("… and 39 more")
    assert lines[-1] == "89 outcomes"


def test_a_cut_table_has_the_first_rows_in_order():
    sides = " ||| ".join(f"n = n * 10 + {digit}" for digit in "54321")
    found = [int(row[0]) for row in rows(f"%outcomes var n = 0; {sides}")[1:51]]
    assert found == [int("".join(digits)) for digits in permutations("12345")][:50]


@pytest.mark.parametrize(
    "code",
    [
        f"{'debug(0); ' * 40} debug(1) ||| debug(2); {'debug(0); ' * 40}",
        "var f; { f = proc(x): skip } ||| { f = proc(x): debug(x) }",
        "1 / 0 ||| 2 / 0",
    ],
    ids=["long outputs", "closures on one line", "errors on one line"],
)
def test_two_outcomes_differ_in_more_than_their_schedules(code):
    _, first, second, count = rows(f"%outcomes {code}")
    assert count == ["2", "outcomes"]
    assert first[:-1] != second[:-1]


@pytest.mark.parametrize(
    ("option", "settings", "reason"),
    [("--max-states 50", {}, "50 states"), ("--max-states 99999999", {"timeout": 1}, "time limit")],
)
def test_a_limit_gives_the_outcomes_so_far(option, settings, reason):
    last = run(f"%outcomes {option} {ENDLESS}", **settings).output.splitlines()[-1]
    assert last.startswith("At least ")
    assert "incomplete" in last
    assert reason in last


def test_progress_is_shown_and_an_interrupt_gives_the_outcomes_so_far(monkeypatch):
    reports = []

    class Interrupting(Recorder):
        def show_progress(self, text):
            reports.append(text)
            if len(reports) == 100:
                raise KeyboardInterrupt

    monkeypatch.setattr(outcomes, "_SECONDS_BETWEEN_REPORTS", -1)
    console = Interrupting()
    assert Session("miniool").execute(f"%outcomes {ENDLESS}", console).kind == "Interrupted"
    assert "states so far" in reports[-2]
    assert reports[-1] == ""
    assert "At least 0" not in console.output
    assert console.output.endswith("incomplete: it was interrupted.\n")


@pytest.mark.parametrize(("language", "code"), [("loops", "x = 1;"), ("cool", "1"), ("jset", "1")])
def test_a_program_of_another_language_has_one_outcome(language, code):
    assert "has one outcome" in Session(language).run(f"%outcomes {code}").output


def test_a_schedule_is_followed_by_the_seed():
    race = "{ debug(1); debug(2); debug(3) } ||| { debug(4); debug(5); debug(6) }"
    outputs = {run(f"%trace --schedule 2, 1 --seed={seed} {race}").output for seed in range(30)}
    assert len(outputs) > 1
    assert all(output.startswith("IntValue -> 4\nIntValue -> 1\n") for output in outputs)


@pytest.mark.parametrize(
    ("code", "schedule", "sides"),
    [
        ("skip ||| skip ||| skip; skip", "3,1,2", ["3", "1", "2", ""]),
        ("{ skip ||| skip; skip } ||| skip", "2,3,1,1", ["2", "3", "1", "1"]),
        ("skip ||| atom(skip ||| skip)", "2,2,1,1", ["2.2", "2.1", "2", "1"]),
        ("atom({ skip; atom(skip); skip }) ||| skip", "1,2", ["1", "2"]),
    ],
)
def test_the_trace_names_the_side_of_each_step(code, schedule, sides):
    assert column(f"%trace --schedule {schedule} {code}", "Side") == sides


@pytest.mark.parametrize(
    "code",
    [
        "{ var s = n } ||| { var t = n }",
        "(proc(x): { var s = n } ||| { var t = n })(0)",
        "if n == 0 then { var t = n; var s = n }",
    ],
)
def test_a_variable_is_not_marked_before_its_declaration_runs(code):
    schedule = "--schedule 2,1" * ("|||" in code)
    output = run(f"var n = 0\n%trace {schedule} {code}").output
    assert "*null" not in output
    assert [
        line.count("*") for line in output.splitlines() if "  var " in line or "│ var" in line
    ] == [1, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("%trace --schedule 1,1 skip ||| skip", "Side 1 cannot take step 2 of the schedule"),
        ("%step --schedule 1,2,2 skip ||| skip", "Side 2 cannot take step 3 of the schedule"),
        ("%trace --schedule 1;2 skip", "`--schedule` needs the numbers of sides"),
        ("%trace --seed x skip", "`--seed` needs a whole number"),
        ("%trace --sed 3 race.mini", "`%trace` has no option `--sed`"),
        ("%trace --seed 3 --show n skip", "`%trace` has no option `--show`"),
        ("%trace race.mini --seed 3", "`--seed` must come straight after `%trace`"),
        ("%outcomes x = 1 ||| x = 2 --show x", "`--show` must come straight after"),
        ("%time --fast skip", "`%time` has no option `--fast`"),
        ("%save --force work", "`%save` has no option `--force`"),
        ("%outcomes --show m var n", "There is no top-level variable `m`"),
    ],
)
def test_a_wrong_option_is_named(text, message):
    assert run(text).error.message.startswith(message)


@pytest.mark.parametrize(
    ("text", "right"),
    [("%outcomes --s", ["--show"]), ("%%step --seed 3 --s", ["--seed", "--schedule"])],
)
def test_options_are_completed(text, right):
    assert [found.text for found in complete(Session("miniool"), text, len(text))[1]] == right


def test_the_help_s_example_has_a_race():
    assert run(run("%help outcomes").output.splitlines()[-1]).output.endswith("\n2 outcomes\n")


def test_two_minus_signs_can_still_begin_code():
    assert run("var x = 3\n%time --x").value == 3
