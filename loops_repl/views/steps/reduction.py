"""An expression worked out by substitution: `14 + i * i`, `14 + 4 * i`, `14 + 4 * 4`, `14 + 16`.

The run says which part it works on and what that comes to. Here the values are only written in
place of the parts, so nothing is evaluated a second time.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from loops_repl.core.run.hooks import Shown
from loops_repl.core.run.integers import abbreviate
from loops_repl.core.source import Span
from loops_repl.core.text import printable
from loops_repl.views.plain import cut_middle

# Past either of these an expression goes straight to its value. docs/views.md states them.
MAX_OPERATIONS = 60
MAX_CHARACTERS = 2_000
_LONGEST_WORD = 48
_SHORT_CIRCUIT = re.compile(r"[( ]*false[) ]*and ?")

# What a rewrite does to its part: works it out; works out an `and` without its right side;
# fails in it; or jumps over the operations that were not recorded.
Kind = Literal["next", "skip", "fail", "jump"]


class Rewrite(NamedTuple):
    """The part of a line that goes next, and the text that takes its place in the next line."""

    start: int
    end: int
    result: str
    kind: Kind = "next"
    skipped: tuple[int, int] | None = None  # the stretch that is never evaluated


class Stage(NamedTuple):
    """One line of the working, as a stepper shows it."""

    before: str
    part: str
    skipped: str
    after: str
    kind: Kind | Literal["value"]


class Working(NamedTuple):
    text: str  # the expression, on one line
    rewrites: tuple[Rewrite, ...]

    def stages(self) -> list[Stage]:
        text, lines = self.text, []
        for start, end, result, kind, skipped in self.rewrites:
            cut, rest = skipped or (end, end)
            lines.append(Stage(text[:start], text[start:cut], text[cut:rest], text[rest:], kind))
            text = text[:start] + result + text[end:]
        has_failed = lines[-1].kind == "fail"
        return lines if has_failed else [*lines, Stage("", text, "", "", "value")]


REMARKS = {
    "skip": "the right side is skipped",
    "fail": "the run stops here",
    "jump": "the rest is too long to show",
}


class _Word(NamedTuple):
    start: int  # in the source
    end: int
    text: str


class Reduction:
    """What a run tells of one expression."""

    def __init__(self, whole: Span) -> None:
        self._whole = whole
        self._entered = [whole]
        self._values: list[tuple[Span, str]] = []
        self._is_cut = False
        self._value: str | None = None

    def enter(self, span: Span) -> None:
        self._entered.append(span)

    def reduced(self, value: Shown) -> None:
        span = self._entered.pop()
        self._is_cut |= len(self._values) == MAX_OPERATIONS or not self._is_shown(span)
        if not self._is_cut:
            self._values.append((span, _text(value)))
        if not self._entered:
            self._value = _text(value)

    def working(self, language: str) -> Working | None:
        """None if the expression is a value as it stands, such as `-1`."""
        words = list(_words(self._whole, language))
        text = _line(words)
        rewrites = list(filter(None, (_substitute(words, *each) for each in self._values)))
        whole = len(_line(words))
        if self._value is None and not self._is_cut and self._is_shown(self._entered[-1]):
            part = _part(words, self._entered[-1])
            rewrites.append(Rewrite(*_columns(words, part), "", "fail"))
        elif self._value is None:
            rewrites.append(Rewrite(0, whole, "", "fail"))
        elif self._is_cut:
            rewrites.append(Rewrite(0, whole, self._value, "jump"))
        return Working(text, tuple(rewrites)) if rewrites else None

    def _is_shown(self, span: Span) -> bool:
        return span.end <= self._whole.start + MAX_CHARACTERS


@lru_cache(maxsize=256)
def _words(span: Span, language: str) -> tuple[_Word, ...]:
    """The tokens of an expression, with one space for each stretch of white space and comments."""
    from loops_repl.views.highlighting import lexer_class

    end = min(span.end, span.start + MAX_CHARACTERS)
    code = span.source.text[span.start : end]
    words: list[_Word] = []
    for index, kind, token in lexer_class(language)().get_tokens_unprocessed(code):
        text = " " if token.isspace() or "Comment" in tuple(kind) else printable(token)
        if text != " " or words[-1].text != " ":
            start = span.start + index
            words.append(_Word(start, start + len(token), cut_middle(text, _LONGEST_WORD)))
    return (*words, _Word(end, span.end, "…")) if end < span.end else tuple(words)


def _substitute(words: list[_Word], span: Span, value: str) -> Rewrite | None:
    """Puts the value in place of the span, and of any parentheses around it."""
    part = _part(words, span)
    if _line(words[part]) == value:  # `-3`, whether it was written so or came from `-x`
        return None
    inner_end = _columns(words, part)[1]
    tokens = [(n, word.text.strip()) for n, word in enumerate(words) if word.text != " "]
    before = [token for token in tokens if token[0] < part.start]
    after = [token for token in reversed(tokens) if token[0] >= part.stop]
    while before and after and (before[-1][1], after[-1][1]) == ("(", ")"):
        part = slice(before.pop()[0], after.pop()[0] + 1)
    start, end = _columns(words, part)
    line = _line(words)
    if value.startswith("-") and (before or after):
        value = f"({value})"
    else:  # `not(x)` must not become `nottrue`
        value = " " * line[:start][-1:].isalnum() + value + " " * line[end:][:1].isalnum()
    words[part] = [_Word(words[part.start].start, words[part.stop - 1].end, value)]
    if skip := _SHORT_CIRCUIT.match(line, start, end):
        return Rewrite(start, end, value, "skip", (skip.end(), inner_end))
    return Rewrite(start, end, value)


def _part(words: list[_Word], span: Span) -> slice:
    inside = [n for n, word in enumerate(words) if word.start < span.end and span.start < word.end]
    return slice(inside[0], inside[-1] + 1)


def _columns(words: list[_Word], part: slice) -> tuple[int, int]:
    return len(_line(words[: part.start])), len(_line(words[: part.stop]))


def _line(words: list[_Word]) -> str:
    return "".join(word.text for word in words)


def _text(value: Shown) -> str:
    return cut_middle(value if isinstance(value, str) else abbreviate(value), _LONGEST_WORD)
