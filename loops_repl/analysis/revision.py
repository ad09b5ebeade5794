"""One text of a document, and the results that depend on that text alone. Each is computed once."""

from bisect import bisect_right
from functools import cached_property
from typing import Any, Literal, NamedTuple

from pygments.token import Comment, Keyword, Name, Number, Operator, String

from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic, LanguageError
from loops_repl.core.fixes import examine, with_fixes
from loops_repl.core.language import Machine
from loops_repl.core.limits import MAX_SOURCE_CHARACTERS
from loops_repl.core.names import Names
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.run.errors import diagnose
from loops_repl.core.source import Role, Source, Span
from loops_repl.views.highlighting import lexer_class

LexemeKind = Literal["comment", "string", "number", "keyword", "operator", "name"]
_KINDS: dict[Any, LexemeKind] = {
    Comment: "comment",
    String: "string",
    Number: "number",
    Keyword: "keyword",
    Operator: "operator",
    Name: "name",
}


class Lexeme(NamedTuple):
    span: Span
    kind: LexemeKind


class Revision:
    def __init__(
        self, language: str, name: str, role: Role, text: str, machine: Machine[Any] | None = None
    ) -> None:
        self.language = language
        self._machine = machine
        self.text = text
        # Read the text as `loops` reads a file, but leave every character at its offset.
        code = f" {text[1:]}" if text.startswith("\ufeff") else text
        if languages.load(language).decode(b"\r") == "\n":
            code = code.replace("\r\n", " \n").replace("\r", "\n")
        has_shebang = text.startswith(("#!", "\ufeff#!")) and role != "input"
        self.source = Source(name, code, role, len(code.partition("\n")[0]) if has_shebang else 0)

    def with_text(self, text: str) -> "Revision":
        return Revision(self.language, self.source.name, self.source.role, text, self._machine)

    @property
    def tree(self) -> Any:
        """The tree, or None if the text does not parse."""
        return self._examined[0]

    @property
    def findings(self) -> list[Diagnostic]:
        """The errors and warnings, before any of their fixes has been tried."""
        return self._examined[1]

    @cached_property
    def diagnostics(self) -> list[Diagnostic]:
        """The findings, with as many checked fixes as the budget for trials allows."""
        return with_fixes(self.findings, languages.load(self.language), self._machine)

    @cached_property
    def _examined(self) -> tuple[Any, list[Diagnostic]]:
        try:
            language = languages.load(self.language)
            tree, findings = examine(language, self.source, self._machine, offer_fixes=False)
        except Exception as bug:
            return None, [diagnose(bug, self.source.beginning())]
        if tree is not None and tree.span.source.text != self.source.text:
            return None, []  # an interchange format, such as Cool's, whose spans are not offsets
        return tree, findings

    @cached_property
    def names(self) -> Names:
        """The names, with their occurrences in the order of the text. Empty without a tree."""
        if self.tree is None:
            return Names()
        try:
            with deep_recursion():
                names = languages.names(self.language, self.tree)
        except LanguageError:  # a limit, which the diagnostics report too
            return Names()
        names.occurrences.sort(key=lambda occurrence: occurrence.span.start)
        return names

    @cached_property
    def lexemes(self) -> list[Lexeme]:
        """The words, operators, literals and comments, found even if parsing fails."""
        source = self.source
        found: list[Lexeme] = []
        if len(source.text) > MAX_SOURCE_CHARACTERS:
            return found
        for start, token, text in lexer_class(self.language)().get_tokens_unprocessed(source.text):
            if kind := next((_KINDS[part] for part in token.split() if part in _KINDS), None):
                end, last = start + len(text), found[-1] if found else None
                if last and last.kind == kind == "comment" and last.span.end == start:
                    start = found.pop().span.start  # a block comment arrives in pieces
                found.append(Lexeme(Span(source, start, end), kind))
        return found

    def lexeme_at(self, offset: int) -> Lexeme | None:
        """The lexeme that includes the character at the offset."""
        index = bisect_right(self.lexemes, offset, key=lambda lexeme: lexeme.span.start) - 1
        return self.lexemes[index] if index >= 0 and offset < self.lexemes[index].span.end else None

    def is_code(self, offset: int) -> bool:
        """Whether the character at the offset lies outside comments and strings."""
        lexeme = self.lexeme_at(offset)
        return lexeme is None or lexeme.kind not in ("comment", "string")
