"""MiniOOL text to tokens. Line ends are white space here: `layout` finds those that matter."""

from loops_repl.core.syntax.lexer import Lexer, Token, _
from loops_repl.languages.miniool import vocabulary


class MiniOOLLexer(Lexer):
    words = vocabulary.VOCABULARY

    @_(r"\(\*")
    def ignore_block_comment(self, token: Token) -> None:
        self.skip_block_comment(token)

    PARALLEL = r"\|\|\|"
    # Other languages' spellings, kept whole for the advice. None occurs in a valid program.
    HABIT = (
        r"""[0-9]*\.[0-9]+|"[^"\n]*"?|'[^'\n]*'?|/\*|\*\)|[=!]==|[-+*/%:!]=|=[<>]|<>|->"""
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
