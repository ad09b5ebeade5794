"""Errors and warnings as data, and their text.

Every phase reports a problem as a `Diagnostic`, and only `render` turns one into text.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from loops_repl.core.edits import Edit, Fix, name_in, rewrite
from loops_repl.core.excerpts import CYAN, excerpt
from loops_repl.core.source import Span
from loops_repl.core.text import paint, printable

_LONGEST_SENTENCE = 500
_LEAST_SIMILARITY = 0.7  # of a name to its misspelling, as difflib measures it
_RED, _YELLOW, _BOLD = "1;31", "1;33", "1"

# "Interrupted" is a Ctrl-C and "InternalError" is a bug in Loops. Neither is the program's fault.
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


class Proposal(NamedTuple):
    """A fix that has not been tried yet. Users see it only once `core.fixes` has checked it."""

    fix: Fix
    reason: str = ""  # the advice that goes before the fix's title
    repeats: tuple[Fix, ...] = ()  # for the same mistake, elsewhere in the source
    # Or a search for the repeats. It waits for the trial, so that it does not slow typing.
    find_repeats: Callable[[], tuple[Fix, ...]] = tuple
    is_guess: bool = False  # at a missing token, so any error left on its line counts against it

    def with_repeats(self) -> "Proposal":
        return self._replace(repeats=self.repeats or self.find_repeats(), find_repeats=tuple)

    @property
    def all_edits(self) -> tuple[Edit, ...]:
        return tuple(sorted(edit for fix in (self.fix, *self.repeats) for edit in fix.edits))


class Diagnostic(NamedTuple):
    kind: Kind
    message: str
    span: Span
    advice: str = ""
    notes: tuple[Note, ...] = ()
    # What the language's definition says to print on standard output when a file ends in this
    # error, such as Cool's `ERROR: 3: Parser: ...` line.
    file_output: str = ""
    # Changes that were tried, and correct the mistake. The advice includes their titles.
    fixes: tuple[Fix, ...] = ()
    proposals: tuple[Proposal, ...] = ()
    # A "slip" is a warning about code that runs, but probably not as its author meant.
    cause: Literal["unknown name", "unknown command", "slip", ""] = ""

    def proposing(self, *fixes: Fix | None, otherwise: str = "") -> "Diagnostic":
        """The diagnostic with these fixes to try.

        The titles of the fixes that pass will follow the advice. If none passes, `otherwise` does.
        """
        proposals = tuple(Proposal(fix, self.advice) for fix in fixes if fix)
        return self._replace(advice=sentences(self.advice, otherwise), proposals=proposals)

    def guessing(self, fix: Fix | None, otherwise: str = "") -> "Diagnostic":
        """The diagnostic with a guess at a missing token, which is mentioned only if it passes."""
        proposals = (Proposal(fix, is_guess=True),) if fix else ()
        return self._replace(advice=sentences(self.advice, otherwise), proposals=proposals)

    def respelling(self, name: str, candidates: Iterable[str], reason: str = "") -> "Diagnostic":
        """The diagnostic, proposing first to replace the underlined `name` with a similar one."""
        near = nearest(name, candidates)
        if near is None:
            return self
        if place := name_in(self.span, name):
            proposal = Proposal(rewrite(place, near, "Did you mean `{}`?"), reason)
            return self._replace(proposals=(proposal, *self.proposals))
        # A tree that was made in Python has no text to edit.
        return self if self.span.text else self._replace(advice=f"Did you mean `{near}`?")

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
    """A mistake in the user's program, as opposed to a bug in Loops.

    A checker passes all its errors and warnings as `findings`. The `diagnostic` is then the first
    finding that is not a warning.
    """

    def __init__(self, diagnostic: Diagnostic, findings: Sequence[Diagnostic] = ()) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic
        self.findings = findings or (diagnostic,)

    def proposing(self, *fixes: Fix | None, otherwise: str = "") -> "LanguageError":
        return LanguageError(self.diagnostic.proposing(*fixes, otherwise=otherwise))

    def respelling(self, name: str, candidates: Iterable[str]) -> "LanguageError":
        return LanguageError(self.diagnostic.respelling(name, candidates))

    def of_unknown_name(self) -> "LanguageError":
        return LanguageError(self.diagnostic._replace(cause="unknown name"))


class IncompleteInput(LanguageError):
    """A syntax error that more text could correct. `depth` is the next line's indentation level."""

    def __init__(self, diagnostic: Diagnostic, depth: int = 0) -> None:
        super().__init__(diagnostic)
        self.depth = depth


