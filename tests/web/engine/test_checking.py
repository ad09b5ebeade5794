"""Check, in the engine."""

import pytest

from tests.web.support import program

ENDLESS = "while true do x = 1;"
RACE = "var n = 0; { var a = n; n = a + 1 } ||| { var b = n; n = b + 1 }; debug(n)"
COOL = "class Main inherits IO { main() : IO { out_int(in_int() + 1) }; };"


def start(engine, text, language="loops", cases=None):
    file = program(text, language)
    cases = cases and [{"name": "c", "timeout": 60, "program": file["name"]} | c for c in cases]
    engine._call("start", "judge", file | {"cases": cases}, {})


def verdicts(engine, *arguments):
    start(engine, *arguments)
    return engine.finish().of_type("verdict")


def test_check_in_each_language_and_with_each_key(engine):
    engine.execute("kept = 7;")
    for text, language, keys, failure in [
        ("print n;", "loops", {"before": "n = 2;", "output": "2"}, ""),
        ("print 3;", "loops", {"output": "2"}, "line 1 is `3`, expected `2`"),
        ("print 2;", "loops", {"uses": ["while"]}, "must use `while`"),
        ("print 1 + 1;", "loops", {"avoids": ["+"]}, "must not use `+`"),
        (ENDLESS, "loops", {"output": "", "timeout": 0.5}, "time limit"),
        ("while true do print 1;", "loops", {"output": "", "timeout": 0.5}, "LimitError"),
        ("while true do skip", "miniool", {"output": "", "timeout": 0.5}, "time limit"),
        (
            "var n = 0; { while true do n = n + 1 } ||| skip",
            "miniool",
            {"schedules": "all", "timeout": 0.5},
            "incomplete",
        ),
        (COOL, "cool", {"stdin": "4\n", "output": "5"}, ""),
        ("x = 1;", "jset", {"conditions": ["x == 2"]}, "`x` is 1"),
    ]:
        [verdict] = verdicts(engine, text, language, [keys])
        assert failure in verdict["failure"] and bool(failure) == bool(verdict["failure"]), text
    after = engine.execute("kept")
    assert (after.answer, after.language, after.number) == ("7", "loops", 3)

    [verdict] = verdicts(engine, RACE, "miniool", [{"schedules": "all", "conditions": ["n == 2"]}])
    assert "Under the schedule" in verdict["failure"] and "%step" not in verdict["failure"]
    for _ in range(5):
        engine._call("start", "run", verdict | program(RACE, "miniool"), {})
        assert engine.finish().output == "IntValue -> 1\n"
    racer = "var f = proc(x, r): r = 1 ||| r = 2"
    case = {"schedules": "all", "conditions": ["f(0) > 0", "f(0) == 2"]}
    [verdict] = verdicts(engine, racer, "miniool", [case])
    engine._call("start", "run", verdict | program(racer, "miniool"), {})
    assert engine.finish().answer == "false"

    assert verdicts(engine, "print 2; // expect: 2")[0]["failure"] == ""
    assert "expected `3`" in verdicts(engine, "print 2; // expect: 3")[0]["failure"]
    start(engine, "print 2;")
    assert "nothing to check" in engine.finish().of_type("notice")[0]["text"]


def test_stop_ends_a_check_and_keeps_the_session(engine):
    engine.execute("kept = 7;")
    start(
        engine,
        "while n == 1 do n = 1;",
        "loops",
        [{"before": f"n = {n};", "output": ""} for n in (0, 1, 1)],
    )
    engine.wait_for("verdict")
    engine.ask("stop")
    result = engine.finish()
    assert result.error["kind"] == "Interrupted"
    assert (len(result.of_type("verdict")), result.of_type("tally")) == (1, [])
    assert engine.execute("kept").answer == "7"


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("miniool", "var f = proc(n, r): r = n + 40"),
        ("cool", "class A { f(n : Int) : Int { n + 40 }; };"),
    ],
)
def test_step_goes_into_the_call_that_a_condition_makes(engine, language, text):
    condition = "f(1) == 2" if language == "miniool" else "(new A).f(1) = 2"
    [verdict] = verdicts(engine, text, language, [{"conditions": [condition]}])
    file = program(text, language) | {"inputs": verdict["inputs"], "view": "trace"}
    engine._call("start", "run", file, {})
    result = engine.finish()
    assert not result.error and "41" in result.of_type("view")[0]["data"]["text/plain"]
