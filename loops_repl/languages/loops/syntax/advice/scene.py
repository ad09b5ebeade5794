"""What the advice knows of a syntax error's place in a Loops program."""

from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.operands import Scene

_BEFORE_STATEMENT = {"FILE", "INPUT", "SEMI", "LBRACE", "RBRACE", "THEN", "ELSE", "DO"}


class LoopsScene(Scene):
    frame = ("FILE", "PRINT"), ("SEMI",)

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure)
        tokens, start = failure.tokens, failure.position
        while tokens[start - 1].type not in _BEFORE_STATEMENT:
            start -= 1
        self.done = failure.position - start  # tokens of the statement before the failure
        self.statement = tokens[start : start + 8]  # its first tokens, and any that follow
        self.words = [token.value for token in self.statement] + [""] * 8
        text = failure.source.text
        offset = self.statement[0].index if self.statement else len(text)
        self.line = text[offset : offset + 300].partition("\n")[0]  # from the statement's start
