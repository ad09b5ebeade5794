import signal
import subprocess
import sys

import pytest

from tests.testing.support import LOOPS_TEST, loops_test, write


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("", "either programs"),
        ("a.loops --random 1 --against x", "either programs"),
        ("--random 5", "--random needs --against"),
        ("--random 0 --against x", "positive whole number"),
        ("--random 1 --against x --part 5", "invalid choice"),
        ("a.loops --against x --seed 0", "--seed needs --random"),
        ("a.loops --keep d", "--keep needs --against"),
        ("c.toml", "needs --submission"),
        ("--submission a", "one file of cases"),
        ("c.toml --against x --keep d", "does not go with a rubric"),
        ("a.loops --against x --build y", "--build needs a rubric"),
        ("a.loops --write-rubric r", "alone"),
        ("c.toml --submission a b --gradescope r", "one submission"),
        ("c.toml --submission a --class b", "not both"),
        ("c.toml --class a --gradescope r", "--gradescope needs --submission"),
        ("a.loops --csv m", "--csv needs --submission or --class"),
        ("c.toml --class a --jobs 0", "positive whole number"),
        ("absent.toml --submission a", "There is no file `absent.toml`"),
    ],
)
def test_arguments_that_make_no_sense_are_refused(capsys, line, said):
    done = loops_test(capsys, *line.split())
    assert (done.status, done.out) == (2, "") and said in done.err


ENDLESS = {
    "a.loops": "print 1; // expect: 1",
    "b.loops": "print 1; // expect: 2",
    "c.loops": "while true do x = 1; // expect: 3",
}


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_gives_the_results_so_far(tmp_path):
    import pexpect

    write(tmp_path, ENDLESS)
    words = [*LOOPS_TEST[1:], ".", "--timeout", "600"]
    child = pexpect.spawn(LOOPS_TEST[0], words, cwd=tmp_path, encoding="utf-8", timeout=60)
    child.expect_exact("2 of 3 run, 1 failed")
    child.sendintr()
    child.expect_exact("Interrupted, with 1 not run.\r\n1 passed, 1 failed\r\n")
    child.expect(pexpect.EOF)
    assert child.wait() == 130


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_a_pipe_gets_no_progress_and_termination_is_an_interrupt(tmp_path):
    write(tmp_path, ENDLESS)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*LOOPS_TEST, tmp_path, "--timeout", "600"], **pipes) as child:
        assert child.stdout.readline().startswith("FAIL")
        child.send_signal(signal.SIGTERM)
        out, err = child.communicate(timeout=60)
    assert (out.splitlines()[-1], err, child.returncode) == ("1 passed, 1 failed", "", 130)
