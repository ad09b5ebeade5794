"""Loops written as plainly as possible, for the compilers to be compared with.

tests/testing/variants.py makes faulty interpreters by replacing pieces of this text.
"""

from loops_repl.core.source import Source
from loops_repl.languages.loops.syntax.parser import parse
from loops_repl.languages.loops.syntax.tree import (
    Assign,
    Binary,
    Block,
    If,
    Literal,
    Name,
    Print,
    Return,
    Unary,
    While,
)

ENDINGS = {"print": "", "print_space": " ", "print_endline": "\n"}


class Returned(Exception):
    pass


class Wrong(Exception):
    """Carries "unbound" or "type", and the offset of the operand at fault."""


class TooLong(Exception):
    pass


class Evaluator:
    most_rounds = 2000

    def __init__(self):
        self.variables = {}

    def run(self, text):
        """The output, the value and the mistake of one input."""
        program = parse(Source("<evaluator>", text))
        self.output, self.rounds = "", 0
        try:
            for statement in program.statements:
                self.execute(statement, self.variables)
            value = self.evaluate(program.result, self.variables) if program.result else None
        except Returned as returned:
            value = returned.args[0]
        except Wrong as mistake:
            return self.output, None, mistake.args
        return self.output, value, None

    def execute(self, statement, variables):
        match statement:
            case Assign(name, value):
                variables[name] = self.evaluate(value, variables)
            case Print(keyword, value):
                self.output += str(self.evaluate(value, variables)).lower() + ENDINGS[keyword]
            case Return(value):
                raise Returned(self.evaluate(value, variables))
            case If(test, then, otherwise):
                self.body(then if self.typed(bool, test, variables) else otherwise, variables)
            case While(test, body):
                while self.typed(bool, test, variables):
                    self.rounds += 1
                    if self.rounds > self.most_rounds:
                        raise TooLong
                    self.body(body, variables)
            case Block():
                self.body(statement, dict(variables))

    def body(self, statement, variables):
        for inner in statement.statements if isinstance(statement, Block) else [statement]:
            self.execute(inner, variables)

    def evaluate(self, expression, variables):
        match expression:
            case Literal(value):
                return value
            case Name(name):
                if name not in variables:
                    raise Wrong("unbound", expression.span.start)
                return variables[name]
            case Unary("-", operand):
                return -self.typed(int, operand, variables)
            case Unary("not", operand):
                return not self.typed(bool, operand, variables)
            case Binary("and", left, right):
                return self.typed(bool, left, variables) and self.typed(bool, right, variables)
            case Binary("==", left, right):
                first = self.evaluate(left, variables)
                return first == self.typed(type(first), right, variables)
            case Binary(operator, left, right):
                a, b = self.typed(int, left, variables), self.typed(int, right, variables)
                if a.bit_length() + b.bit_length() > 12_000:
                    raise TooLong
                return {"+": a + b, "-": a - b, "*": a * b, "<=": a <= b}[operator]

    def typed(self, wanted, expression, variables):
        value = self.evaluate(expression, variables)
        if type(value) is not wanted:
            raise Wrong("type", expression.span.start)
        return value
