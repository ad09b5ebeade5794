"""Compares outputs, ignoring white space at the end of each line and of the whole text."""

import re
from itertools import takewhile, zip_longest
from operator import eq

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.text import code_of, printable, shorten

BLANKS = " \t\r\n\f\v"
_MOST_SHOWN = 60  # characters of a line


def lines_of(output: str) -> list[str]:
    output = output.rstrip(BLANKS)
    return [line.rstrip(BLANKS) for line in output.split("\n")] if output else []


def difference(found: str, expected: str) -> str:
    """Describes the first line that differs. Returns "" if the outputs match."""
    for number, (line, wanted) in enumerate(zip_longest(lines_of(found), lines_of(expected)), 1):
        if line is None:
            return f"line {number} is missing, expected {_quoted(wanted)}"
        if wanted is None:
            return f"line {number} is {_quoted(line)}, expected no more output"
        if line != wanted:
            return f"line {number} is {_quoted(line, wanted)}, expected {_quoted(wanted, line)}"
    return ""


def begins_with(found: str, expected: str) -> bool:
    """Whether `found` starts with `expected`, ignoring white space at the ends of lines."""
    *whole, last = expected.split("\n")
    lines = found.split("\n", len(whole)) + [""] * len(whole)
    rest = lines[len(whole)]
    return lines_of("\n".join(lines[: len(whole)])) == lines_of("\n".join(whole)) and (
        rest.startswith(last) or lines_of(rest)[:1] == lines_of(last)
    )


def error_summary(error: Diagnostic) -> str:
    """An error on one line."""
    if error.kind != "AssertionError":
        return str(error).partition("\n")[0]
    verdict = error.message.removeprefix("This ")
    return "; ".join([f"`{shorten(error.span.text)}` {verdict}", *error.advice.splitlines()])


def with_spaces_shown(text: str) -> str:
    """The printable text, with a code for each unusual space, such as `<U+00A0>`."""
    return re.sub(r"[^\S \t\n]", lambda space: code_of(space[0]), printable(text))


def _quoted(line: str, other: str = "") -> str:
    """The line in backquotes. A long line is cut to the part where it first differs from `other`.

    The character there is shown as a code unless it is plain ASCII, as it may look like another.
    """
    if not line:
        return "empty"
    at = len(list(takewhile(bool, map(eq, line, other))))
    start = 0 if at < _MOST_SHOWN else at - _MOST_SHOWN // 2
    end = start + _MOST_SHOWN
    first = line[at : at + 1]
    if first == "\t" or (other and not first.isascii()):
        first = code_of(first)
    cut = "…" * (start > 0) + line[start:at] + first + line[at + 1 : end] + "…" * (len(line) > end)
    return f"`{with_spaces_shown(cut)}`"
