"""The surroundings of a syntax error, for advice that quotes the user's own operands."""

from collections.abc import Callable, Container, Iterable, Sequence
from typing import ClassVar, Self

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.lexing import Token
from loops_repl.core.parsing import END
from loops_repl.core.syntax_errors import Failure

_LONGEST_OPERAND = 80  # characters that advice will quote


class Scene:
    """A language's subclass says what its expressions look like, and adds what its rules need."""

    atoms: ClassVar[Container[str]]  # the token types that any operand may hold
    # The token types to put before and after an expression, to make a program of it.
    frame: ClassVar[tuple[Sequence[str], Sequence[str]]] = (), ()

    def __init__(self, failure: Failure) -> None:
        self.failure = failure
        self.says = failure.says
        self.type_at = failure.type_at
        self.found = failure.found.value if failure.found else ""

    def first_match(
        self, rules: Iterable[Callable[[Self], Diagnostic | None]]
    ) -> Diagnostic | None:
        return next((found for rule in rules if (found := rule(self))), None)

    def left(self, operators: Container[str], otherwise: str = "a", skip: int = 0) -> str:
        """The longest operand, with these operators, that ends `skip` tokens before the failure."""
        end = self.failure.position - skip
        backward = self.failure.tokens[max(end - _LONGEST_OPERAND, 0) : end][::-1]
        run = self._run(backward, operators, "RPAREN", "LPAREN")[::-1]
        return self._quote(run[start:] for start in range(len(run))) or otherwise

    def right(self, operators: Container[str], otherwise: str = "b", skip: int = 1) -> str:
        """Likewise, the operand that begins `skip` tokens after the failure."""
        start = self.failure.position + skip
        forward = self.failure.tokens[start : start + _LONGEST_OPERAND]
        signs = 0
        while signs < len(forward) and forward[signs].type == "MINUS":
            signs += 1
        run = forward[:signs] + self._run(forward[signs:], operators, "LPAREN", "RPAREN")
        return self._quote(run[:end] for end in range(len(run), 0, -1)) or otherwise

    def _run(
        self, tokens: list[Token], operators: Container[str], opener: str, closer: str
    ) -> list[Token]:
        """The first tokens, up to one outside parentheses that no operand holds."""
        depth = 0
        for count, token in enumerate(tokens):
            if depth or token.type == opener:
                depth += (token.type == opener) - (token.type == closer)
            elif token.type not in self.atoms and token.type not in operators:
                return tokens[:count]
        return tokens if len(tokens) < _LONGEST_OPERAND else []

    def _quote(self, candidates: Iterable[list[Token]]) -> str:
        """The text of the first candidate that is an expression, if it is short."""
        before, after = self.frame
        for tokens in candidates:
            if self.failure.parser.accepts([*before, *(t.type for t in tokens), *after, END]):
                text = self.failure.span_of(tokens[0], tokens[-1]).text
                if "\n" in text:
                    text = " ".join(token.value for token in tokens)
                return text if len(text) <= _LONGEST_OPERAND else ""
        return ""


def grouped(text: str) -> str:
    """The operand, in parentheses unless it is one word."""
    return text if text.replace("_", "").isalnum() else f"({text})"