def error(
    kind: Kind, message: str, span: Span, advice: str = "", notes: tuple[Note, ...] = ()
) -> LanguageError:
    """The exception to raise for one diagnostic."""
    return LanguageError(Diagnostic(kind, message, span, advice, notes))


def render(
    diagnostic: Diagnostic,
    colour: bool = False,
    columns: int = 110,
    spell: Callable[[str], str] = str,
) -> str:
    """The report: a headline, the line of code with carets, then the advice and the notes.

    The text has no final newline. Lines of code are cut to fit `columns`. `spell` replaces the
    characters that the terminal cannot show.
    """

    accent = _YELLOW if diagnostic.kind in ("Warning", "Interrupted") else _RED
    place, message = _sentence(diagnostic.span.place), _sentence(diagnostic.message)
    lines = [f"{place}: {paint(diagnostic.kind, accent, colour)}: {paint(message, _BOLD, colour)}"]
    lines += excerpt(diagnostic.span, accent, colour, columns, spell)
    lines += [f"  {_sentence(line)}" for line in diagnostic.advice.split("\n") if line]
    quoted: set[Span] = set()
    for note in diagnostic.notes:
        if note.span is None:
            lines.append(f"  {_sentence(note.message)}")
        else:
            lines.append(f"  {_sentence(note.message)} at {_sentence(note.span.place)}")
            if note.span not in quoted:
                lines += excerpt(note.span, CYAN, colour, columns, spell)
                quoted.add(note.span)
    return spell("\n".join(lines))


def _sentence(text: str) -> str:
    """The text on one printable line, with its middle left out if it is very long."""
    if len(text) > _LONGEST_SENTENCE:
        text = f"{text[: _LONGEST_SENTENCE - 100]}…{text[-100:]}"
    return printable(text, keep="")


def sentences(*parts: str) -> str:
    """Joins pieces of advice. A piece that ends in code has no full stop, so it ends its line."""
    text = ""
    for part in filter(None, parts):
        text += ("" if text[-1:] in ("", "\n") else "\n" if text[-1] in "`:" else " ") + part
    return text


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a misspelling of."""
    return _nearest(name, tuple(candidates))


@lru_cache(maxsize=16)  # a misspelling is often repeated, and each trial of a fix meets it again
def _nearest(name: str, candidates: tuple[str, ...]) -> str | None:
    from difflib import SequenceMatcher

    by_case = {other.lower(): other for other in candidates if other != name and len(other) < 100}
    name = name.lower()
    without_name = dict.fromkeys(map(ord, name))

    def bound(other: str) -> float:
        """The most that the similarity can be, since only letters of `name` can match."""
        shared = min(len(name), len(other) - len(other.translate(without_name)))
        return 2 * shared / (len(name) + len(other) or 1)

    matcher, best = SequenceMatcher(b=name), (_LEAST_SIMILARITY, "")
    for most, other in sorted(((bound(other), other) for other in by_case), reverse=True):
        if (most, other) < best:
            break
        if _differ_in_number(name, other):
            continue
        matcher.set_seq1(other)
        if (matcher.quick_ratio(), other) > best:
            best = max(best, (matcher.ratio(), other))
    return by_case[best[1]] if best[1] else None


def _differ_in_number(a: str, b: str) -> bool:
    """Whether the names are like `row1` and `row2`, which are two names and no misspelling."""
    stem = a.rstrip("0123456789")
    return a != b and stem not in (a, b) and stem == b.rstrip("0123456789")


def did_you_mean(name: str, candidates: Iterable[str]) -> str:
    """Advice naming the nearest candidate, or "" if none is near.

    This is for a choice from a list, such as a help topic. For a name in code, use `respelling`.
    """
    near = nearest(name, candidates)
    return f"Did you mean `{near}`?" if near else ""
