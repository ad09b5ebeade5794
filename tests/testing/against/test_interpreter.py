"""Runs real commands as the other interpreter, including ones that hang or flood."""

import sys
import time
from contextlib import suppress

import psutil
import pytest

from loops_repl.testing.against.interpreter import Command, TheirInterpreter
from loops_repl.testing.grading.pool import Pool
from tests.languages.cool.support import emit_type, in_main
from tests.support import ROOT
from tests.testing.against.support import sample
from tests.testing.support import loops_test, python, write

LOOPS = ("-m", "loops_repl")
# Starts two children, one outside its process group, and prints their process ids.
PARENT = """
import subprocess, sys, time
for leaves in (False, sys.argv[1] == "hangs"):
    child = [sys.executable, "-c", "import time; time.sleep(600)"]
    print(subprocess.Popen(child, start_new_session=leaves).pid, flush=True)
open(sys.argv[2], "w").close()
time.sleep(600 * (sys.argv[1] == "hangs"))
"""


def interpreter(command):
    return TheirInterpreter(Command(command, "--against", Pool()))


def attempt(*words, seconds=60):
    return interpreter(python(*words)).run(sample("print 1;"), seconds, 1)


def dies(pid):
    """Whether the process ends within a minute. A kill does not take effect at once."""
    deadline = time.monotonic() + 60
    with suppress(psutil.NoSuchProcess):
        while psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                return False
    return True


def test_the_path_goes_last_or_where_the_braces_are_and_no_shell_reads_it():
    show = ("-c", "import sys; print(*sys.argv[1:])")
    assert attempt(*show, "$HOME;", "*").output.split()[:2] == ["$HOME;", "*"]
    assert attempt(*show, "a").output.strip().endswith("program.loops")
    assert attempt(*show, "--src={}", "b").output.strip().endswith("program.loops b")


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_a_flood_is_stopped(stream):
    done = attempt("-c", f"import sys\nwhile True: sys.{stream}.write('y' * 999)")
    assert done.floods and len(done.output + done.errors) < 2_000_000


@pytest.mark.parametrize("conduct", ["hangs", "ends"])
def test_no_process_is_left_behind(tmp_path, conduct):
    for seconds in (0.5, 5, 60):  # a busy machine may need longer to start them
        command = python("-c", PARENT, conduct, tmp_path / "ready")
        done = interpreter(command).run(sample(""), seconds, 0)
        if (tmp_path / "ready").exists() and done.hangs == (conduct == "hangs"):
            break
    assert len(done.output.split()) == 2
    assert all(dies(int(pid)) for pid in done.output.split())


@pytest.mark.parametrize(
    ("command", "said"),
    [("./absent", "Cannot start `./absent`"), ("'open", "no closing quot"), (" ", "needs the")],
)
def test_a_command_that_cannot_be_started_gets_one_line(capsys, command, said):
    done = loops_test(capsys, "--random", 50, "--against", command)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1) and said in done.err


def test_a_command_that_always_hangs_is_soon_given_up(capsys):
    command = python("-S", "-c", "import time; time.sleep(600)")
    done = loops_test(capsys, "--random", 200, "--part", 1, "--against", command, "--timeout", 0.2)
    assert "did not end in" in done.out and "raise --timeout" in done.out
    assert done.lines[-2:] == ["Stopped, with 196 not run.", "0 passed, 4 failed"]


def test_we_agree_with_ourselves_in_every_language(tmp_path, capsys):
    main = "class Main { main() : Int { 1 + true }; };"
    write(tmp_path, {"a.loops": "return 1;", "a.mini": "debug(x)", "a.jset": "(", "a.cl": main})
    done = loops_test(capsys, tmp_path, "--against", python(*LOOPS), "--timeout", 60)
    assert (done.status, done.out) == (0, "4 passed, 0 failed\n")


