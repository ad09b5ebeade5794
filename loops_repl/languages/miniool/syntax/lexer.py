"""Splits MiniOOL text into tokens. Line ends are skipped; `layout` turns some of them into `;`."""

from loops_repl.core.syntax.lexer import Lexer, Token, _
from loops_repl.languages.miniool import vocabulary


class MiniOOLLexer(Lexer):
    words = vocabulary.VOCABULARY

    @_(r"\(\*")
    def ignore_block_comment(self, token: Token) -> None:
        self.skip_block_comment(token)

    PARALLEL = r"\|\|\|"
    # Operators and literals of other languages, such as `+=` and `1.5`. None is valid MiniOOL. Each
    # is kept as one token, so that the advice can recognise it.
    HABIT = (
        r"""[0-9]*\.[0-9]+|"[^"\n]*"?|'[^'\n]*'?|/\*|\*\)|[=!]==|[-+*/%:!~]=|=[<>]|<>|->"""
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
