"""Running cells: output, results, errors and the count."""

import json
import os
import sys

import pytest

from loops_repl import languages
from loops_repl.notebook import messages
from loops_repl.notebook.cell import MAX_NOTICE_BYTES, MAX_OUTPUT_BYTES, CellConsole
from loops_repl.notebook.outbox import LINE_COST, LIVE_CHARACTERS, Outbox
from tests.kernel.client import running


def test_variables_last_from_cell_to_cell(kernel):
    assert kernel.run("x = 6;").outputs == []
    assert kernel.run("x * 7").values == ["42"]


def test_a_pasted_transcript(kernel):
    cell = kernel.run("loops[1]> k = 6;\nloops[2]> k * 7\n41\nloops[3]> k\n5\n")
    assert cell.values == ["42", "6"]


def test_output_values_and_views_keep_their_order(kernel):
    cell = kernel.run("print 1; x = 2; x\n%vars\nprint 3; true\n%reset\nprint 5;")
    assert cell.kinds == [
        *("stdout", "execute_result", "display_data"),
        *("stdout", "execute_result", "stderr", "stdout"),
    ]
    assert (cell.stdout, cell.values) == ("135", ["2", "true"])


def test_vars_is_a_table_with_a_plain_form(kernel):
    ((_, content),) = kernel.run("total = 42;\n%vars").outputs
    assert "<table" in content["data"]["text/html"]
    assert all("total" in form and "42" in form for form in content["data"].values())
    assert "text/plain" in content["data"]


def test_error_comes_after_the_output_and_keeps_finished_statements(kernel):
    cell = kernel.run("total = 1; print 7;\ntotal = totl;")
    assert cell.kinds == ["stdout", "error"]
    assert (cell.reply["ename"], cell.reply["evalue"]) == ("EvalError", "Unbound Variable `totl`")
    assert cell.error.startswith(f"<input {cell.reply['execution_count']}>:2:9: EvalError")
    assert "Did you mean `total`?" in cell.error
    assert kernel.run("total").values == ["1"]


def test_all_the_findings_of_a_check_make_one_error(kernel):
    cell = kernel.run("%check\nif true then w = 1; else v = 1; print w; a = 1 + true; b = not 1;")
    assert cell.error.count("TypeError") == 2
    assert "Warning" in cell.outputs[0][1]["data"]["text/plain"] and "Warning" not in cell.error


def test_a_flood_of_findings_is_counted(kernel):
    cell = kernel.run("%check\n" + "if true then a = 1 + true; else a = 1;\n" * 60)
    assert cell.error.count("TypeError") == messages.MAX_ERRORS
    assert cell.error.endswith("and 10 more errors.")


def test_a_warning_is_no_failure(kernel):
    cell = kernel.run("b = true;\n%check if b then w = 1; else v = 1; print w;")
    assert (cell.reply["status"], cell.kinds) == ("ok", ["display_data"])


def test_a_slip_is_shown_when_the_cell_runs_but_not_on_standard_error(kernel):
    kernel.run("%lang jset")
    cell = kernel.run("class Counter { n; inc() { n = n + 1; } } print(1);")
    assert (cell.reply["status"], cell.kinds) == ("ok", ["display_data", "stdout"])
    assert "Write `this.n`" in cell.outputs[0][1]["data"]["text/plain"]


def test_run_all_stops_at_an_error(kernel):
    slow_failure = "x = 0; while x <= 300000 do x = x + 1; x = 1; x + true"
    requests = [kernel.channels.execute(code) for code in (slow_failure, "x = 2;", "x = 3;")]
    statuses = [kernel.finish(request).reply["status"] for request in requests]
    assert statuses == ["error", "aborted", "aborted"]
    assert kernel.run("x").values == ["1"]


def test_cells_can_go_on_after_an_error(kernel):
    requests = [kernel.channels.execute(code, stop_on_error=False) for code in ("1 +", "2")]
    assert [kernel.finish(request).reply["status"] for request in requests] == ["error", "ok"]


def test_silent_and_unstored_cells_leave_the_count_and_the_history(new_kernel):
    assert new_kernel.run("x = 1;").reply["execution_count"] == 1
    silent = new_kernel.run("x = 2; print x; x\n%vars\n%lang\nnope", silent=True)
    assert (silent.messages, silent.reply["status"]) == ([], "error")
    unstored = new_kernel.run("x", store_history=False)
    assert (unstored.values, unstored.reply["execution_count"]) == (["2"], 1)
    assert new_kernel.run("").reply["execution_count"] == 2
    assert new_kernel.run("nope").error.startswith("<input 3>:1:1:")
    ((_, listing),) = new_kernel.run("%history").outputs
    assert listing["data"]["text/plain"] == "   1: x = 1;\n   3: nope"


