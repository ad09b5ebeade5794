"""Programs whose output was recorded from the reference interpreter."""

import tomllib
from pathlib import Path

import pytest

from loops_repl.languages.cool.syntax.lexer import decode
from tests.languages.cool.support import emit_type, in_main, run_file
from tests.support import loops

FOLDER = Path(__file__).parent / "reference"
CASES = tomllib.loads((FOLDER / "cool.toml").read_text(encoding="utf-8"))["case"]
FILES = [case for case in CASES if "typed" not in case]
RUNNING = [case for case in FILES if "stdout" in case]


def text_and_name(case):
    if "file" in case:
        return decode((FOLDER / case["file"]).read_bytes()), case["file"]
    return decode(case["source"].encode(case.get("encoding", "utf-8"))), "test.cl"


def as_bytes(text):
    return text.encode("utf-8", "surrogateescape")


@pytest.mark.parametrize("case", FILES, ids=lambda case: case["name"])
def test_case(case):
    text, name = text_and_name(case)
    output, error = run_file(text, case.get("stdin", ""), name)
    assert bool(error) == bool(case.get("status"))
    if "stdout" in case:
        assert as_bytes(output) == as_bytes(case["stdout"])
    else:
        assert output.startswith(case["stdout_starts"]) and output.count("\n") == 1


@pytest.mark.parametrize("case", RUNNING, ids=lambda case: case["name"])
def test_case_through_the_typed_format(case):
    output, _ = run_file(emit_type(*text_and_name(case)), case.get("stdin", ""), "test.cl-type")
    assert as_bytes(output) == as_bytes(case["stdout"])


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*/*.cl-type")), ids=lambda path: path.stem)
def test_typed_file_is_written_again_unchanged(path):
    assert as_bytes(emit_type(decode(path.read_bytes()), path.name)) == path.read_bytes()


def test_bytes_pass_through_the_real_command(tmp_path):
    body = 'out_string("\xff\r\xe9".concat(in_string())).out_int(1 / 0)'
    (tmp_path / "a.cl").write_bytes(b"\xef\xbb\xbf" + in_main(f"{{ {body}; }}").encode("latin-1"))
    (tmp_path / "b.cl").write_bytes(in_main(body.replace("1 / 0", "1")).encode("latin-1"))
    (tmp_path / "b.cl-type").write_bytes(as_bytes(loops("--emit-type", tmp_path / "b.cl").stdout))

    failed = loops(tmp_path / "a.cl")
    assert (failed.stdout, failed.returncode) == ("ERROR: 1: Exception: division by zero\n", 1)
    assert "EvalError: Division by zero" in failed.stderr
    for name in ("b.cl", "b.cl-type"):
        assert as_bytes(loops(tmp_path / name, stdin=b"\x80\r\n").stdout) == b"\xff\r\xe9\x80\r1"
