"""Loops text to tokens."""

from typing import TYPE_CHECKING

import sly

from loops_repl.core.syntax import lexer
from loops_repl.core.syntax.lexer import LexerBase, Token
from loops_repl.languages.loops.vocabulary import VOCABULARY

if TYPE_CHECKING:
    from loops_repl.core.syntax.parser import _

RESERVED = frozenset(VOCABULARY.keywords + VOCABULARY.constants)
TOKENS = {
    *(word.upper() for word in RESERVED),
    *("NAME", "NUMBER", "PLUS", "MINUS", "TIMES", "EQ", "LE", "ASSIGN"),
    *("LPAREN", "RPAREN", "LBRACE", "RBRACE", "SEMI"),
}
_all_tokens = TOKENS | {"FOREIGN", "HABIT"}  # SLY hides names in capitals from a class body


class LoopsLexer(LexerBase, sly.Lexer):
    tokens = _all_tokens
    ignore = lexer.SPACES + "\n"
    ignore_comment = r"//.*"

    # Other languages' spellings, kept whole for the advice. None occurs in a valid program.
    HABIT = (
        r"""[0-9]*\.[0-9]+|"[^"\n]*"?|'[^'\n]*'?|/\*|\(\*|[=!]==|[-+*/%:!>]=|=[<>]|<[<>]|>>"""
        r"|\+\+|\*\*|&&|\|\|"
    )
    NUMBER = r"[0-9]+"
    PLUS = r"\+"
    MINUS = r"-"
    TIMES = r"\*"
    EQ = r"=="
    LE = r"<="
    ASSIGN = r"="
    LPAREN = r"\("
    RPAREN = r"\)"
    LBRACE = r"\{"
    RBRACE = r"\}"
    SEMI = r";"

    @_(lexer.WORD)
    def NAME(self, token: Token) -> Token:
        return self.word(token, RESERVED)

    FOREIGN = lexer.ANY_CHARACTER
