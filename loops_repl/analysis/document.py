"""A text that is being edited, and the questions that an editor asks about it.

Most of the time a text that is being typed does not parse. Its diagnostics are always its own, but
the other answers then come from the last text that parsed, moved to their present places.
"""

import re
from collections import deque
from typing import Any, NamedTuple

from loops_repl import languages
from loops_repl.analysis import completion, renaming
from loops_repl.analysis.completion import Completion
from loops_repl.analysis.index import Index
from loops_repl.analysis.recovery import stand_in
from loops_repl.analysis.revision import LexemeKind, Revision
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.edits import Fix
from loops_repl.core.fixes import with_fixes
from loops_repl.core.language import Machine
from loops_repl.core.names import Occurrence, SymbolKind
from loops_repl.core.source import Role, Span
from loops_repl.core.vocabulary import Topic

_RECENT_TEXTS = 4  # how many replaced texts to try, when looking for the last that parses


class Hover(NamedTuple):
    span: Span
    code: str  # a name's type or signature, or a construct's form
    text: str = ""
    example: str = ""


class Heading(NamedTuple):
    """An entry of the outline."""

    name: str
    kind: SymbolKind
    detail: str
    span: Span
    name_span: Span
    children: list["Heading"]


class Colour(NamedTuple):
    span: Span
    kind: SymbolKind | LexemeKind  # "name" only for a name that nothing is known of
    is_definition: bool = False
    is_built_in: bool = False


