"""Smaller programs to try in place of one, in any language. Most of them will not parse.

An edit changes the text rather than the tree, so that it keeps comments and layout, in which the
difference may lie.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.tree import children, fields, is_node
from loops_repl.testing.programs import comments, language_of

Item = TypeVar("Item")
Edit = Callable[[Source], Iterator[str]]  # the boldest changes first


def tree_of(source: Source) -> Any:
    """None if it does not parse."""
    try:
        return languages.load(language_of(source.name)).parse(source)
    except LanguageError:
        return None


def nodes(source: Source) -> list[Any]:
    """The tree's nodes, from the root downward."""
    found = [tree] if (tree := tree_of(source)) else []
    for node in found:
        found += children(node)
    return found


def replaced(span: Span, text: str) -> str:
    return span.source.text[: span.start] + text + span.source.text[span.end :]


def stretches(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """All of the items, then halves, quarters and so on. Later ones come first."""
    size = len(items)
    while size:
        for start in reversed(range(0, len(items), size)):
            yield items[start : start + size]
        size //= 2


def drop_comments(source: Source) -> Iterator[str]:
    language = language_of(source.name)
    words, text = languages.vocabulary(language), source.text
    opener, closer = words.block_comment or ("", "")
    for stretch in stretches(list(comments(source, language))):
        shorter = text
        for _, start, end in reversed(stretch):
            if opener and text.endswith(opener, 0, start):
                start, end = start - len(opener), end + len(closer)
            else:
                start -= len(words.line_comment)
            shorter = shorter[:start].rstrip(" \t") + shorter[end:]
        yield shorter


def drop_parts(source: Source) -> Iterator[str]:
    """Statements, classes, members, arguments: whatever a node has a sequence of."""
    for node in nodes(source):
        for _, value in fields(node):
            if type(value) in (tuple, list) and all(map(is_node, value)):
                for stretch in stretches(value):
                    after = source.text[stretch[-1].span.end :]
                    yield source.text[: stretch[0].span.start] + re.sub(r"^ *[;,]? *", "", after)


def hoist(source: Source) -> Iterator[str]:
    """A node gives way to one that lies a level or two below it."""
    for node in nodes(source)[1:]:
        below = list(children(node))
        for inner in below + [inner for child in below for inner in children(child)]:
            yield replaced(node.span, inner.span.text)


def drop_lines(source: Source) -> Iterator[str]:
    yield re.sub(r"(?m)^\s*\n|[ \t]+$", "", source.text)
    lines = list(re.finditer(r".*\n|.+", source.text))
    for stretch in stretches(lines):
        yield replaced(Span(source, stretch[0].start(), stretch[-1].end()), "")


EDITS: tuple[Edit, ...] = (drop_comments, drop_parts, hoist, drop_lines)
