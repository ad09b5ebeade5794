"""Edits that simplify portable Loops programs.

They tend to turn all programs that show one fault into nearly the same program, so that the fault
can be reported once.
"""

import re
from collections.abc import Iterator, Sequence
from types import UnionType
from typing import Any

from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.tree import children, walk
from loops_repl.languages.loops.syntax import tree as t
from loops_repl.languages.loops.values import in_full
from loops_repl.languages.loops.vocabulary import PRINTS
from loops_repl.testing.against import edits
from loops_repl.testing.against.edits import Edit, nodes, replaced, tree_of
from loops_repl.testing.against.generated.loops.layout import (
    COMMENT,
    TOKEN,
    gaps,
    join_tokens,
    tidy,
    tidy_gaps,
    tokens,
)
from loops_repl.testing.against.generated.loops.portability import dry_run
from loops_repl.testing.against.traits import PLAIN_NAMES, of_loops_token

_SHORT_BODY = 12  # tokens


def _tidy(source: Source) -> Iterator[str]:
    yield tidy(source.text)


def _show_expression(source: Source) -> Iterator[str]:
    """Replaces a statement by one that shows its expression: `x = a;` becomes `return a;`."""
    keywords = _output_keywords(source)
    for node in nodes(source)[1:]:
        if isinstance(node, t.Statement):
            own = tokens(node.span.text)[0]
            for expression in _children_of_type(node, t.Expression):
                for keyword in _listed_before(own, keywords):
                    yield replaced(node.span, f"{keyword} {expression.span.text};")


def _children_of_type(node: t.Statement, kind: UnionType) -> list[Any]:
    return [child for child in children(node) if isinstance(child, kind)]


def _end_by_showing(source: Source) -> Iterator[str]:
    """Replaces a statement and all after it by one that shows an expression from inside it."""
    keywords, size = _output_keywords(source), len(tokens(source.text))
    for statement in tree_of(source).statements:
        before = source.text[: statement.span.start]
        for inner in walk(statement):
            if isinstance(inner, t.Expression) and any(children(inner)):
                for keyword in keywords:
                    text = f"{before}{keyword} {inner.span.text};"
                    if len(tokens(text)) < size:
                        yield text


def _listed_before(word: str, words: Sequence[str]) -> Sequence[str]:
    """The words that may replace this one. Only earlier ones may, so that shrinking ends."""
    return words[: words.index(word)] if word in words else words


def _output_keywords(source: Source) -> list[str]:
    """The keywords for showing a value that the program has. Shrinking may use no other."""
    words = tokens(source.text)
    return [word for word in ("return", *PRINTS) if word in words]


def _unwrap(source: Source) -> Iterator[str]:
    """Removes a pair of brackets, or replaces an `if` or a `while` by its body.

    A short loop body is also tried twice in a row, in case the difference needs two iterations.
    """
    text, opened = source.text, []
    for node in nodes(source):
        if isinstance(node, t.Statement) and not isinstance(node, t.Block):
            for branch in _children_of_type(node, t.Statement):
                inner = t.body(branch)
                once = text[inner[0].span.start : inner[-1].span.end]
                yield replaced(node.span, once)
                if isinstance(node, t.While) and len(tokens(once)) <= _SHORT_BODY:
                    yield replaced(node.span, f"{once} {once}")
    for token in TOKEN.finditer(text):
        if token[1] in ("(", "{"):
            opened.append(token.start())
        elif token[1] in (")", "}"):
            start, end = opened.pop(), token.start()
            yield replaced(Span(source, start, end + 1), f" {text[start + 1 : end]} ")


def _substitute_values(source: Source) -> Iterator[str]:
    """Replaces an expression by the first value that it had: `2 + 3` becomes `5`."""
    values = dry_run(source).values
    for span in sorted(values, key=lambda span: span.start - span.end):
        value = values[span]
        if tokens(span.text) != tokens(constant := in_full(value)):
            yield replaced(span, f"({constant})" if value < 0 else constant)


def _lower_numbers(source: Source) -> Iterator[str]:
    """Makes a number smaller: first everywhere that it occurs, then in one place."""
    numbers = [Span(source, *token.span()) for token in TOKEN.finditer(source.text)]
    numbers = [span for span in numbers if span.text.isdigit()]
    for span in numbers:
        number = int(span.text)
        for smaller in (0, 1, 2, 10, 100, number // 1000, number // 10, number // 2):
            if smaller < number:
                yield _renamed(source.text, span.text, str(smaller))
                yield replaced(span, str(smaller))


def _substitute_constants(source: Source) -> Iterator[str]:
    """Replaces an expression by `0`, `1`, `true` or `false`, whatever its value was."""
    for node in nodes(source):
        if isinstance(node, t.Literal):
            if node.value is False:
                yield replaced(node.span, "true")
        elif isinstance(node, t.Expression):
            for constant in ("0", "1", "true", "false"):
                yield replaced(node.span, constant)


def _rename(source: Source) -> Iterator[str]:
    names = dict.fromkeys(word for word in tokens(source.text) if "name" in of_loops_token(word))
    for name in names:
        for plain in _listed_before(name, PLAIN_NAMES):
            yield _renamed(source.text, name, plain)
            if plain not in names:
                break


def _renamed(text: str, old: str, new: str) -> str:
    return TOKEN.sub(lambda token: new if token[1] == old else token[0], text)


def _tidy_gaps(source: Source) -> Iterator[str]:
    """Tidies one gap between tokens at a time, for a difference that depends on the layout."""
    words, present = tokens(source.text), gaps(source.text)
    wanted = tidy_gaps(words)
    for at, gap in enumerate(present):
        if gap != wanted[at]:
            simpler = [gap[:cut] + gap[cut + 1 :] for cut in range(len(gap))]
            for other in (wanted[at], re.sub(COMMENT, "//", gap), *simpler):
                yield join_tokens(words, [*present[:at], other, *present[at + 1 :]])


def _keeping_tidy(edit: Edit) -> Edit:
    """Wraps an edit so that a tidy program is tidied again after the edit."""
    return lambda source: (
        map(tidy, edit(source)) if source.text == tidy(source.text) else edit(source)
    )


_CODE_EDITS = (
    edits.drop_list_items,
    _unwrap,
    _end_by_showing,
    _show_expression,
    edits.hoist,
    _substitute_values,
    _lower_numbers,
    _substitute_constants,
    _rename,
)
EDITS: tuple[Edit, ...] = (_tidy, edits.drop_comments, *map(_keeping_tidy, _CODE_EDITS), _tidy_gaps)
