"""Errors in two forms at once: ours, which teaches, and the reference's `ERROR:` line."""

from typing import Literal

from loops_repl.core.diagnostics import Diagnostic, LanguageError, Note
from loops_repl.core.source import Source, Span
from loops_repl.core.text import printable, shorten

Phase = Literal["Lexer", "Parser", "Type-Check", "Exception"]


class TypedSource(Source):
    """A `.cl-type` file. Its spans point into that file, and each stands for a line of Cool."""

    def __init__(self, source: Source) -> None:
        super().__init__(source.name, source.text, source.role)
        self.cool_lines: dict[int, int] = {}  # by the start of a span


def line_of(span: Span) -> int:
    """The line that the reference gives to what begins here."""
    if isinstance(span.source, TypedSource):
        return span.source.cool_lines.get(span.start, 0)
    return span.line


def error_line(line: int, phase: Phase, message: str) -> str:
    return f"ERROR: {line}: {phase}: {message}\n"


def with_error_line(diagnostic: Diagnostic, line: int, phase: Phase) -> Diagnostic:
    """For the phases before the run, in which the wording is ours."""
    message = printable(shorten(diagnostic.message, 200), keep="")
    whole = error_line(line, phase, message)
    return diagnostic._replace(file_output=whole, free_wording=f" {message}\n")


def type_error(
    message: str,
    span: Span,
    advice: str = "",
    notes: tuple[Note, ...] = (),
    line: int | None = None,
) -> LanguageError:
    """`line` is the reference's, where that is not the line of what we underline."""
    diagnostic = Diagnostic("TypeError", message, span, advice, notes)
    line = line_of(span) if line is None else line
    return LanguageError(with_error_line(diagnostic, line, "Type-Check"))
