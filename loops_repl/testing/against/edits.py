"""Edits that propose smaller versions of a program, in any language. Most will not parse.

An edit changes the text rather than the tree. That keeps the comments and the layout, which may be
what the other interpreter gets wrong.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.tree import children, fields, is_node
from loops_repl.testing.cases.programs import comments, language_of

Item = TypeVar("Item")
Edit = Callable[[Source], Iterator[str]]  # yields candidates, the largest changes first


@lru_cache(maxsize=16)
def tree_of(source: Source) -> Any:
    """The program's syntax tree, or None if it does not parse."""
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


def without(text: str, start: int, end: int) -> str:
    """The text without some items of a list, their `;` or `,`, and a line that they leave blank."""
    before, after = text[:start], text[end:]
    if separator := re.match(r" *[;,]", after):
        after = after[separator.end() :]
    elif before.rstrip().endswith(","):
        return before.rstrip()[:-1] + after
    indent, line_end = before.rpartition("\n")[2], re.match(r"[ \t\r]*\n", after)
    if line_end and not indent.strip():
        return before.removesuffix(indent) + after[line_end.end() :]
    return before + after.lstrip(" ")


def chunks(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """The whole sequence, then its halves, its quarters and so on, each from last to first.

    For `abcd`: `abcd`, `cd`, `ab`, `d`, `c`, `b`, `a`.
    """
    size = len(items)
    while size:
        for start in reversed(range(0, len(items), size)):
            yield items[start : start + size]
        size //= 2


def drop_comments(source: Source) -> Iterator[str]:
    language = language_of(source.name)
    words, text = languages.vocabulary(language), source.text
    opener, closer = words.block_comment or ("", "")
    for chunk in chunks(list(comments(source, language))):
        shorter = text
        for _, start, end in reversed(chunk):
            if opener and text.endswith(opener, 0, start):
                start, end = start - len(opener), end + len(closer)
            else:
                start -= len(words.line_comment)
            shorter = shorter[:start].rstrip(" \t") + shorter[end:]
        yield shorter


def drop_list_items(source: Source) -> Iterator[str]:
    """Removes items from a node's list of statements, classes, members or arguments."""
    for node in nodes(source):
        for _, value in fields(node):
            if type(value) in (tuple, list) and all(map(is_node, value)):
                for chunk in chunks(value):
                    yield without(source.text, chunk[0].span.start, chunk[-1].span.end)


def hoist(source: Source) -> Iterator[str]:
    """Replaces a node by a child or a grandchild: `(a + b) * c` becomes `a + b`, or `a`."""
    for node in nodes(source)[1:]:
        below = list(children(node))
        for inner in below + [inner for child in below for inner in children(child)]:
            yield replaced(node.span, inner.span.text)


def drop_blanks(source: Source) -> Iterator[str]:
    """Removes blank lines, and white space at the ends of lines."""
    yield re.sub(r"(?m)^\s*\n|[ \t]+$", "", source.text)


def drop_lines(source: Source) -> Iterator[str]:
    lines = list(re.finditer(r".*\n|.+", source.text))
    for chunk in chunks(lines):
        yield replaced(Span(source, chunk[0].start(), chunk[-1].end()), "")


EDITS: tuple[Edit, ...] = (drop_comments, drop_list_items, hoist, drop_blanks, drop_lines)
