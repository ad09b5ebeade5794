"""Tests programs against the expectations written in their comments.

`expect: TEXT` gives the next line of output. `expect error: TEXT` says that the run fails on this
line, with TEXT in the error's kind and message.
"""

import re
from typing import NamedTuple

from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.source import Source, Span
from loops_repl.core.text import joined_bytes
from loops_repl.testing.cases import programs
from loops_repl.testing.cases.outputs import difference, error_summary
from loops_repl.testing.cases.runs import Run

_EXPECTATION = re.compile(r"\bexpect( error)?: ?(.*)")


class Expectations(NamedTuple):
    output: list[Span]
    errors: list[Span]


def expectations_in(source: Source) -> Expectations:
    expected = Expectations([], [])
    for comment in programs.comments(source, programs.language_of(source.name)):
        for found in _EXPECTATION.finditer(source.text, comment.start, comment.end):
            (expected.errors if found[1] else expected.output).append(Span(source, *found.span(2)))
    return expected


class ExpectedRun(Run):
    """The run that a program's comments describe, where ours is different."""


def right_run(source: Source, ours: Run) -> Run:
    """The run that another interpreter must match. The comments win over our own run."""
    expected = expectations_in(source)
    if not (any(expected) and failure_of(ours, expected)):
        return ours
    lines = [span.text.rstrip() for span in expected.output]
    if expected.errors:
        span = expected.errors[0]
        return ExpectedRun("\n".join(lines), error=Diagnostic("AssertionError", span.text, span))
    is_loops = programs.language_of(source.name) == "loops"
    value = lines.pop() if is_loops and re.search(r"\breturn\b", source.text) else ""
    return ExpectedRun("\n".join(lines), value)


def without_expectations(source: Source) -> str:
    """The text without the line comments that hold expectations."""
    language, text = programs.language_of(source.name), source.text
    opener = languages.vocabulary(language).line_comment
    for _, start, end in reversed(list(programs.comments(source, language))):
        if text.endswith(opener, 0, start) and _EXPECTATION.search(text, start, end):
            text = text[: start - len(opener)].rstrip(" \t") + text[end:]
    return text


def failure_of(run: Run, expected: Expectations) -> str:
    """How the run differs from the expectations, or "" if it meets them."""
    error = run.error
    if len(expected.errors) > 1:
        return f"line {expected.errors[1].line} expects a second error, but the first ends the run"
    if expected.errors:
        line, text = expected.errors[0].line, expected.errors[0].text.strip()
        if not (error and error.line == line and text in f"{error.kind}: {error.message}"):
            found = error_summary(error) if error else "no error"
            return f"expected the error `{text}` on line {line}, but got {found}"
    elif error:
        return error_summary(error)
    output = joined_bytes("\n".join(span.text for span in expected.output))
    # Cool prints its runtime errors as output. If the error is expected, its line of output needs
    # no `expect:` comment of its own.
    if error and not difference(run.printed, output):
        return ""
    return difference(run.output, output)
