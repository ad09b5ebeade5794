"""The exceptions that end a run early. The evaluator and compiled code both raise them."""

from loops_repl.languages.loops.syntax.tree import Expression
from loops_repl.languages.loops.values import Value


class Returned(Exception):
    """Carries the value of a `return` out of the run, from any depth."""

    def __init__(self, value: Value) -> None:
        self.value = value


class Fault(Exception):
    """An operand has a value of the wrong type, or None if the operand is an unbound variable."""

    def __init__(self, operand: Expression, value: Value | None) -> None:
        self.operand = operand
        self.value = value
