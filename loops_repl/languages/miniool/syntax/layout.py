"""Two things that the parser cannot see with one token of lookahead.

A line end becomes a `;` wherever a command could end. A `then` that has an `else` becomes
THEN_ELSE, because only then may it take in a `|||`: `if c then a ||| b else d` has one meaning,
while `if c then a ||| b` runs `b` beside the whole `if`.
"""

from loops_repl.core.source import Source
from loops_repl.core.syntax.lexer import MadeToken, Token

_ENDS_COMMAND = {"NAME", "NUMBER", "NULL", "TRUE", "FALSE", "SKIP", "RPAREN", "RBRACE"}
_CARRIES_ON = {"ELSE", "THEN", "DO", "PARALLEL"}
# No command can end within parentheses, a test or a procedure's heading.
_CLOSERS = {"LBRACE": "RBRACE", "LPAREN": "RPAREN", "IF": "THEN", "WHILE": "DO", "PROC": "COLON"}


def with_separators(written: list[Token], source: Source) -> list[Token]:
    tokens: list[Token] = []
    awaited = ["the end"]
    for token in written:
        if (
            tokens
            and awaited[-1] in ("the end", "RBRACE")
            and tokens[-1].type in _ENDS_COMMAND
            and token.type not in _CARRIES_ON
            and "\n" in source.text[tokens[-1].end : token.index]
        ):
            tokens.append(MadeToken("SEMI", tokens[-1].end))
        if token.type in _CLOSERS:
            awaited.append(_CLOSERS[token.type])
        elif token.type == awaited[-1]:
            awaited.pop()
        tokens.append(token)
    return tokens


def pair_elses(tokens: list[Token]) -> None:
    """Gives each `else` to the nearest `then` of its command."""
    unpaired: list[list[Token]] = [[]]  # for each open bracket
    for token in tokens:
        match token.type:
            case "LPAREN" | "LBRACE":
                unpaired.append([])
            case "RPAREN" | "RBRACE" if len(unpaired) > 1:
                unpaired.pop()
            case "SEMI":
                unpaired[-1].clear()
            case "THEN":
                unpaired[-1].append(token)
            case "ELSE" if unpaired[-1]:
                unpaired[-1].pop().type = "THEN_ELSE"
