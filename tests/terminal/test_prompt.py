import re
import time

import pytest

from tests.session.test_transcripts import TRANSCRIPT
from tests.sweeps import swept
from tests.terminal.screen import Terminal

UP, RIGHT, LEFT, CTRL_C, CTRL_D, CTRL_R = "\x1b[A", "\x1b[C", "\x1b[D", "\x03", "\x04", "\x12"
PROGRAM = "i = 0;\nwhile i <= 2 do {\n\tprint_space i;\n\n\n  i = i + 1;\n}\nreturn i * 100;\n"


@pytest.fixture
def start(tmp_path):
    started = []

    def open_prompt(*arguments, prompt="loops[1]> ", **environment):
        environment.setdefault("XDG_DATA_HOME", str(tmp_path / "data"))
        started.append(Terminal(*arguments, cwd=tmp_path, **environment))
        started[-1].cursor_after(prompt)
        return started[-1]

    yield open_prompt
    for terminal in started:
        assert b"Traceback" not in terminal.received
        terminal.process.close(force=True)


def run(terminal, text, number):
    terminal.send(text + "\r")
    terminal.cursor_after(f"loops[{number + 1}]> ")


def test_banner_state_results_and_toolbar(start):
    terminal = start()
    run(terminal, "x = 20; print 7", 1)
    run(terminal, "x * 2 + 2", 2)
    assert "%help" in terminal.lines[1] and "exit" in terminal.lines[1]
    assert terminal.lines[2:6] == ["loops[1]> x = 20; print 7", "7", "loops[2]> x * 2 + 2", "42"]
    terminal.shows(" Loops │ x = 20")


@pytest.mark.parametrize("kind", ["xterm-256color", "dumb"])
def test_a_slip_is_warned_of_at_the_prompt_but_not_in_the_file_run_before_it(start, kind, tmp_path):
    (tmp_path / "slip.loops").write_text("while false do\n    x = 1;\n    x = 2;\n")
    terminal = start("-i", "slip.loops", TERM=kind)
    assert "Warning" not in terminal.text
    run(terminal, "%load slip.loops", 1)
    assert "Warning: This is indented" in terminal.text


@pytest.mark.parametrize("keys", [CTRL_D, "exit\r", "quit()\r", "%quit\r"])
def test_leaving(start, keys):
    terminal = start()
    terminal.send(keys)
    assert terminal.status() == 0


def test_highlighting_and_matching_brackets(start):
    terminal = start()
    terminal.send("print (42 + y)" + LEFT)
    terminal.until(lambda: "(42 + y)" in terminal.text and terminal.cell("(").reverse)
    colours = [terminal.cell(word).fg for word in ("print", "42", "y)")]
    assert colours == ["magenta", "cyan", "default"]


def test_no_color(start):
    terminal = start(NO_COLOR="1")
    run(terminal, "print 42 + nope", 1)
    assert {terminal.cell(word).fg for word in ("print", "42", "EvalError", "^^^^")} == {"default"}


def test_unfinished_input_indents_and_a_brace_dedents(start):
    terminal = start()
    for typed, margin in [("if true then {", 4), ("while false do", 8), ("x = 1;", 4), ("}", 0)]:
        terminal.send(typed + "\r")
        terminal.cursor_after("      ... " + " " * margin)
    run(terminal, "else x = 2; 7", 1)
    assert terminal.lines[5:8] == ["      ... }", "      ... else x = 2; 7", "7"]


def test_closing_keywords_dedent(start):
    terminal = start("--lang", "cool", prompt="cool[1]> ")
    for number, typed in enumerate(["if true then", "1", "else", "2"], 3):
        terminal.send(typed + "\r")
        terminal.until(lambda row=number: terminal.screen.cursor.y == row)
    terminal.send("fi\r")
    terminal.shows("1 : Int")
    assert [line[9:] for line in terminal.lines[3:7]] == ["    1", "else", "    2", "fi"]


def test_alt_enter_submits_unfinished_input(start):
    terminal = start()
    terminal.send("if true then x = 1;\x1b\r")
    terminal.shows("SyntaxError: This `if` needs an `else`")


@pytest.mark.parametrize("keys", [f"\x1b[200~{PROGRAM}\x1b[201~\r", PROGRAM.replace("\n", "\r")])
def test_pasting_a_program(start, keys):
    terminal = start()
    terminal.send(keys)
    terminal.shows("\n300\n")
    assert "0 1 2" in terminal.lines
    assert "      ...   i = i + 1;" in terminal.lines


def test_no_part_of_a_faulty_pasted_block_runs(start):
    terminal = start()
    run(terminal, "while true do {\r x += 1;\r print 11 * 9;\r}", 1)
    assert "Loops has no `+=`" in terminal.text
    assert "99" not in terminal.text


def test_an_unmarked_paste_keeps_an_optional_else_with_its_if(start):
    terminal = start("--lang", "miniool", prompt="miniool[1]> ")
    terminal.send("if 0 then debug(1)\relse debug(2)\r")
    terminal.shows("IntValue -> 2")


