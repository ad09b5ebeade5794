"""Comparing outputs, without the white space that ends a line or the text."""

from itertools import zip_longest

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.text import printable, shorten

BLANKS = " \t\r\n\f\v"
_SHOWN = 60  # characters of a line


def lines_of(output: str) -> list[str]:
    output = output.rstrip(BLANKS)
    return [line.rstrip(BLANKS) for line in output.split("\n")] if output else []


def difference(found: str, expected: str) -> str:
    """The first line that differs, in words, or "" if none does."""
    for number, (line, wanted) in enumerate(zip_longest(lines_of(found), lines_of(expected)), 1):
        if line is None:
            return f"line {number} is missing, expected {_quoted(wanted)}"
        if wanted is None:
            return f"line {number} is {_quoted(line)}, expected no more output"
        if line != wanted:
            at = next(n for n, (a, b) in enumerate(zip_longest(line, wanted)) if a != b)
            return f"line {number} is {_quoted(line, at)}, expected {_quoted(wanted, at)}"
    return ""


def begins_with(found: str, expected: str) -> bool:
    """Whether the output is as expected, but for whatever may follow."""
    *whole, last = expected.split("\n")
    lines = found.split("\n", len(whole)) + [""] * len(whole)
    rest = lines[len(whole)]
    return lines_of("\n".join(lines[: len(whole)])) == lines_of("\n".join(whole)) and (
        rest.startswith(last) or lines_of(rest)[:1] == lines_of(last)
    )


def headline(error: Diagnostic) -> str:
    """An error on one line."""
    if error.kind != "AssertionError":
        return str(error).partition("\n")[0]
    verdict = error.message.removeprefix("This ")
    return "; ".join([f"`{shorten(error.span.text)}` {verdict}", *error.advice.splitlines()])


def _quoted(line: str, at: int = 0) -> str:
    """The line, cut around column `at`."""
    start = 0 if at < _SHOWN else at - _SHOWN // 2
    cut = "…" * (start > 0) + line[start : start + _SHOWN] + "…" * (len(line) > start + _SHOWN)
    return f"`{printable(cut, keep='')}`" if line else "empty"