def test_a_faulty_command_is_shown_as_in_the_manual_and_its_program_is_kept(
    tmp_path, capsys, monkeypatch
):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {"a.loops": "{ n = 0; } return n;", "kept/difference-1.loops": "mine"})
    command = python("-m", "tests.testing.against.variants", "blocks leak")
    done = loops_test(capsys, "a.loops", "--against", command, "--keep", "kept", "--timeout", 60)
    assert (done.status, done.lines[-1]) == (1, "0 passed, 1 failed")
    assert "\n".join(done.lines[4:10]) in (ROOT / "docs/interpreters.md").read_text("utf-8")
    assert (tmp_path / "kept/difference-1.loops").read_text() == "mine"
    assert (tmp_path / "kept/difference-2.loops").read_text() == "{\n    x = 0;\n}\nreturn x;\n"


@pytest.mark.skipif(sys.platform == "win32", reason="scripts start by their `#!` line")
@pytest.mark.parametrize(
    ("command", "script", "mode", "said"),
    [
        ("mine.sh", "#!/bin/sh\n", 0o755, "write `./mine.sh`"),
        ("./mine.sh", "#!/bin/sh\r\n", 0o755, "ends in CRLF"),
        ("./mine.sh", "#!/usr/bin/env sh\r\n", 0o755, "ends in CRLF"),
        ("./mine.sh", "#!/absent/sh\n", 0o755, "`#!/absent/sh`, does not exist"),
        ("./mine.sh", "#!/bin/sh\n", 0o644, "chmod +x"),
        ("./mine.sh", "echo 1\n", 0o755, "name the program that runs it"),
    ],
)
def test_a_script_that_cannot_be_started_gets_advice(
    command, script, mode, said, tmp_path, capsys, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {"mine.sh": script})
    (tmp_path / "mine.sh").chmod(mode)
    done = loops_test(capsys, "--random", 1, "--against", command, "--timeout", 60)
    assert (done.status, done.out) == (2, "") and said in done.err


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A folder of Cool programs in both forms, and a right interpreter of `.cl-type`."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.chdir(tmp_path)
    echo, void = in_main("out_int(in_int())"), in_main("m.copy()", "m : Main;")
    write(tmp_path, {"a.cl": echo, "a.cl-input": "42\n", "a.cl-type": emit_type(echo)})
    write(tmp_path, {"b.cl": void, "c.cl": in_main("abort()"), "d.cl": in_main("1 + true")})
    return python("-m", "tests.testing.against.variants", "own words")


def test_an_interpreter_of_cl_type_needs_no_wrapper(course, capsys):
    done = loops_test(capsys, ".", "--against", course + " {type}", "--timeout", 60)
    skipped = "Skipped 1 program: {type} needs a Cool program that type-checks."
    assert (done.status, done.lines) == (0, [skipped, "3 passed, 0 failed"])


def test_it_is_pointed_to_type(course, capsys):
    done = loops_test(capsys, "a.cl", "--against", course, "--timeout", 60)
    assert done.status == 1 and "reads `.cl-type` files, so add {type}" in done.out


def test_input_reaches_both_runs_and_is_kept(course, capsys, tmp_path):
    command = python("-S", "-c", "print(0)", "{type}")
    write(tmp_path, {"a.cl": in_main("{ 1 + 2; out_int(in_int()); }")})
    done = loops_test(capsys, "a.cl", "--against", command, "--keep", "kept", "--timeout", 60)
    assert done.status == 1 and "is `0`, expected `42`" in done.out
    assert "+" not in (tmp_path / "kept/difference-1.cl").read_text()
    assert (tmp_path / "kept/difference-1.cl-input").read_text() == "42\n"


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("--random", 1), "Add --lang cool"),
        (("--random", 1, "--lang", "cool", "--part", 1), "--part is for Loops"),
        (("d.cl",), "no program to test"),
    ],
)
def test_options_that_do_not_fit_type_are_refused(course, capsys, arguments, said):
    done = loops_test(capsys, *arguments, "--against", course + " {type}")
    assert (done.status, done.out) == (2, "") and said in done.err