def test_user_expressions_change_nothing(kernel):
    wanted = {"a": "x = x + 1; print x; x", "b": "x", "c": "1 +", "d": "%reset", "e": "y = 1"}
    cell = kernel.run("x = 5;", user_expressions=wanted)
    answers = cell.reply["user_expressions"]
    assert [answers[name]["data"]["text/plain"] for name in "abe"] == ["6", "5", ""]
    assert [answers[name]["ename"] for name in "cd"] == ["SyntaxError", "SyntaxError"]
    assert cell.outputs == []
    after = kernel.run("print x; y")
    assert (after.stdout, after.reply["evalue"]) == ("5", "Unbound Variable `y`")
    assert after.reply["execution_count"] == cell.reply["execution_count"] + 1
    last_two = kernel.reply(kernel.channels.history(hist_access_type="tail", n=2))["history"]
    assert [text for _, _, text in last_two] == ["x = 5;", "print x; y"]


@pytest.mark.parametrize(
    "language, setup, change, look",
    [
        ("miniool", "var p; malloc(p); p.n = 5;", "p.n = 6; p.n", "p.n"),
        ("jset", "s = {5};", "s.insert(6); s", "s"),
    ],
)
def test_user_expressions_leave_objects_alone(kernel, language, setup, change, look):
    cell = kernel.run(f"%lang {language}\n%reset\n{setup}", user_expressions={"a": change})
    assert "6" in cell.reply["user_expressions"]["a"]["data"]["text/plain"]
    (value,) = kernel.run(look).values
    assert "5" in value and "6" not in value


def test_user_expressions_in_cool_may_define_things_that_do_not_last(kernel):
    setup = "class A { n : Int; up() : Int { n <- n + 1 }; }; a : A <- new A; a.up()"
    wanted = {"a": "b : A <- a; b.up()", "b": "class B inherits A {}; (new B).up() + a.up()"}
    cell = kernel.run(f"%lang cool\n%reset\n{setup}", user_expressions=wanted)
    answers = cell.reply["user_expressions"]
    assert [answers[name]["data"]["text/plain"] for name in "ab"] == ["2 : Int", "3 : Int"]
    assert kernel.run("a.up()").values == ["2 : Int"]
    assert [kernel.run(code).reply["ename"] for code in ("b", "new B")] == ["TypeError"] * 2


def test_a_lone_surrogate_is_an_ordinary_error(kernel, monkeypatch):
    # A browser sends a lone surrogate as a JSON escape, but jupyter_client's packer refuses to.
    monkeypatch.setattr(
        kernel.channels.session, "pack", lambda part: json.dumps(part, default=str).encode()
    )
    assert ":1:5: SyntaxError" in kernel.run("x = \ud800;").error
    assert kernel.reply(kernel.channels.complete("%load \ud800"))["matches"] == []


def test_output_past_the_cap_is_cut_but_the_rest_of_the_cell_shows(kernel):
    cell = kernel.run("i = 0; while i <= 299999 do { print_endline i; i = i + 1; } i\n%reset\nno")
    assert MAX_OUTPUT_BYTES >= 2**20
    assert cell.stdout == "".join(f"{i}\n" for i in range(300_000))[:MAX_OUTPUT_BYTES]
    assert cell.kinds[-4:] == ["stderr", "execute_result", "stderr", "error"]
    assert cell.stderr.count("Output is cut here, at 1.1 MB") == 1
    assert cell.values == ["300000"]
    assert len(cell.messages) < 100
    assert kernel.run("print 1;").stdout == "1"


def test_text_that_was_held_back_shows_while_the_cell_runs(kernel):
    code = "i = 0; while i <= 99999 do { print 1; i = i + 1; } print 2; while true do i = 0;"
    request = kernel.channels.execute(code)
    kernel.wait_for(request, lambda kind, content: content.get("text", "").endswith("2"))
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).stdout == "1" * 100_000 + "2"


COUNTING = "i = 0; while {} do {{ print_endline i; i = i + 1; }}"


def counted(end):
    return "".join(f"{i}\n" for i in range(end))


@pytest.mark.parametrize(
    "code",
    [
        COUNTING.format("true"),
        "%time " + COUNTING.format("true"),
        "while true do print 1;",
        "%lang miniool\nwhile true do debug(1)",
        '%lang cool\nwhile true loop out_string("\\n") pool',
    ],
)
def test_an_endless_loop_shows_only_what_is_quick_to_lay_out_even_when_stopped(kernel, code):
    request = kernel.channels.execute(code)
    kernel.wait_for(request, lambda kind, content: "is cut here" in content.get("text", ""))
    kernel.manager.interrupt_kernel()
    cell = kernel.finish(request)
    assert cell.reply["ename"] == "Interrupted"
    assert 0 < len(cell.stdout) + LINE_COST * cell.stdout.count("\n") <= LIVE_CHARACTERS
    assert "left out" in cell.stderr and len(cell.stderr) < 1_500
    assert cell.stderr.count("is cut here") == 1
    assert ("Time: " in str(cell.outputs)) == code.startswith("%time")


