import pytest

from tests.testing.support import loops_test, write

COOL = "class Main inherits IO {{ main() : Object {{ {} }}; }}; "
PASSING = {
    "lines.loops": "print_space 1; print_endline 2; // expect: 1 2\nreturn 3; // expect: 3",
    "blank.jset": 'print(""); // expect:\nprint("a"); // expect: a  ',
    "string.jset": 'x = "// expect: no"; print(1); // expect: 1',
    "error.mini": "debug(1); // expect: IntValue -> 1\ndebug(x) // expect error: Undeclared",
    "utf16.loops": "print 1; // expect: 1\r\n".encode("utf-16"),
    "block.cl": COOL.format('out_string("é\\n2")') + "(* (* *)\n expect: é\n expect: 2 *)",
    "deep/error.cl": COOL.format("1 / 0") + "-- expect error: Division",
}
FAILING = {
    "print 1; // expect: 2": "line 1 is `1`, expected `2`",
    "print_endline 1; print 2; // expect: 1": "line 2 is `2`, expected no more output",
    "print 1; // expect: 1\n// expect: 2": "line 2 is missing, expected `2`",
    "print 1; print x; // expect: 1": ":1:16: EvalError: Unbound Variable `x`",
    "x = 1; // expect error: Unbound": "expected the error `Unbound` on line 1, but got no error",
    "print x;\n// expect error: Unbound": "on line 2, but got",
    "print x; // expect error: .loops": "expected the error `.loops`",
    "print 1; print x; // expect error: Unbound": "expected no more output",
    "print x; // expect error: Unbound\n// expect error: Unbound": "line 2 expects a second",
    "print 1; // expect: \x1b[2J": "expected `<U+001B>[2J`",
    "%PDF-1.4": "is a binary file",
}


def test_programs_that_meet_their_expectations_pass_in_every_language(tmp_path, capsys):
    write(tmp_path, PASSING | {"notes.txt": "// expect: 1", ".hidden/a.loops": "// expect: 1"})
    done = loops_test(capsys, tmp_path, "--timeout", 60)
    assert (done.status, done.out, done.err) == (0, f"{len(PASSING)} passed, 0 failed\n", "")


def test_each_failure_has_one_line_that_says_what_differed(tmp_path, capsys):
    write(tmp_path, {f"{number:02}.loops": text for number, text in enumerate(FAILING)})
    done = loops_test(capsys, tmp_path, "--timeout", 60)
    assert (done.status, done.lines[-1]) == (1, f"0 passed, {len(FAILING)} failed")
    for line, expected in zip(done.lines[:-1], FAILING.values(), strict=True):
        assert line.startswith(f"FAIL {tmp_path}") and expected in line


def test_a_program_that_expects_nothing_is_no_test(tmp_path, capsys):
    write(tmp_path, {"plain.loops": "print 1;"})
    done = loops_test(capsys, tmp_path)
    assert (done.status, done.out) == (2, "") and "no tests" in done.err
    write(tmp_path, {"test.loops": "print 1; // expect: 1"})
    assert loops_test(capsys, tmp_path).lines == [
        "Skipped 1 program with no `expect` comment.",
        "1 passed, 0 failed",
    ]


@pytest.mark.parametrize(("name", "said"), [("missing", "no file or folder"), (".", "no programs")])
def test_a_path_with_no_programs_is_refused(tmp_path, capsys, name, said):
    done = loops_test(capsys, tmp_path / name)
    assert done.status == 2 and said in done.err
