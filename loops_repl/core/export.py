"""Joining a notebook's cells into one script: what the languages' exports share.

Nothing is run. A script differs from its cells in that it shows no values, ends at its first
error, and defines each class once. A language's subclass rewrites the text to make up for that.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import count
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.lexer import END, Token
from loops_repl.core.syntax.parser import Parser
from loops_repl.core.text import printable

Tree = TypeVar("Tree")
LEFT_OUT = "This failed in the notebook, so it is left out:"


class Code(NamedTuple):
    """A part of a cell, or a script that it loads."""

    tree: Any
    may_show: bool = True  # its last value
    did_show: bool | None = None  # if the cell's saved outputs tell
    failed_at: Sequence[int] | None = None  # the offsets that its saved error mentions


class Reset:
    """A `%reset`."""


Piece = Code | Reset | str  # a string becomes a comment


class Export(ABC, Generic[Tree]):
    parser: ClassVar[type[Parser]]

    def __init__(self, cells: Sequence[Sequence[Piece]]) -> None:
        self._cells = cells
        codes = [piece for cell in cells for piece in cell if isinstance(piece, Code)]
        self._last = codes[-1].tree if codes else None
        self._names = {t.value for code in codes for t in self._scan(code.tree.span.source)}
        self._definitions: dict[str, str] = {}
        self.sections = [""]  # the script so far. A language may begin a new one at a reset

    def script(self) -> str:
        for cell in self._cells:
            self.begin_cell()
            for piece in cell:
                if isinstance(piece, str):
                    self.comment(piece)
                elif isinstance(piece, Reset):
                    self.reset()
                else:
                    self._take(piece)
            self.sections[-1] += "\n" * bool(cell)
        self.finish()
        return "".join(self.sections).strip("\n") + "\n"

    # For a subclass to give.

    @abstractmethod
    def statements(self, tree: Tree) -> Sequence[Any]:
        """The nodes of the top level, in order."""

    @abstractmethod
    def add(self, tree: Tree, code: Code) -> None:
        """Writes code that runs to its end."""

    def is_definition(self, statement: Any) -> bool:
        """Whether it takes effect before any of its input runs."""
        return False

    def is_refused(self, tree: Tree) -> bool:
        """Whether the session would turn it down before running any of it."""
        return False

    def begin_cell(self) -> None:
        return

    def reset(self) -> None:
        return

    def finish(self) -> None:
        return

    # For a subclass to use.

    def write(self, text: str) -> None:
        if text.strip():
            self.sections[-1] += re.sub(r"\A\s*\n", "", text).rstrip().lstrip(" ") + "\n"

    def comment(self, text: str) -> None:
        mark, lines = self.parser.lexer.words.line_comment, text.strip("\n").splitlines()
        self.write("\n".join(f"{mark} {printable(line)}".rstrip() for line in lines))

    def is_last(self, tree: Tree) -> bool:
        return tree is self._last

    def fresh(self, name: str) -> str:
        """A name like this one that nothing else in the script has."""
        choices = (f"{name}_{number}" if number else name for number in count())
        name = next(choice for choice in choices if choice not in self._names)
        self._names.add(name)
        return name

    def parse(self, text: str) -> Tree:
        tree: Tree = self.parser.tree_of(Source("<script>", text, "script"))
        return tree

    def terminated(self, text: str) -> str:
        """The code with the last `;` that an input may leave out."""
        tokens = self.parser.tokens_of(Source("", text, "script"))
        if self.parser.accepts([*(token.type for token in tokens), "SEMI", END]):
            return f"{text[: tokens[-1].end]};{text[tokens[-1].end :]}"
        return text

    def with_parentheses(self, span: Span) -> Span:
        """An expression's span leaves out those around the whole of it."""
        tokens = self._scan(span.source)
        before = [token for token in tokens if token.end <= span.start]
        after = [token for token in tokens if token.index >= span.end]
        for opener, closer in zip(reversed(before), after, strict=False):
            if (opener.type, closer.type) != ("LPAREN", "RPAREN"):
                break
            span = Span(span.source, opener.index, closer.end)
        return span

    def define(self, new: Mapping[str, str], alive: Container[str]) -> None:
        """Makes way for definitions, each given by its name and the text that holds it.

        An earlier one of the same name is renamed, with all that mention it. Those that are still
        `alive` in the session are then written again, and so follow the new definition.
        """
        known = self._definitions
        stale = new.keys() & known.keys()
        while stale and (more := {n for n in known.keys() - stale if self._has(known[n], stale)}):
            stale |= more
        if stale:
            self.rename({name: self.fresh(name) for name in sorted(stale)})
            replaced = {known[name] for name in stale if name in new or name not in alive}
            self._definitions = {name: text for name, text in known.items() if text not in replaced}
            again = (text for name, text in self._definitions.items() if name in stale)
            for text in dict.fromkeys(again):
                self.write(self.terminated(text))
        self._definitions |= new

    def rename(self, names: Mapping[str, str]) -> None:
        for index, section in enumerate(self.sections):
            source = Source("", section)
            tokens = [token for token in self._scan(source) if token.type in ("NAME", "TYPE")]
            edits = [(t.index, t.end, names[t.value]) for t in tokens if t.value in names]
            self.sections[index] = edited(source, edits)

    def _take(self, code: Code) -> None:
        source = code.tree.span.source
        if self.is_refused(code.tree):
            self.comment(f"{LEFT_OUT}\n{edited(source)}")
        elif code.failed_at is None:
            self.add(code.tree, code)
        else:
            self._take_beginning(code.tree, source, code.failed_at)

    def _take_beginning(self, tree: Tree, source: Source, failed_at: Sequence[int]) -> None:
        """The statements before the one that failed had their effects, as did all definitions."""
        nodes = self.statements(tree)
        steps = [node.span for node in nodes if not self.is_definition(node)]
        struck = [span for span in steps if any(span.start <= at < span.end for at in failed_at)]
        failed = struck[-1:] or steps[:1]
        cut = self.with_parentheses(failed[0]).start if failed else len(source.text)
        later = [n.span.text for n in nodes if self.is_definition(n) and n.span.start >= cut]
        kept = "\n".join([source.text[source.start : cut], *map(self.terminated, later)])
        beginning = self.parse(kept)
        self.add(beginning, Code(beginning, may_show=False))
        if failed:
            self.comment(f"{LEFT_OUT}\n{source.text[cut:]}")

    def _has(self, text: str, names: Container[str]) -> bool:
        return any(token.value in names for token in self._scan(Source("", text)))

    def _scan(self, source: Source) -> list[Token]:
        return self.parser.lexer(source).scan()


def edited(source: Source, edits: Iterable[tuple[int, int, str]] = ()) -> str:
    """The source's code, with new text from each start to each end, given in order."""
    pieces, position = [], source.start
    for start, end, text in edits:
        pieces += [source.text[position:start], text]
        position = end
    return "".join(pieces) + source.text[position:]
