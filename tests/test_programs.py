"""Runs each file under programs/ and holds it to the expectations in its own comments.

`expect: TEXT` is the next line of standard output. `expect error: TEXT` says that the run fails
on this line, with TEXT in the first line of the error.
"""

import re
from pathlib import Path

import pytest

from loops_repl import languages
from loops_repl.cli import main

FOLDER = Path(__file__).parent / "programs"
PROGRAMS = sorted(path for path in FOLDER.rglob("*") if languages.of_file(path.name))


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: str(path.relative_to(FOLDER)))
def test_program(path, capsys):
    text = path.read_text(encoding="utf-8")
    output = re.findall(r"expect: ?(.*)", text)
    error = re.search(r"expect error: (.*)", text)
    assert output or error, "the program expects nothing"

    status = main([str(path)])

    printed = capsys.readouterr()
    assert [line.rstrip() for line in printed.out.splitlines()] == output
    assert status == (1 if error else 0), printed.err
    if error:
        headline = printed.err.splitlines()[0]
        line = text.count("\n", 0, error.start()) + 1
        assert headline.startswith(f"{path}:{line}:")
        assert error[1] in headline
