"""The one renderer of errors: a headline, the line with carets under the fault, then advice."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from loops_repl.core.source import Span
from loops_repl.core.text import paint, printable, width

if TYPE_CHECKING:
    from loops_repl.core.diagnostics import Diagnostic

_LONGEST_SENTENCE = 500
_RED, _YELLOW, _BOLD, _CYAN = "1;31", "1;33", "1", "36"


def render(
    diagnostic: "Diagnostic",
    colour: bool = False,
    columns: int = 110,
    spell: Callable[[str], str] = str,
) -> str:
    """The error as lines of text, without a final newline.

    Excerpts are cut to fit `columns`. `spell` rewrites characters that the reader cannot be shown.
    """

    def excerpt(span: Span, style: str) -> list[str]:
        number = f"  {span.line}"
        room = max(columns - len(number) - len(" | ……"), 20)
        before, fault, after = map(spell, _cut_around(span, room))
        code, margin, carets = (
            before + fault + after,
            " " * width(before),
            "^" * (width(fault) or 1),
        )
        gutter = paint(" " * len(number) + " |", _CYAN, colour)
        return [
            f"{paint(number + ' |', _CYAN, colour)} {code}".rstrip(),
            f"{gutter} {margin}{paint(carets, style, colour)}",
        ]

    accent = _YELLOW if diagnostic.kind in ("Warning", "Interrupted") else _RED
    place, message = _sentence(diagnostic.span.place), _sentence(diagnostic.message)
    lines = [f"{place}: {paint(diagnostic.kind, accent, colour)}: {paint(message, _BOLD, colour)}"]
    lines += excerpt(diagnostic.span, accent)
    lines += [f"  {_sentence(line)}" for line in diagnostic.advice.split("\n") if line]
    quoted: set[Span] = set()
    for note in diagnostic.notes:
        if note.span is None:
            lines.append(f"  {_sentence(note.message)}")
        else:
            lines.append(f"  {_sentence(note.message)} at {_sentence(note.span.place)}")
            if note.span not in quoted:
                lines += excerpt(note.span, _CYAN)
                quoted.add(note.span)
    return spell("\n".join(lines))


def _sentence(text: str) -> str:
    if len(text) > _LONGEST_SENTENCE:
        text = f"{text[: _LONGEST_SENTENCE - 100]}…{text[-100:]}"
    return printable(text, keep="")


def _cut_around(span: Span, room: int) -> tuple[str, str, str]:
    """What is shown of the span's first line: before the span, in it, and after it."""
    number, column = span.source.locate(span.start)
    line = span.source.line(number).removesuffix("\r")
    start = min(column - 1, len(line))
    end = min(start + span.end - span.start, len(line))
    left = 0
    if len(line) > room:
        left = max(0, min(start - room // 3, len(line) - room))
    right = left + room
    before = ("…" if left else "") + _cells(line[left:start])
    fault = _cells(line[start : min(end, right)])
    after = _cells(line[end:right]) + ("…" if right < len(line) else "")
    return before, fault, after


def _cells(code: str) -> str:
    return printable(code.replace("\t", "    "), keep="")
