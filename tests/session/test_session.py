"""Inputs, commands and the Python API."""

import re

import pytest
from hypothesis import strategies as st

import loops_repl
from loops_repl import Session
from loops_repl.session import console
from loops_repl.session.commands import COMMANDS
from tests.languages.loops.generator import inputs
from tests.sweeps import given_many


@pytest.fixture
def session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Session()


def test_the_public_names():
    assert loops_repl.__all__ == ["Result", "Session"]
    result = Session(language="loops").run("x = 6; print x; x * 7")
    assert (result.output, result.value, result.error) == ("6", 42, None)
    error = Session().run("\n  nope").error
    assert (error.kind, error.where, error.line, error.column) == ("EvalError", "<input 1>", 2, 3)


@pytest.mark.parametrize(
    "arguments",
    [
        {"language": "cobol"},
        {"timeout": 0},
        {"timeout": "2"},
        {"seed": "a"},
        {"max_steps": -1},
        {"max_steps": 1.5},
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(ValueError, match=next(iter(arguments))):
        Session(**arguments)


def test_sessions_share_nothing(session):
    session.run("x = 1")
    assert Session().run("x").error.message == "Unbound Variable `x`"


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("x = 2; x = nope; x = 3;", 2),
        ("x = 2; x = = 3;", 1),
        ("x = 2;\n%vars\nx = = 3;", 1),
        ("x = 2;\n%nonsense", 1),
        ("{ x = 2; print nope; }", 1),
        ("{ x = 2; return x; }", 1),
        ("x = 2; return 0;\n%reset\nx = 3;", 2),
        ("while true do { x = x + 1; if x == 5 then x = nope; else x = x; }", 5),
        ("%time x = 2\nx = x * 10", 20),
        ("%check x = 2\nx = x * 10", 10),
        ("%check\nx = 2;\nx = x * 10", 1),
        ("%%check x = 2;\nx = x * 10", 1),
        ("%time while x <= 3 do {\n x = x + 1;\n}", 4),
    ],
)
def test_what_an_input_leaves(session, text, x):
    session.run("x = 1")
    session.run(text)
    assert session.run("x").value == x


def test_places_count_from_the_top_of_the_cell(session):
    error = session.run("x = 1;\n%vars\n%time print nope;").error
    assert (error.line, error.column) == (3, 13)


def test_vars_and_reset(session):
    session.run("n = 42; flag = true; { hidden = 1; }")
    rows = [line.split() for line in session.run("%vars").output.splitlines()]
    assert rows[-2:] == [["n", "Integer", "42"], ["flag", "Boolean", "true"]]
    assert session.run("%reset\n%vars").output == "No variables yet.\n"


def test_history(session):
    for text in ("x = 1", "", "while false do\n  x = 2;"):
        session.run(text)
    assert session.run("%history").output == "   1: x = 1\n   2: while false do\n        x = 2;\n"


def test_time_shows_the_value_too(session):
    output, value, _ = session.run("%time 6 * 7")
    assert re.fullmatch(r"Time: [\d.,]+ m?s\n", output)
    assert value == 42


@pytest.mark.parametrize(
    "command",
    ["load my lib.loops", "run 'my lib.loops'", 'load "~/my lib.loops"', r"run my\ lib.loops"],
)
def test_load_paths(session, tmp_path, monkeypatch, command):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "my lib.loops").write_text("square = base * base; return 0;")
    assert session.run(f"base = 3\n%{command}\nsquare").value == 9


@pytest.mark.parametrize("code", ["a.loops", "'a.loops'", "%load a.loops"])
def test_a_script_as_a_commands_code(session, tmp_path, code):
    (tmp_path / "a.loops").write_text("x = 6 * 7;")
    assert session.run(f"x = 1\n%check {code}\nx").value == 1
    output, value, _ = session.run(f"%trace {code}\nx")
    assert ("x = 6 * 7;" in output, value) == (True, 42)
    assert "no file `b.loops`" in session.run("%time b.loops").error.message


def test_save_rebuilds_the_variables_silently(session, tmp_path):
    session.run("x = -2; print x; é = true; big = 1; while 0 <= 9000 + x do {big = big*7; x = x-1}")
    session.run("z = 1; z = nope;")
    before = session.run("%vars").output
    assert session.run("%save a.loops\n%reset\n%load a.loops") == ("", None, None)
    assert session.run("%vars").output == before


