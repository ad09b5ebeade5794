"""Applies the edits of docs/extending-loops.md to a copy of the source, and uses that copy."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.manual.pages import blocks
from tests.support import ROOT

EDITS = [block for block in blocks(ROOT / "docs/extending-loops.md") if block.kind == "diff"]
FOR_DIVISION, UP_TO_THE_GRAMMAR_OF_FOR = 4, 7  # counts of edits


def extended(folder, edits):
    """Returns a function that runs Python on an edited copy of the source."""
    shutil.copytree(ROOT / "loops_repl", folder / "loops_repl", dirs_exist_ok=True)
    for edit in edits:
        path = folder / "loops_repl/languages/loops" / edit.option
        for hunk in edit.text.split("@@\n"):
            old, new = (
                "".join(line[1:] for line in hunk.splitlines(True) if line[0] != other)
                for other in "+-"
            )
            text = path.read_text("utf-8")
            assert text.count(f"\n{old}") == 1, f"{edit.option} does not have exactly one\n{old}"
            path.write_text(text.replace(f"\n{old}", f"\n{new}"), "utf-8")

    def python(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments],
            cwd=folder,
            env={**os.environ, "PYTHONPATH": str(folder)},
            capture_output=True,
            encoding="utf-8",
        )
        return done.stdout + done.stderr

    return python


def results(python, *inputs):
    """The output, value and error's message of each input, in one session."""
    script = """import sys; from loops_repl import Session
for output, value, error in map(Session().run, sys.argv[1:]):
    print(repr((output, value, error and error.message)))"""
    return [eval(line) for line in python("-c", script, *inputs).splitlines()]


def test_division_needs_four_files_and_is_right_everywhere(tmp_path):
    assert len({edit.option for edit in EDITS[:FOR_DIVISION]}) == 4
    python = extended(tmp_path, EDITS[:FOR_DIVISION])
    n = 300
    long_loop, by_zero, by_true, checked, traced, derived = results(
        python,
        f"""s = 0; i = 1; while i <= {n} do {{
            j = 0; while j <= 300 do j = j + 1; s = s + {2**62} / i * j; i = i + 1; }} s""",
        "1 + 6 / (i - i)",
        "6 / true",
        "%check print (6 / 3) and true;",
        "%trace k = 7 / 2;",
        "%derive 7 / 2",
    )
    assert long_loop == ("", sum(2**62 // i * 301 for i in range(1, n + 1)), None)
    assert by_zero[2] == "Division by zero"
    assert by_true[2] == "`/` needs an Integer, but `true` is a Boolean"
    assert checked[2] == "`and` needs a Boolean, but `6 / 3` is an Integer"
    assert re.search(r"k = 7 / 2; +\*3\n", traced[0])
    assert re.match(r"σ₀ ⊢ 7 / 2 ⇓ 3 \.+ \(/\)\n", derived[0])


def test_generated_programs_find_an_interpreter_that_lacks_division(tmp_path):
    python = extended(tmp_path, EDITS[:FOR_DIVISION])
    without = f'"{sys.executable}" -I -m loops_repl'  # `-I` ignores the copy
    report = python(
        "-m", "loops_repl.testing", "--against", without, "--random", "8", "--seed", "58669"
    )
    assert re.search(r"\| \w+ =? ?\w+ / \w+;", report), report


def test_for_keeps_to_its_scope_and_is_checked(tmp_path):
    python = extended(tmp_path, EDITS)
    counted, leaked, in_hot_loop, checked, derived = results(
        python,
        "for (i = 1; i <= 3; i = i + 1) print i;",
        "{ for (k = 1; k <= 3; k = k + 1) last = k; } last",
        "n = 0; while n <= 999 do { { for (i = 0; i <= 1; i = i + 1) n = 0; } n = n + 1; } n + i",
        "%check for (k = 1; k; k = k + 1) print k;",
        "%derive for (k = 1; k <= 2; k = k + 1) print k;",
    )
    assert re.search(r'⇓ σ₃, prints "12" .*For\n', derived[0])
    assert counted == ("123", None, None)
    assert leaked[2] == "Unbound Variable `last`"
    assert in_hot_loop == ("", 1004, None)
    assert checked[2] == "`for` needs a Boolean, but `k` is an Integer"


@pytest.mark.sweep
def test_mypy_names_exactly_the_files_that_the_page_goes_on_to_edit(tmp_path):
    pytest.importorskip("mypy")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)

    def faulty_files(edits):
        folders = "loops_repl/languages/loops", "loops_repl/testing"
        report = extended(tmp_path, edits)("-m", "mypy", *folders).replace("\\", "/")
        assert re.search(r"(?m)^(Found|Success)", report), report
        found = re.findall(r"(?m)^(\S+):\d+: error", report)
        return {path.removeprefix("loops_repl/languages/loops/") for path in found}

    assert faulty_files(EDITS[: FOR_DIVISION - 1]) == {"run/evaluator.py"}
    assert faulty_files(EDITS[:UP_TO_THE_GRAMMAR_OF_FOR]) == {
        edit.option for edit in EDITS[UP_TO_THE_GRAMMAR_OF_FOR:]
    }
    assert faulty_files(EDITS) == set()