def test_the_latest_lines_show_while_the_rest_is_held_back_and_after_an_interrupt(kernel):
    request = kernel.channels.execute(COUNTING.format("i <= 19999") + "while true do i = 0;")
    kernel.wait_for(request, lambda kind, content: "19998\\n19999" in str(content.get("data")))
    kernel.manager.interrupt_kernel()
    cell = kernel.finish(request)
    assert cell.stdout == counted(cell.stdout.count("\n"))
    assert cell.stderr.endswith("19998\n19999\n")
    previews = [content for kind, content in cell.outputs if "display_data" in kind]
    assert len({preview["transient"]["display_id"] for preview in previews}) == 1
    assert previews[-1]["data"] == {"text/plain": ""}


@pytest.mark.parametrize("ending", ["", "nothing"])
def test_a_cell_that_ends_by_itself_shows_all_that_was_held_back_in_order(kernel, ending):
    cell = kernel.run(COUNTING.format("i <= 49999") + f"i\n%reset\nprint 7; {ending}")
    assert (cell.stdout, cell.stderr) == (counted(50_000) + "7", "Forgot the Loops variables.\n")
    kinds = ["stdout", "execute_result", "stderr", "stdout", *["error"] * bool(ending)]
    assert cell.kinds[-len(kinds) :] == kinds


def test_a_cell_with_an_assertion_publishes_nothing_that_nbgrader_would_mark(kernel):
    cell = kernel.run("%reset\n6 * 7\n%assert true")
    assert cell.kinds == ["display_data", "display_data"]
    shown = [content["data"]["text/plain"] for _, content in cell.outputs]
    assert shown == ["Forgot the Loops variables.\n", "42"]


@pytest.mark.parametrize("code", ["exit", "quit()", "%quit"])
def test_exit_leaves_a_console_but_not_a_notebook(kernel, code):
    cell = kernel.run(code)
    assert cell.reply["payload"] == [{"source": "ask_exit", "keepkernel": False}]
    assert cell.outputs == []
    request = kernel.send("execute_request", {"code": code, "silent": False}, cellId="a")
    cell = kernel.finish(request)
    assert (cell.reply["payload"], cell.kinds) == ([], ["stderr"])
    assert "no prompt" in cell.stderr


def test_many_printing_cells_use_up_no_sockets(kernel):
    requests = [kernel.channels.execute(f"print {i};") for i in range(200)]
    assert [kernel.finish(request).stdout for request in requests] == list(map(str, range(200)))
    if sys.platform == "linux":
        assert len(os.listdir(f"/proc/{kernel.manager.provisioner.pid}/fd")) < 150


def streams(*, writes=(), notices=()):
    sent = {"stdout": "", "stderr": ""}

    def publish(kind, content):
        if kind == "stream":
            sent[content["name"]] += content["text"]

    outbox = Outbox()
    outbox.begin_cell(publish)
    console = CellConsole(outbox, input, 1)
    for text in writes:
        console.write(text)
    for text in notices:
        console.notify(text)
    console.finish()
    return sent["stdout"], sent["stderr"]


def test_raw_bytes_are_joined_across_batches_or_spelled_out():
    assert streams(writes=["caf\udcc3", "\udca9 \udcff \udcc3"]) == ("café <0xFF> <0xC3>", "")


def test_control_characters_and_surrogates_never_reach_the_front_end():
    assert streams(writes=["\x1b[2J\ud800\t\n"]) == ("<U+001B>[2J\ufffd\t\n", "")


def test_the_caps_count_bytes_and_keep_a_cell_under_the_servers_limit():
    assert streams(writes=["x" * MAX_OUTPUT_BYTES])[1] == ""
    printed, said = streams(writes=["€" * MAX_OUTPUT_BYTES], notices=["\n" * MAX_NOTICE_BYTES] * 2)
    assert printed == "€" * (MAX_OUTPUT_BYTES // 3)
    assert said.count("[Further notices are not shown.]") == 1
    worst = streams(writes=["\n" * 5_000_000], notices=["\n" * 5_000_000])
    assert len(json.dumps(worst)) < 2_500_000


@pytest.mark.parametrize("language", languages.NAMES)
def test_each_language_has_a_kernel_that_runs_its_examples(language):
    with running("loops" if language == "loops" else f"loops-{language}") as kernel:
        info = kernel.reply(kernel.channels.kernel_info())["language_info"]
        assert (info["name"], info["pygments_lexer"]) == (language, language)
        assert languages.of_file(info["file_extension"]) == language
        assert kernel.run("%lang").outputs[0][1]["data"] == {"text/plain": language}
        cell = kernel.run(languages.topics(language)[0].example)
        assert cell.reply["status"] == "ok" and cell.outputs