def test_save_overwrites_only_when_forced(session, tmp_path):
    (tmp_path / "a.loops").write_text("// mine")
    assert "`%save -f a.loops`" in session.run("x = 1\n%save a.loops").error.advice
    assert (tmp_path / "a.loops").read_text() == "// mine"
    assert session.run("%save -f a.loops").error is None
    assert [path.read_text() for path in tmp_path.iterdir()] == ["x = 1;\n"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("%lod x", "Did you mean `%load`?"),
        ("%load", "`%load FILE`"),
        ("%load a\0b", "not a valid path"),
        ("%save", "`%save [-f] FILE`"),
        ("%save no/such/folder", "Cannot write"),
        ("%save a.cl", "`%save a.loops`"),
        ("%vars x", "takes nothing"),
        ("%lang mini-ool", "`miniool`"),
        ("%help whiel", "`while`"),
        ("%time", "needs some code"),
        ("%", "`%help`"),
    ],
)
def test_a_misused_command(session, text, words):
    assert words in str(session.run(text).error)


def test_each_language_keeps_its_state(session, tmp_path):
    (tmp_path / "a.mini").write_text("var x = 2")
    session.run("x = 1\n%load a.mini\nvar y = x + 1")
    assert session.run("%lang\ndebug(y)").output == "miniool\nIntValue -> 3\n"
    assert session.run("%lang loops\nx").value == 1


def test_help_is_a_command_unless_it_is_a_variable(session):
    assert all(f"%{name}" in session.run("help").output for name in COMMANDS)
    assert session.run("help while").output.startswith("while TEST do")
    session.run("help = 3")
    assert session.run("help").value == 3


def test_captured_output_is_bounded(session, monkeypatch):
    monkeypatch.setattr(console, "MAX_CAPTURED_OUTPUT", 100_000)
    assert session.run("x = 1; while true do print x;").error.kind == "LimitError"
    assert session.run("x").value == 1


def test_a_bug_of_ours_is_no_traceback(session, monkeypatch):
    monkeypatch.delenv("LOOPS_DEBUG")
    monkeypatch.setattr(session.machine, "variables", lambda: {}["oops"])
    assert session.run("%vars").error.kind == "InternalError"


FRAGMENTS = """if then else while do { } ( ) ; = == <= < + - * / % ! != or and not true x 1 1.5 " #
    // /* ++ += := for int print return , :
    %vars %time %check %ast %% é ² \u200b \0 \udc80""".split()


@st.composite
def mutated(draw):
    words = re.findall(r"\w+|\S", draw(inputs())[draw(st.integers(0, 1))])
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(words)))
        words[at : at + draw(st.integers(0, 2))] = draw(
            st.lists(st.sampled_from(FRAGMENTS), max_size=2)
        )
    return " ".join(words).replace("< =", "<=").replace("= =", "==")


@given_many(
    3000,
    st.text() | st.lists(st.sampled_from([*FRAGMENTS, "\n"]), max_size=9).map(" ".join) | mutated(),
)
def test_any_text_gives_a_result_or_an_error_of_ours(text):
    session = Session(max_steps=2000)
    session.run("kept = 7")
    if error := session.run(text).error:
        assert error.kind in ("SyntaxError", "EvalError", "TypeError", "LimitError")
        assert re.match(r"<input 2>:\d+:\d+: ", str(error))
        assert not re.search("[\0-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]", str(error))
    assert session.run("kept").value == 7


def test_a_ctrl_c_while_an_overflow_is_reported_still_lists_the_calls(monkeypatch):
    session = Session("miniool")

    def interrupted_once(stop):
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr(session.machine, "locate", interrupted_once)
    error = session.execute("f = proc(n, r): r = 1 + f(n); f(1)", console.Recorder())
    assert (error.message, error.notes[0].message) == ("Stopped here", "In `f`, called")


@pytest.mark.parametrize("language", ["loops", "miniool", "jset"])
def test_an_interrupt_before_the_first_step_does_not_blame_the_input_before(language, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    session = Session(language)
    session.run("x = 1;")
    monkeypatch.setattr(session.machine, "run", interrupt)
    assert session.run("x = 2;").error.where == "<input 2>"


def test_an_interrupt_while_a_class_is_being_defined_is_no_bug(monkeypatch):
    class Member:
        def __set_name__(self, owner, name):
            raise KeyboardInterrupt

    session = Session()
    monkeypatch.setattr(session.machine, "run", lambda *_: type("Imported", (), {"a": Member()}))
    assert session.run("x = 2;").error.kind == "Interrupted"
