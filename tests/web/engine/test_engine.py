"""The client's interface: running, stopping, input, files, questions and restarting."""

from xml.etree import ElementTree

import pytest

from loops_repl.web.engine.console import BATCH_CHARACTERS, WHOLE_CHARACTERS
from tests.web.support import program

# Each loop ends with an `if`, after which Python 3.14 can miss a `finally` when it is interrupted.
ENDLESS = {
    "loops": "n = 0; print 0; while true do if 0 <= n then n = n + 1; else n = 0;",
    "miniool": "n = 0; debug(0); while true do if n < 0 then n = 0 else n = n + 1",
    "cool": "n : Int; out_int(0); while true loop if n < 0 then n <- 0 else n <- n + 1 fi pool",
    "jset": "n = 0; print(0); while (true) { if (n >= 0) { n = n + 1; } }",
}
# Keeps the page's end of the connection from passing Stop on, as if the worker had ignored it.
IGNORE_STOP = """() => {
    const revoke = URL.revokeObjectURL;
    URL.revokeObjectURL = () => (URL.revokeObjectURL = revoke);
}"""


def test_loading_reports_its_progress(engine):
    statuses = engine.page.evaluate("() => statuses")
    fractions = [status["fraction"] for status in statuses if status["state"] == "loading"]
    assert (fractions[0], fractions[-1], sorted(fractions)) == (0, 1, fractions)
    assert [status["state"] for status in statuses[-2:]] == ["running", "idle"]


def test_run_starts_a_fresh_session_that_the_prompt_explores(engine):
    engine.execute("old = 1;")
    result = engine.run("x = 6;\nprint x;\ny = x + true;")
    assert (result.error["where"], result.error["line"]) == ("program.loops", 3)
    assert engine.execute("x * 7").answer == "42"
    assert engine.execute("old").error["kind"] == "EvalError"


def test_the_outcome_has_the_language_and_the_next_number(engine):
    result = engine.execute("%lang cool")
    assert (result.language, result.number) == ("cool", 2)


@pytest.mark.parametrize("view", ["step", "trace"])
def test_a_view_has_the_editors_line_numbers(engine, view):
    [shown] = engine.run("\n\n\nx = 5;", view=view).of_type("view")
    assert ["1", "4", "x", "=", "5;", "*5"] in map(
        str.split, shown["data"]["text/plain"].split("\n")
    )
    assert "text/html" in shown["data"]
    assert [message["type"] for message in engine.execute("x").messages] == ["answer"]


def test_the_prompt_runs_code_and_warns_of_slips_after_a_view(engine):
    engine.run("x = 1;", view="trace")
    result = engine.execute("while false do\n    x = 2;\n    x = 3;\nx")
    assert (result.answer, result.of_type("view")) == ("3", [])
    assert "This is indented" in str(result.messages)


def test_the_tree_runs_nothing_and_keeps_the_session(engine):
    engine.execute("x = 1;")
    assert engine.run("x = 2;", view="ast").of_type("view")
    assert engine.execute("x").answer == "1"


def test_a_plot_is_a_picture(engine):
    [view] = engine.execute("%plot i i = 0; while i <= 99 do i = i + 1;").of_type("view")
    picture = ElementTree.fromstring(view["data"]["image/svg+xml"])
    assert {"i", "iteration", "100"} <= set(picture.itertext())


def test_offsets_count_utf16_units(engine):
    text = "// 😀😀\nif 1 < 2 then x = 1; else x = 2;"
    for diagnostic in (engine.run(text).error, *engine.ask("check", program(text))):
        assert diagnostic["from"] == text.index("<") + 2
        assert all(edit["from"] >= 11 for edit in diagnostic["fixes"][0]["edits"])
    engine.execute("total = 1;")
    found = engine.ask("complete", "// 😀\ntot + 1", 9)
    assert (found["from"], [option["text"] for option in found["options"]]) == (6, ["total"])


def test_an_unfinished_input_is_recognised(engine):
    assert engine.ask("readiness", "while true do {") == {"status": "incomplete", "indent": "    "}


def test_questions_about_the_editors_text(engine):
    text = program("total = 1;\nprint total;")
    assert engine.ask("check", text) == []
    found = engine.ask("completeProgram", text, 20)
    assert found["from"] == 17 and "total" in [option["text"] for option in found["options"]]
    assert "total" in engine.ask("describe", text, 20)


