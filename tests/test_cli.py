import os
import signal
import subprocess
import sys

import pytest

from loops_repl import languages
from loops_repl.core.version import __version__
from tests.support import LOOPS, loops


@pytest.mark.parametrize(
    ("arguments", "stdin", "stdout", "status"),
    [
        (["-c", "x = 6; x * 7"], "", "42\n", 0),
        (["-c", "--4==4"], "", "true\n", 0),
        (["-c", "--"], "", "", 1),
        (["--lang", "loops", "-i", "a.mini"], "x\n", "5\n", 0),
        ([], "x = 0\nwhile true do {\n x += 1;\n print 99;\n}\nx\n", "0\n", 1),
        ([], "x = 0\nwhile true do { x += 1;\nx\n", "0\n", 1),
        ([], "x = 1\n%%check\nx = 2;\nx = 3;\n\nx\n", "No problems found.\n1\n", 0),
        (["-c", "print 1"], "", "1", 0),
        (["-c", "print 1; nope"], "", "1", 1),
        (["a.loops"], "", "1 \n2\n", 0),
        (["--src", "a.loops"], "", "1 \n2\n", 0),
        (["a.loops", "--check"], "", "", 0),
        (["--check", "-c", "if true then a = 1; else b = 1; a"], "", "", 0),
        (["--check", "-c", "1 + true"], "", "", 1),
        (["--max-steps", "9", "-c", "while true do x = 1"], "", "", 1),
        (["--timeout", "0.2", "-c", "print 1; while true do x = 1"], "", "1", 1),
        (["-"], "print 1;", "1", 0),
        (["-"], "1 + 1", "", 1),
        (["-i", "a.loops"], "x + 1\n", "1 \n2\n3\n", 0),
        ([], "return 1;\nreturn 2;\n", "1\n", 0),
        (["-i"], "return 1;\nreturn 2;\n", "1\n2\n", 0),
        ([], "x = 1\nnope\nif x == 1 then\n\nx = 2;\nelse x = 3;\nx", "2\n", 1),
        ([], "1\nexit\n2\n", "1\n", 0),
        ([], "exit = 5\nexit\n%quit\n2\n", "5\n", 0),
        ([], "while true do {\n", "", 1),
        ([], "", "", 0),
        (["absent.loops"], "", "", 2),
        (["-i", "absent.loops"], "1", "", 2),
        (["a.loops", "a.loops"], "", "", 2),
        (["--timeout", "soon", "a.loops"], "", "", 2),
        (["--max-steps", "0", "a.loops"], "", "", 2),
        (["--emit-type", "a.loops"], "", "", 2),
        (["--lang", "cobol"], "", "", 2),
    ],
)
def test_output_and_status(tmp_path, arguments, stdin, stdout, status):
    (tmp_path / "a.loops").write_text("x = 2; print_space 1; return x;")
    (tmp_path / "a.mini").write_text("x = 5; { x = 6; }")
    done = loops(*arguments, stdin=stdin, cwd=tmp_path)
    assert (done.stdout, done.returncode) == (stdout, status)
    assert done.stderr or not status
    assert "\x1b" not in done.stderr


@pytest.mark.parametrize(
    "arm", ["if x == {0} then y = {0}; else\n", "if x == {0} then y = {0};\nelse "]
)
def test_a_long_chain_of_piped_lines_is_one_input(arm):
    chain = "".join(map(arm.format, range(1000)))
    assert loops(stdin=f"x = 999\n{chain}y = 0;\ny\ny + 1\n").stdout == "999\n1000\n"


def test_a_returned_value_is_whole_from_a_file_and_brief_from_an_input():
    program = f"return {'7' * 500};"
    assert loops("-", stdin=program).stdout == "7" * 500 + "\n"
    assert loops("-c", program).stdout.endswith("7 (500 digits)\n")


def test_version_says_whether_native_code_is_in_use():
    assert loops("--version").stdout.startswith(f"loops {__version__}\nhot loops: native code")
    assert "hot loops: bytecode only" in loops("--version", "--no-native").stdout


def start(program):
    return subprocess.Popen([*LOOPS, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def test_a_closed_pipe_ends_the_run_quietly():
    with start("while true do print_endline 1;") as process:
        assert process.stdout.readline() == b"1\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_output_streams_and_an_interrupt_gives_130():
    with start("print 1; while true do x = 1;") as process:
        assert process.stdout.read(1) == b"1"
        process.send_signal(signal.SIGINT)
        assert b": Interrupted: " in process.stderr.read()
        assert process.wait() == 130


def test_closed_standard_streams():
    done = loops("-c", "print 1; nope", preexec_fn=lambda: [os.close(0), os.close(1)])
    assert "Unbound Variable" in done.stderr


@pytest.mark.parametrize("language", languages.NAMES)
def test_the_runner_imports_silently_and_only_what_it_needs(language):
    """SLY prints any conflict in a grammar when it is imported."""
    heavy = ["ipykernel", "prompt_toolkit", "pygments", "llvmlite", "gmpy2"]
    heavy += [f"loops_repl.languages.{other}" for other in languages.NAMES if other != language]
    script = f"""
import sys
from loops_repl.cli import main
main(["--lang", "{language}", "-c", "1"])
assert not set({heavy}) & set(sys.modules), set({heavy}) & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stderr, done.returncode) == ("", 0)


@pytest.mark.parametrize(
    ("arguments", "silenced", "status"),
    [
        (["-c", "nope"], ["stderr"], 1),
        (["--ast", "-c", "1"], ["stdout"], 0),
        (["--trace", "-c", "x = 1;"], ["stderr"], 0),
        (["-i", "-c", "1"], ["stdin", "stdout"], 0),
        ([], ["stdin"], 0),
    ],
)
def test_the_null_device_is_no_terminal(arguments, silenced, status):
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    streams |= dict.fromkeys(silenced, subprocess.DEVNULL)
    done = subprocess.run([*LOOPS, *arguments], timeout=300, **streams)
    assert (done.returncode, done.stderr or b"") == (status, b"")


def test_files_and_pipes_get_utf8_and_line_feeds_whatever_the_locale(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "latin-1")
    assert "──\n" in loops("--trace", "-c", "x = 1;").stderr
    assert "└─" in loops("--ast", "-c", "x = 1;").stdout
    assert "'λ'" in loops("--lang", "λ").stderr


def test_piped_input_keeps_its_carriage_returns():
    done = loops("--lang", "cool", "-c", "(new IO).in_string().length()", stdin="abc\r\n")
    assert done.stdout == "4 : Int\n"


def test_single_quotes_as_cmd_passes_them():
    assert "double quotes" in loops("-c", "'x", "=", "6'").stderr
