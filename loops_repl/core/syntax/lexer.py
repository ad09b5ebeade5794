"""What the SLY lexers share: white space, names in any script, and a limit on size.

A lexer never fails on a strange character. It makes a FOREIGN token, which no grammar accepts,
so the parser reports the first mistake and its advice can see the tokens on both sides.
"""

from collections.abc import Container
from itertools import islice
from typing import Any, Protocol

from loops_repl.core.diagnostics import error
from loops_repl.core.limits import MAX_SOURCE_CHARACTERS, MAX_TOKENS
from loops_repl.core.source import Source, Span

# ASCII white space, then the no-break and other fixed-width spaces of word processors.
SPACES = " \t\r\f\v\xa0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u3000"
# The beginning of a name. `LexerBase.word` takes in the rest, which `re` has no class for.
WORD = r"[A-Za-z_][A-Za-z0-9_]*|[^\W\d]"
# Ends each lexer's last rule, FOREIGN. SLY's own `error` hook would copy the rest of the text for
# every strange character.
ANY_CHARACTER = r"[\s\S]"
_BLANK_LETTERS = "\u115f\u1160\u3164\uffa0"
_BLANK_MARKS = "\u034f\ufe0e\ufe0f"


class Token(Protocol):
    type: str
    value: str
    index: int
    end: int


class MadeToken:
    """A token that is not in the text, such as a `;` that may be left out."""

    lineno = 1

    def __init__(self, kind: str, offset: int) -> None:
        self.type = kind
        self.value = ""
        self.index = self.end = offset


class LexerBase:
    """Comes before `sly.Lexer` among a lexer's bases. Use a lexer for one source only."""

    index: int
    tokenize: Any

    def __init__(self, source: Source) -> None:
        self.source = source

    def scan(self) -> list[Token]:
        """All the tokens of the source."""
        source = self.source
        advice = "Split it into several scripts, and `%load` each."
        if len(source.text) > MAX_SOURCE_CHARACTERS:
            message = f"This program is longer than {MAX_SOURCE_CHARACTERS:,} characters"
            raise error("LimitError", message, source.beginning(), advice)
        tokens = list(islice(self.tokenize(source.text, index=source.start), MAX_TOKENS + 1))
        if len(tokens) > MAX_TOKENS:
            message = f"This program has more than {MAX_TOKENS:,} words and symbols"
            raise error("LimitError", message, self.span(tokens[-1]), advice)
        return tokens

    def span(self, token: Token) -> Span:
        return Span(self.source, token.index, token.end)

    def word(self, token: Token, reserved: Container[str]) -> Token:
        """Finishes a token that matched WORD. A reserved word's type is that word in capitals."""
        text = self.source.text
        if not text[token.index : token.end + 1].isascii():
            from unicodedata import normalize

            if not (token.value.isascii() or is_letter(token.value)):
                token.type = "FOREIGN"
                return token
            while token.end < len(text) and continues_name(text[token.end]):
                token.end += 1
            self.index = token.end
            token.value = normalize("NFC", text[token.index : token.end])
        if token.value in reserved:
            token.type = token.value.upper()
        return token


def is_letter(character: str) -> bool:
    return character.isalpha() and character not in _BLANK_LETTERS


def continues_name(character: str) -> bool:
    from unicodedata import category

    if character == "_" or is_letter(character):
        return True
    return category(character) in ("Nd", "Mn", "Mc") and character not in _BLANK_MARKS
