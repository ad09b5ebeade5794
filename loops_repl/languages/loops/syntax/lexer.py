"""Loops text to tokens."""

from loops_repl.core.syntax.lexer import Lexer
from loops_repl.languages.loops import vocabulary


class LoopsLexer(Lexer):
    words = vocabulary.VOCABULARY

    # Operators and literals of other languages, such as `+=` and `1.5`. Each becomes one token, so
    # that the advice can recognise it. None occurs in a valid program.
    HABIT = (
        r"""[0-9]*\.[0-9]+|"[^"\n]*"?|'[^'\n]*'?|/\*|\(\*|[=!]==|[-+*/%:!~>]=|=[<>]|<[<>]|>>"""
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