class Document:
    def __init__(
        self,
        language: str,
        name: str = "",
        role: Role = "file",
        machine: Machine[Any] | None = None,
    ) -> None:
        """The diagnostics assume the variables of `machine`, such as an exercise's inputs."""
        self.language = language
        self._present = Revision(language, name, role, "", machine)
        self._parsed: Revision | None = None  # the last revision that is known to parse
        self._replaced: deque[Revision] = deque(maxlen=_RECENT_TEXTS)  # any later ones
        self._index: Index | None = None

    @property
    def text(self) -> str:
        return self._present.text

    def update(self, text: str) -> None:
        """Replaces the text. Nothing is analysed until a question is asked."""
        if text != self.text:
            if self.text and self._present is not self._parsed:
                self._replaced.append(self._present)
            self._present, self._index = self._present.with_text(text), None

    def diagnostics(self, offer_fixes: bool = True) -> list[Diagnostic]:
        """The errors and warnings. In a large file, only the first few are offered their fixes.

        Each trial of a fix parses the text again, so `offer_fixes=False` is quicker.
        """
        self._note_if_parses(self._present)
        return self._present.diagnostics if offer_fixes else self._present.findings

    def fixes(self, start: int, end: int) -> list[tuple[Diagnostic, Fix]]:
        """The checked fixes of the diagnostics on the lines from one offset to another."""
        locate, findings = self._present.source.locate, self._present.findings
        first, last = locate(self._clamp(start))[0], locate(self._clamp(end))[0]
        near = [
            each for each in findings if each.line <= last and first <= locate(each.span.end)[0]
        ]
        tried = with_fixes(near, languages.load(self.language))
        return [(each, fix) for each in tried for fix in each.fixes]

    def completions(self, offset: int) -> tuple[int, list[Completion]]:
        """Where the word at the offset starts, and all that could stand there, nearest first."""
        return completion.completions(self._indexed(), self._clamp(offset))

    def hover(self, offset: int) -> Hover | None:
        offset = self._clamp(offset)
        occurrence = self._indexed().occurrence_at(offset)
        if not (occurrence and offset < occurrence.span.end) and (hover := self._help_at(offset)):
            return hover
        if occurrence is None:
            return None
        span, symbol = occurrence.span, occurrence.symbol
        code = occurrence.detail or symbol.detail
        if symbol.is_built_in and (topic := self._topic(symbol.name)):
            return Hover(span, code, topic.rule, topic.example)
        return Hover(span, code)

    def definition(self, offset: int) -> Span | None:
        index = self._indexed()
        occurrence = index.occurrence_at(self._clamp(offset))
        defined = occurrence.symbol.definition if occurrence else None
        return index.name_span(defined) if defined else None

    def references(self, offset: int, with_definitions: bool = True) -> list[Occurrence]:
        """Every occurrence of the name at the offset, including those of a method's overrides."""
        index = self._indexed()
        occurrence = index.occurrence_at(self._clamp(offset))
        family = index.family_of(occurrence.symbol) if occurrence else []
        return [each for each in family if with_definitions or not self._is_definition(each)]

    def outline(self) -> list[Heading]:
        """The definitions, each among the children of the one that encloses it."""
        index = self._indexed()
        top: list[Heading] = []
        enclosing: list[Heading] = []
        for occurrence in filter(self._is_definition, index.occurrences):
            symbol, name = occurrence.symbol, occurrence.span
            if symbol.extent is None:
                continue
            source, start, end = index.extent(symbol.extent)
            span = Span(source, min(start, name.start), min(max(end, name.end), len(self.text)))
            heading = Heading(symbol.name, symbol.kind, symbol.detail, span, name, [])
            while enclosing and enclosing[-1].span.end < span.end:
                enclosing.pop()
            (enclosing[-1].children if enclosing else top).append(heading)
            enclosing.append(heading)
        return top

    def colours(self) -> list[Colour]:
        """The names and the other lexemes, in order. No two overlap."""
        names = [
            Colour(each.span, each.symbol.kind, self._is_definition(each), each.symbol.is_built_in)
            for each in self._indexed().occurrences
        ]
        others = [Colour(span, kind) for span, kind in self._present.lexemes]
        colours: list[Colour] = []
        for colour in sorted(names + others, key=lambda colour: colour.span.start):
            if not colours or colours[-1].span.end <= colour.span.start:
                colours.append(colour)
        return colours

    def renamable(self, offset: int) -> Span:
        """The name at the offset. Raises Refusal if no new name would be safe."""
        return renaming.renamable(self._indexed(), self._clamp(offset)).span

    def rename(self, offset: int, new_name: str) -> list[Span]:
        """The spans to replace by the new name. Raises Refusal unless the meaning is kept."""
        return renaming.rename(self._indexed(), self._clamp(offset), new_name)

    def _clamp(self, offset: int) -> int:
        return max(0, min(offset, len(self.text)))

    def _is_definition(self, occurrence: Occurrence) -> bool:
        defined = occurrence.symbol.definition if occurrence.is_write else None
        return defined is not None and self._indexed().name_span(defined) == occurrence.span

    def _help_at(self, offset: int) -> Hover | None:
        """The help on the keyword or operator at the offset."""
        lexeme, source = self._present.lexeme_at(offset), self._present.source
        if lexeme and lexeme.kind == "keyword":
            spans = [lexeme.span]
        elif self._present.is_code(offset) and re.match(
            r"[^\w\s]", source.text[offset : offset + 1]
        ):
            # Try the longest operator first, so that `<=` is not taken for `=`.
            starts = [(start, n) for n in (3, 2, 1) for start in range(offset - n + 1, offset + 1)]
            spans = [Span(source, start, start + n) for start, n in starts if start >= 0]
        else:
            return None
        for span in spans:
            if span.end <= len(source.text) and (topic := self._topic(span.text)):
                return Hover(span, topic.form, topic.rule, topic.example)
        return None

    def _topic(self, word: str) -> Topic | None:
        if languages.vocabulary(self.language).ignores_case:
            word = word.lower()
        topics = languages.topics(self.language)
        return next((topic for topic in topics if word in (topic.name, *topic.words)), None)

    def _note_if_parses(self, revision: Revision) -> bool:
        if revision.tree is not None:
            self._parsed = revision
            self._replaced.clear()
        return revision.tree is not None

    def _indexed(self) -> Index:
        if self._index is None:
            present = self._present
            for revision in [present, *reversed(self._replaced)]:
                if self._note_if_parses(revision):
                    break
            if self._parsed is None and (repaired := stand_in(present)):
                self._note_if_parses(repaired)
            self._index = Index(self._parsed or present, present)
        return self._index