def test_opening_a_file(engine):
    decode = "([name, bytes]) => engine.decode(name, new Uint8Array(bytes))"
    opened = engine.page.evaluate(decode, ["a.jset", list("x = 1;\r\n".encode("utf-16"))])
    assert opened == {"text": "x = 1;\n"}
    assert "binary" in engine.page.evaluate(decode, ["a.loops", list(b"%PDF-1")])["problem"]


@pytest.mark.parametrize("language", ENDLESS)
def test_stop_keeps_the_variables(engine, language):
    engine.start(f"%lang {language}\n{ENDLESS[language]}")
    engine.wait_for("output")
    assert engine.ask("check", program("x = ;"))[0]["kind"] == "SyntaxError"  # during the run
    engine.ask("stop")
    assert engine.finish().error["kind"] == "Interrupted"
    assert int(engine.execute("n").answer.split()[0]) > 0


def test_stop_drops_the_runs_that_are_waiting(engine):
    engine.start(ENDLESS["loops"])
    engine.wait_for("output")
    engine.start("n = -1;")
    engine.ask("stop")
    assert engine.finish().error["kind"] == "Interrupted"
    assert engine.execute("0 <= n").answer == "true"


def test_a_flood_is_thinned_and_nothing_else_is_lost(engine):
    text = "i = 0; while i <= 199999 do { print_endline i; i = i + 1; }"
    whole = "".join(f"{number}\n" for number in range(200_000))
    assert engine.execute(text, wholeOutput=True).output == whole
    position = 0
    for message in engine.execute(text).messages:
        if message["type"] == "skipped":
            position += message["characters"]
        else:
            assert whole.startswith(message["text"], position)
            position += len(message["text"])
            is_early = position <= WHOLE_CHARACTERS + BATCH_CHARACTERS
            assert is_early or len(message["text"]) <= BATCH_CHARACTERS
    assert position == len(whole)


def test_output_is_text(engine):
    result = engine.execute('%lang cool\nout_string("é".substr(0, 1)).out_string("é".substr(1, 1))')
    assert result.output == "é"
    assert engine.execute('out_string("\x1b")').output == "<U+001B>"


def test_input_given_beforehand(engine):
    add = "%lang cool\nin_int() + in_int() + in_int()"
    assert engine.execute(add, input="40\n2").answer == "42 : Int"
    assert "no way to read input" in engine.execute(add).error["message"]


def test_input_asked_for(engine):
    if not engine.page.evaluate("() => engine.canWaitForInput"):
        pytest.skip("This browser has no JSPI")
    text = '%lang cool\nout_string("n? "); n : Int <- in_int(); n + in_int() + in_int()'
    result = engine.execute(text, lines=["40", "2", None])
    assert [message["type"] for message in result.messages[1:3]] == ["output", "asked"]
    assert result.answer == "42 : Int"
    engine.start("n <- in_int()", lines=[])
    engine.wait_for("asked")
    engine.ask("stop")
    assert engine.finish().error["kind"] == "Interrupted"
    assert engine.execute("n").answer == "40 : Int"


def test_files(engine):
    engine.ask("writeFile", "week 1/a.loops", "x = 4;")
    result = engine.execute("%load week 1/a.loops\n%save b.loops")
    [file] = result.of_type("file")
    assert (file["path"], bytes(file["bytes"])) == ("b.loops", b"x = 4;\n")
    assert file["notice"] == "Saved the variables to b.loops." and not result.of_type("notice")
    for path in ("../b.loops", "/tmp/b.loops", "-f /dev/null"):
        assert "outside the files" in engine.execute(f"%save {path}").error["message"]
    assert not engine.execute("x").of_type("file")
    engine.ask("writeFile", "b.loops", None)
    assert "There is no file" in engine.execute("%load b.loops").error["message"]
    engine.ask("writeFile", "empty/", "")
    assert engine.execute("%save empty/c.loops").of_type("file")[0]["path"] == "empty/c.loops"


def test_a_users_file_is_never_imported(engine):
    engine.ask("writeFile", "matplotlib.py", "raise SystemExit")
    assert engine.execute("%plot i i = 1;").error is None


def test_an_engine_that_ignores_stop_is_restarted_with_its_language_and_files(engine):
    engine.execute("%lang jset\nx = 5;\n%save kept.jset")
    engine.start(ENDLESS["jset"])
    engine.wait_for("output")
    engine.page.evaluate(IGNORE_STOP)
    engine.ask("stop")
    result = engine.finish()
    assert "did not stop" in result.of_type("restarted")[0]["text"]
    assert (result.error["kind"], result.language, result.number) == ("Interrupted", "jset", 1)
    assert engine.execute("{1, 2}").answer == "{1, 2}"
    assert engine.execute("%load kept.jset\nx").answer == "5"
