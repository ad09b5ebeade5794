"""`Failure`: where a parse stopped, what was found there, and what could have come instead."""

from functools import cached_property
from typing import NamedTuple

from loops_repl.core.diagnostics import Diagnostic, Note
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.grammar import Grammar
from loops_repl.core.syntax.lexer import END, Token
from loops_repl.core.text import listing, shorten

_FURTHEST = 400  # how many tokens from the failure a search may look
_STACKS_KEPT = 20
_SPELLINGS = {
    "NAME": "a name",
    "NUMBER": "a number",
    "STRING": "a string",
    "LPAREN": "`(`",
    "RPAREN": "`)`",
    "LBRACE": "`{`",
    "RBRACE": "`}`",
    "SEMI": "`;`",
    "COMMA": "`,`",
    "COLON": "`:`",
    "DOT": "`.`",
    "PLUS": "`+`",
    "MINUS": "`-`",
    "TIMES": "`*`",
}


class Statement(NamedTuple):
    """The beginning of the statement in which a parse stopped."""

    accepted: int  # how many of the statement's tokens come before the failure
    words: list[str]  # the text of eight tokens from the statement's start, padded with ""
    span: Span  # of the statement's first token
    line: str  # the text from the statement's start to the end of that line


class Failure:
    """The place where a parse stopped: `tokens[position]` cannot continue the program."""

    def __init__(self, parser: Grammar, source: Source, tokens: list[Token], position: int) -> None:
        self.parser = parser
        self.source = source
        self.tokens = tokens
        self.position = position
        self.token = self.at(0)
        # The last token before the failure that is in the text, and the first from the failure on.
        # A `MadeToken` has no value.
        self.previous = next((tokens[i] for i in range(position)[::-1] if tokens[i].value), None)
        self.found = next(
            (tokens[i] for i in range(position, len(tokens)) if tokens[i].value), None
        )
        self.at_end = self.found is None
        self._stacks: dict[int, list[int]] = {}
        self._known_open: tuple[int, list[Token]] = 0, []  # a position, and the brackets open there
        self._spellings: dict[tuple[int, int], tuple[str, dict[int, int]]] = {}

    def repeated_at(self, position: int) -> "Failure":
        """The failure that a later token would cause, supposing that it stands in a like place."""
        failure = Failure(self.parser, self.source, self.tokens, position)
        failure.expected = self.expected
        return failure

    def after_replacing(self, first: int, last: int, new: list[Token]) -> "Failure | None":
        """The parse's next failure, if any, once `tokens[first:last]` are replaced by `new`."""
        tokens = [*self.tokens[:first], *new, *self.tokens[last:]]
        stack = self.stack_at(first - self.position)
        for position in range(first, len(tokens) + 1):
            kind = tokens[position].type if position < len(tokens) else END
            if not self.parser.shift(stack, kind):
                failure = Failure(self.parser, self.source, tokens, position)
                # The new failure resumes from what is known of the tokens before `first`.
                recent = sorted(at for at in self._stacks if at <= first)[-_STACKS_KEPT:]
                failure._stacks = {at: self._stacks[at] for at in recent}
                failure._known_open = first, self._open_before(first)
                return failure
        return None

    def at(self, offset: int) -> Token | None:
        """The token `offset` places after the one that failed. A negative offset looks back."""
        index = self.position + offset
        return self.tokens[index] if 0 <= index < len(self.tokens) else None

    def type_at(self, offset: int) -> str:
        token = self.at(offset)
        return token.type if token else END

    def word_at(self, offset: int) -> str:
        token = self.at(offset)
        return token.value if token else ""

    def is_first_use(self, offset: int) -> bool:
        """Whether no earlier token has the text of the token at this offset."""
        word = self.word_at(offset)
        return all(token.value != word for token in self.tokens[: self.position + offset])

    def types(self, first: int, last: int) -> str:
        """The types of the tokens at these offsets and between them, as in "NAME LPAREN"."""
        return " ".join(map(self.type_at, range(first, last + 1)))

    def between(self, first: int, last: int) -> Span:
        """The span of the tokens at these offsets and between them."""
        start, end = self.at(first), self.at(last)
        return self.span_of(start, end) if start else self.gap

    def find(self, *kinds: str, start: int = 0) -> int | None:
        """The offset of the next token of one of these types, skipping over pairs of brackets.

        If the enclosing brackets close first, the offset is that of their closer. The end of the
        text has the type END. The search gives up, with None, after _FURTHEST tokens.
        """
        depth, brackets = 0, self.parser.brackets
        for offset in range(start, start + _FURTHEST):
            kind = self.type_at(offset)
            if kind == END or (not depth and (kind in kinds or kind in brackets.values())):
                return offset
            depth += (kind in brackets) - (kind in brackets.values())
        return None

    def spelled(self, before: int, after: int) -> tuple[str, dict[int, int]]:
        """The nearby tokens as a `Habit` sees them, and which offset starts at each index."""
        if (before, after) not in self._spellings:
            text, offsets = "", {}
            for offset in range(-before, after):
                text += "▸" * (offset == 0)
                if (token := self.at(offset)) and token.type not in ("INPUT", "FILE"):
                    offsets[len(text)] = offset
                    text += '"" ' if token.type == "STRING" else f"{token.value[:100] or ';'} "
            self._spellings[before, after] = text, offsets
        return self._spellings[before, after]

    def span_of(self, first: Token, last: Token | None = None) -> Span:
        return Span(self.source, first.index, (last or first).end)

    @property
    def gap(self) -> Span:
        """The empty span just after the last accepted token, where a missing token would go."""
        if self.previous is None:
            return self.source.beginning()
        return Span(self.source, self.previous.end, self.previous.end)

    @property
    def span(self) -> Span:
        found = self.found
        return self.span_of(found) if found else self.gap

    @property
    def word(self) -> str:
        return self.found.value if self.found else ""

    @cached_property
    def statement(self) -> Statement:
        start, first = self.position, bool(self.parser.input_roles)
        while start > first and self.tokens[start - 1].type not in self.parser.before_statement:
            start -= 1
        tokens = self.tokens[start : start + 8]
        span = self.span_of(tokens[0]) if tokens else self.gap
        line = self.source.text[span.start : span.start + 300].partition("\n")[0] if tokens else ""
        return Statement(self.position - start, [t.value for t in tokens] + [""] * 8, span, line)

    @property
    def starts_line(self) -> bool:
        return "\n" in self.source.text[self.gap.start : self.span.start]

    @cached_property
    def expected(self) -> set[str]:
        return self.parser.followers(self.stack_at(0))

    def stack_at(self, offset: int) -> list[int]:
        """A copy of the parser's stack of states, as it was before the token at this offset."""
        end = self.position + offset
        start = max((known for known in self._stacks if known <= end), default=0)
        stack = self._stacks.get(start, [0])[:]
        for index in range(start, end):
            if index == self.position - _FURTHEST:  # spares later queries most of the replay
                self._stacks[index] = stack[:]
            self.parser.shift(stack, self.tokens[index].type)
        self._stacks[end] = stack
        return stack[:]

    @cached_property
    def unclosed(self) -> list[Token]:
        """The brackets that are open at the failure, outermost first."""
        return self._open_before(self.position)

    def _open_before(self, position: int) -> list[Token]:
        start, opened = self._known_open if self._known_open[0] <= position else (0, [])
        brackets, opened = self.parser.brackets, opened[:]
        for token in self.tokens[start:position]:
            if token.type in brackets:
                opened.append(token)
            elif opened and token.type == brackets[opened[-1].type]:
                opened.pop()
        return opened

    @property
    def in_parentheses(self) -> bool:
        return bool(self.unclosed) and self.unclosed[-1].type == "LPAREN"

    def continues_with(
        self, kind: str, offset: int = 0, replacing: int = 0, ahead: int = 2
    ) -> bool:
        """Whether inserting a token of type `kind` lets the parse get past the failure.

        The token goes in at `offset` from the failure, in place of `replacing` tokens. The parser
        then has to accept the tokens up to, but not including, the offset `ahead`.
        """
        rest = self.tokens[self.position + offset + replacing : self.position + ahead]
        stack = self.stack_at(offset)
        return all(self.parser.shift(stack, each) for each in (kind, *(t.type for t in rest)))

    def error(
        self, message: str, advice: str, span: Span | None = None, notes: tuple[Note, ...] = ()
    ) -> Diagnostic:
        """A SyntaxError diagnostic, by default at the token that failed."""
        return Diagnostic("SyntaxError", message, span or self.span, advice, notes)

    def spell(self, kind: str) -> str:
        """A token type as messages name it, such as "a number" for NUMBER."""
        if kind == END:
            return self._the_end()
        return self.parser.spellings.get(kind) or _SPELLINGS.get(kind) or f"`{kind.lower()}`"

    def wanted(self) -> str:
        """What could have come next, in words."""
        left, words = set(self.expected), []
        for phrase, kinds in self.parser.phrases.items():
            if self.expected.issuperset(kinds) and left.intersection(kinds):
                words.append(phrase)
                left.difference_update(kinds)
        words += sorted({self.spell(kind) for kind in left - {END}} - set(words))
        return listing(words or [self._the_end()])

    def found_instead(self) -> str:
        found = f"`{shorten(self.found.value, 30)}`" if self.found else self._the_end()
        return f"Expected {self.wanted()}, but found {found}"

    def _the_end(self) -> str:
        return "the end of the input" if self.source.role == "input" else "the end of the file"
