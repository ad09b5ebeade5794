"""The surroundings of a syntax error: its statement, and the operands on either side of it."""

from collections.abc import Sequence

from loops_repl.core.lexing import Token
from loops_repl.core.parsing import END
from loops_repl.core.syntax_errors import Failure

_BEFORE_STATEMENT = {"FILE", "INPUT", "SEMI", "LBRACE", "RBRACE", "THEN", "ELSE", "DO"}
_ATOMS = {"NAME", "NUMBER", "TRUE", "FALSE"}
_LONGEST_OPERAND = 80  # characters that advice will quote

# The operators that an operand may hold, for each level of precedence.
FACTOR: set[str] = set()
PRODUCT = {"TIMES"}
SUM = PRODUCT | {"PLUS", "MINUS"}
EXPRESSION = SUM | {"EQ", "LE", "AND", "NOT"}


class Scene:
    def __init__(self, failure: Failure) -> None:
        self.failure = failure
        self.says = failure.says
        self.found = failure.found.value if failure.found else ""
        tokens, start = failure.tokens, failure.position
        while tokens[start - 1].type not in _BEFORE_STATEMENT:
            start -= 1
        self.done = failure.position - start  # tokens of the statement before the failure
        self.statement = tokens[start : start + 8]  # its first tokens, and any that follow
        self.words = [token.value for token in self.statement] + [""] * 8
        text = failure.source.text
        offset = self.statement[0].index if self.statement else len(text)
        self.line = text[offset : offset + 300].partition("\n")[0]  # from the statement's start

    def type_at(self, offset: int) -> str:
        token = self.failure.at(offset)
        return token.type if token else END

    def left(self, operators: set[str], otherwise: str = "a") -> str:
        """The operand that ends just before the failure."""
        tokens, position = self.failure.tokens, self.failure.position
        backward = tokens[max(position - _LONGEST_OPERAND, 0) : position][::-1]
        taken = _take(backward, operators, "RPAREN", "LPAREN")[::-1]
        return self._quote(taken) or otherwise

    def right(self, operators: set[str], otherwise: str = "b", skip: int = 1) -> str:
        """The operand that begins `skip` tokens after the failure."""
        start = self.failure.position + skip
        forward = self.failure.tokens[start : start + _LONGEST_OPERAND]
        signs = 0
        while signs < len(forward) and forward[signs].type == "MINUS":
            signs += 1
        taken = forward[:signs] + _take(forward[signs:], operators, "LPAREN", "RPAREN")
        return self._quote(taken) or otherwise

    def _quote(self, tokens: list[Token]) -> str:
        """The text of the tokens, if they are one short expression."""
        types = ["FILE", "PRINT", *(token.type for token in tokens), "SEMI", END]
        if not self.failure.parser.accepts(types):
            return ""
        text = self.failure.span_of(tokens[0], tokens[-1]).text
        if "\n" in text:
            text = " ".join(token.value for token in tokens)
        return text if len(text) <= _LONGEST_OPERAND else ""


def grouped(text: str) -> str:
    """The operand, in parentheses unless it is one word."""
    return text if text.replace("_", "").isalnum() else f"({text})"


def _take(tokens: Sequence[Token], operators: set[str], opener: str, closer: str) -> list[Token]:
    """The longest run of operands joined by these operators."""
    depth, after_operand = 0, False
    for count, token in enumerate(tokens):
        if not depth:
            begins_operand = token.type in _ATOMS or token.type == opener
            if after_operand if begins_operand else token.type not in operators:
                return list(tokens[:count])
            after_operand = begins_operand
        depth += (token.type == opener) - (token.type == closer)
    return list(tokens)