def test_history_lasts_with_recall_search_and_suggestions(start):
    terminal = start()
    run(terminal, "answer = 42", 1)
    run(terminal, "other = 1", 2)
    terminal = start()
    terminal.send("ans")
    terminal.shows("loops[1]> answer = 42")
    assert terminal.cell("wer").fg == "808080"
    run(terminal, RIGHT, 1)
    terminal.shows("│ answer = 42")
    terminal.send(UP + UP)
    terminal.cursor_after("loops[2]> other = 1")
    terminal.send(CTRL_C)
    terminal.cursor_after("loops[2]> ")
    terminal.send(CTRL_R + "= 4")
    terminal.shows("loops[2]> answer = 42")


def test_history_that_cannot_be_saved_warns_once(start, tmp_path):
    (tmp_path / "file").touch()
    terminal = start(XDG_DATA_HOME=str(tmp_path / "file"))
    run(terminal, "x = 1", 1)
    terminal.send(UP)
    terminal.cursor_after("loops[2]> x = 1")
    assert terminal.text.count("History will not be saved") == 1


def test_completion(start, tmp_path):
    (tmp_path / "my lib.loops").write_text("total = 42; top = true;")
    terminal = start()
    terminal.send("%lo\t")
    terminal.cursor_after("loops[1]> %load")
    terminal.send(" my\t")
    terminal.cursor_after("loops[1]> %load my lib.loops")
    run(terminal, "", 1)
    terminal.send("to\t")
    terminal.shows("total  Integer = 42")


def test_the_toolbar_checks_while_typing(start):
    terminal = start()
    terminal.send("print 1 + true")
    terminal.shows("│ 1:11 TypeError: `+` needs an Integer")


def test_ctrl_c_keeps_the_variables(start):
    terminal = start()
    terminal.send("n = 5; print n * 111; while true do m = n;\r")
    terminal.shows("555")
    terminal.send(CTRL_C)
    terminal.cursor_after("loops[2]> ")
    assert "Interrupted" in terminal.text
    terminal.send("n = 0" + CTRL_C)
    terminal.until(lambda: terminal.text.count("loops[2]>") == 2)
    run(terminal, "n + m", 2)
    assert "10" in terminal.lines


@pytest.mark.parametrize("rounds", [25, swept(500)])
def test_ctrl_c_at_the_moments_around_enter(start, rounds):
    """Whatever the timing, one Ctrl-C stops the endless loop, and no other input is blamed."""
    terminal = start()
    terminal.process.delaybeforesend = None
    run(terminal, "kept = 5;", 1)
    for turn in range(rounds):
        code = f"while true do n = {turn};"
        terminal.send(code)
        terminal.shows(code)
        before = len(terminal.received)
        terminal.send("\r" + CTRL_C * (turn == 0))
        if turn:
            time.sleep(0.04 * (turn / rounds) ** 2)
            terminal.send(CTRL_C)
        terminal.until(lambda at=before: b"Interrupted" in terminal.received[at:])
        terminal.until(
            lambda: re.fullmatch(r"loops\[\d+\]>", terminal.lines[terminal.screen.cursor.y])
        )
        report = terminal.text.rpartition(f"]> {code}")[2]
        assert re.findall(r"\d \| (.*)", report) in ([], [code]), terminal.text
        assert "Error" not in report
    terminal.send("kept * 111\r")
    terminal.until(lambda: "555" in terminal.lines)


@pytest.mark.parametrize(
    ("kind", "marks"),
    [("xterm", ("\x1b[200~", "\x1b[201~\r")), ("xterm", ("", "")), ("dumb", ("", ""))],
)
def test_a_pasted_transcript(start, kind, marks):
    terminal = start(TERM=kind)
    terminal.send(TRANSCRIPT.replace("\n", "\r").join(marks))
    terminal.cursor_after("miniool[2]> ")
    assert "Error" not in terminal.text and "42" in terminal.lines


def test_an_invalid_byte_is_an_ordinary_error(start):
    terminal = start()
    terminal.send(b"x = \xff;\r")
    terminal.shows("<input 1>:1:5: SyntaxError: Found the byte 0xFF")


def test_a_programs_strings_cannot_command_the_terminal(start, tmp_path):
    (tmp_path / "a.jset").write_text('print("\x1b[31mred");')
    terminal = start("-i", "a.jset", prompt="jset[1]> ")
    assert terminal.lines[0] == "<U+001B>[31mred"


def test_vi_keys(start):
    terminal = start("--vi")
    run(terminal, "142\x1b0x", 1)
    assert "42" in terminal.lines


def test_a_dumb_terminal_gets_plain_lines(start):
    terminal = start(TERM="dumb")
    terminal.send("1 +\r")
    terminal.cursor_after("      ... ")
    run(terminal, "2", 1)
    assert "3" in terminal.lines
    assert b"\x1b" not in terminal.received
