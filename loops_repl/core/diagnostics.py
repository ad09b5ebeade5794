"""Errors as data. Every phase raises these, and `rendering` alone draws them."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from loops_repl.core.rendering import render
from loops_repl.core.source import Span

# The last two are not faults of the program: a Ctrl-C, and a bug of ours.
Kind = Literal[
    "SyntaxError",
    "EvalError",
    "TypeError",
    "Warning",
    "AssertionError",
    "LimitError",
    "Interrupted",
    "InternalError",
]


class Note(NamedTuple):
    """A second place that explains an error: where a `{` opened, or a call that led here."""

    message: str
    span: Span | None = None


class Diagnostic(NamedTuple):
    kind: Kind
    message: str
    span: Span
    advice: str = ""
    notes: tuple[Note, ...] = ()
    # What the language's definition prints on standard output when a file ends this way.
    file_output: str = ""
    free_wording: str = ""  # the end of that, if the definition leaves it to each implementation

    @property
    def where(self) -> str:
        return self.span.source.name

    @property
    def line(self) -> int:
        return self.span.line

    @property
    def column(self) -> int:
        return self.span.source.locate(self.span.start)[1]

    def __str__(self) -> str:
        return render(self)


class LanguageError(Exception):
    """A mistake in the user's program, as opposed to a bug of ours.

    A checker gives all its `findings` to report; the `diagnostic` is then the first grave one.
    """

    def __init__(self, diagnostic: Diagnostic, findings: Sequence[Diagnostic] = ()) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic
        self.findings = findings or (diagnostic,)


class IncompleteInput(LanguageError):
    """A syntax error that more text could mend. The next line is indented `depth` levels."""

    def __init__(self, diagnostic: Diagnostic, depth: int = 0) -> None:
        super().__init__(diagnostic)
        self.depth = depth


def error(
    kind: Kind, message: str, span: Span, advice: str = "", notes: tuple[Note, ...] = ()
) -> LanguageError:
    """The exception to raise for one diagnostic."""
    return LanguageError(Diagnostic(kind, message, span, advice, notes))


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a slip for."""
    from difflib import get_close_matches

    by_case = {other.lower(): other for other in candidates if other != name and len(other) < 100}
    matches = get_close_matches(name.lower(), by_case, n=1, cutoff=0.7)
    return by_case[matches[0]] if matches else None


def did_you_mean(name: str, candidates: Iterable[str]) -> str:
    """Advice naming the nearest candidate, or "" if none is near."""
    near = nearest(name, candidates)
    return f"Did you mean `{near}`?" if near else ""
