"""MiniOOL text to tokens. Line ends are white space here: `layout` finds those that matter."""

from typing import TYPE_CHECKING

import sly

from loops_repl.core.syntax import lexer
from loops_repl.core.syntax.lexer import LexerBase, Token
from loops_repl.languages.miniool.vocabulary import VOCABULARY

if TYPE_CHECKING:
    from loops_repl.core.syntax.parser import _

RESERVED = frozenset(VOCABULARY.keywords + VOCABULARY.constants)
TOKENS = {
    *(word.upper() for word in RESERVED),
    *("NAME", "NUMBER", "PLUS", "MINUS", "PRODUCT", "COMPARE", "ASSIGN", "PARALLEL"),
    *("LPAREN", "RPAREN", "LBRACE", "RBRACE", "SEMI", "COMMA", "COLON", "DOT"),
}
_all_tokens = TOKENS | {"FOREIGN", "HABIT"}  # SLY hides names in capitals from a class body


class MiniOOLLexer(LexerBase, sly.Lexer):
    tokens = _all_tokens
    ignore = lexer.SPACES + "\n"
    ignore_comment = r"//.*"

    PARALLEL = r"\|\|\|"
    # Other languages' spellings, kept whole for the advice. None occurs in a valid program.
    HABIT = (
        r"""[0-9]*\.[0-9]+|"[^"\n]*"?|'[^'\n]*'?|/\*|\(\*|[=!]==|[-+*/%:!]=|=[<>]|<>|->"""
        r"|\+\+|\*\*|&&|\|\|"
    )
    NUMBER = r"[0-9]+"
    PLUS = r"\+"
    MINUS = r"-"
    PRODUCT = r"[*/%]"
    COMPARE = r"==|[<>]=?"
    ASSIGN = r"="
    LPAREN = r"\("
    RPAREN = r"\)"
    LBRACE = r"\{"
    RBRACE = r"\}"
    SEMI = r";"
    COMMA = r","
    COLON = r":"
    DOT = r"\."

    @_(lexer.WORD)
    def NAME(self, token: Token) -> Token:
        return self.word(token, RESERVED)

    FOREIGN = lexer.ANY_CHARACTER
