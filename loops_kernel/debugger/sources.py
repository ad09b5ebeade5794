"""The source text and breakpoints of cells and scripts, which the front end identifies by path.

A script's path is its real one. A cell's path is made from a hash of its text.
"""

import os
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ipykernel.compiler import murmur2_x86

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.files import unify_line_ends
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.tree import walk
from loops_repl.notebook.messages import Content, encodable
from loops_repl.session import Session
from loops_repl.session.inputs import code_part, split

_PREFIX = "ipykernel_cell_"  # JupyterLab shows a path as `Cell [3]` only if it has `ipykernel_`
_SEED = 0xC70F6907


class Line(NamedTuple):
    path: str
    number: int


class SourceText(NamedTuple):
    source: Source
    language: str  # at the start of the text, before any `%lang`


class Sources:
    """Never reads or writes a file, so the front end can fetch only text that it sent or ran."""

    def __init__(self, suffix: str) -> None:
        self.texts: dict[str, SourceText] = {}
        self.breakpoints: dict[str, set[int]] = {}
        self._suffix = suffix
        # The code and language of the cells run under each name, such as `<input 3>`.
        self._cells: dict[str, list[tuple[str, str]]] = {}
        self._paths: WeakKeyDictionary[Source, str] = WeakKeyDictionary()

    @property
    def cell_naming(self) -> Content:
        """How the front end is to work out a cell's path from its text."""
        return {
            "hashMethod": "Murmur2",
            "hashSeed": _SEED,
            "tmpFilePrefix": _PREFIX,
            "tmpFileSuffix": self._suffix,
        }

    def note_cell(self, name: str, code: str, language: str) -> None:
        """Records a cell even while the debugger is off: a later cell may call into this one."""
        self._cells.setdefault(name, []).append((code, language))

    def add_cell(self, code: str, language: str) -> str:
        """Stores the cell's text, and returns its path."""
        path = f"{_PREFIX}{murmur2_x86(encodable(code), _SEED)}{self._suffix}"  # type: ignore[no-untyped-call]
        self.texts[path] = SourceText(Source(path, _normalized(code)), language)
        return path

    def line_of(self, span: Span, language: str) -> Line:
        source = span.source
        if source not in self._paths:
            self._paths[source] = self._add_source(source, language)
        return Line(self._paths[source], span.line)

    def _add_source(self, source: Source, language: str) -> str:
        """Finds the cell or script that the source comes from, stores it, and returns its path."""
        # Cells that are left out of the history share a name, so compare their text too. The
        # source of a part holds the cell's text only as far as the end of that part.
        for code, first_language in reversed(self._cells.get(source.name, [])):
            if _normalized(code).startswith(source.text):
                return self.add_cell(code, first_language)
        path = encodable(os.path.abspath(os.path.expanduser(source.name)))
        self.texts[path] = SourceText(source, language)
        return path

    def has_breakpoint(self, line: Line) -> bool:
        return line.number in self.breakpoints.get(line.path, ())

    def set_breakpoints(self, path: str, lines: Iterable[int]) -> list[tuple[int, bool]]:
        """Replaces a path's breakpoints. Each moves down to the first line that has a step.

        Returns each breakpoint's final line, and whether a run can reach it.
        """
        placed = [(line, True) for line in lines]
        if placed and path in self.texts:
            try:
                with deep_recursion():
                    stops = sorted({span.line for span in _pause_points(self.texts[path])})
            except LanguageError:
                # Leave the breakpoints where they are. The cell may be in another language, chosen
                # by a `%lang` that has not run yet.
                pass
            else:
                after = [(bisect_left(stops, line), line) for line, _ in placed]
                placed = [(stops[i], True) if i < len(stops) else (n, False) for i, n in after]
        self.breakpoints[path] = {line for line, _ in placed}
        return placed


def _normalized(code: str) -> str:
    return unify_line_ends(code).removeprefix("\ufeff")


def _pause_points(text: SourceText) -> Iterator[Span]:
    # A new session, because the user's session may be running a cell.
    source, session = text.source, Session(text.language)
    parts = split(source, session) if source.role == "input" else [code_part(source, text.language)]
    for part in parts:
        if part.command:
            switch = languages.of_file(part.script) or part.command.switches_to(part.argument)
            session.language = switch or session.language
        probe = session.machine.probe()
        for node in walk(part.tree) if part.tree else ():
            yield from probe.pause_points(node)
