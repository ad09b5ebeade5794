"""A Loops interpreter as a student might write it: a lexer, a parser, an evaluator and a main.

Before you edit: `loops_variants` makes faulty interpreters from this text by replacing pieces of
it, and each of those pieces must occur here exactly once.
"""

import re

from loops_repl.core.source import Span
from loops_repl.languages.loops.syntax.tree import (
    Assign,
    Binary,
    Block,
    If,
    Literal,
    Name,
    Print,
    Program,
    Return,
    Unary,
    While,
)

KEYWORDS = "if then else while do return and not true false".split()
SHOWS = ["print_endline", "print_space", "print"]
LEXEME = r"[ \t\n]+|//[^\n]*|(print_endline|print_space|[A-Za-z][A-Za-z0-9]*|[0-9]+|==|<=|.|\n)"
LEVELS = {"and": 1, "==": 3, "<=": 3, "+": 4, "-": 4, "*": 5}
PREFIXES = {"not": 2, "-": 6}
HERE = Span(None, 0, 0)
ENDINGS = {"print": "", "print_space": " ", "print_endline": "\n"}


class Reader:
    def __init__(self, text):
        self.words = ["", *reversed([word for word in re.findall(LEXEME, text) if word])]

    def take(self, wanted=None):
        word = self.words.pop()
        if not word or wanted not in (None, word):
            raise SyntaxError(word)
        return word

    def statements(self, closer):
        found = [self.statement()]
        while self.words[-1] != closer:
            found.append(self.statement())
        self.words.pop()
        return found

    def statement(self):
        word = self.take()
        if word == "{":
            return Block(self.statements("}"), HERE)
        if word == "if":
            test, then = self.until("then"), self.statement()
            self.take("else")
            return If(test, then, self.statement(), HERE)
        if word == "while":
            return While(self.until("do"), self.statement(), HERE)
        if word == "return":
            return Return(self.until(";"), HERE)
        if word in SHOWS:
            return Print(word, self.until(";"), HERE)
        self.take("=")
        return Assign(self.name(word), self.until(";"), HERE)

    def until(self, closer):
        found = self.expression(0)
        self.take(closer)
        return found

    def expression(self, level):
        left = self.operand()
        while LEVELS.get(self.words[-1], 0) > level:
            symbol = self.take()
            left = Binary(symbol, left, self.expression(LEVELS[symbol]), HERE)
        return left

    def operand(self):
        word = self.take()
        if word in PREFIXES:
            return Unary(word, self.expression(PREFIXES[word]), HERE)
        if word == "(":
            return self.until(")")
        if word in ("true", "false"):
            return Literal(word == "true", HERE)
        if word[-1].isdigit() and not word[0].isalpha():
            return Literal(int(word), HERE)
        return Name(self.name(word), HERE)

    def name(self, word):
        if word in KEYWORDS or not word[0].isalpha():
            raise SyntaxError(word)
        return word


class Returned(Exception):
    """Carries the value of a `return` out to `run`, from any depth."""


class Wrong(Exception):
    """A run-time error. Carries a message, and the offset of the operand at fault."""


class TooLong(Exception):
    """Abandons a test's program that loops or grows too much. This is not a rule of Loops."""


class Evaluator:
    most_rounds = 3000  # passes through loop bodies, in one input, before TooLong

    def __init__(self):
        self.variables = {}  # the top-level variables, which last from one input to the next

    def run(self, text):
        """Runs one input, and returns (output, value, error). The last two may be None.

        The value is that of a `return`, or of a bare expression at the end of the input.
        """
        program = Program(Reader(text).statements(""), None, HERE)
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
        """Runs one statement, which may change `variables`."""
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
            case Block():  # works on a copy of the variables, so its assignments end with it
                self.body(statement, dict(variables))

    def body(self, statement, variables):
        """Runs a statement, or each statement between braces, without opening a scope.

        So braces directly under `then`, `else` or `do` only group: their assignments last.
        """
        for inner in statement.statements if isinstance(statement, Block) else [statement]:
            self.execute(inner, variables)

    def evaluate(self, expression, variables):
        """Returns an expression's value. Operands are evaluated from left to right."""
        match expression:
            case Literal(value):
                return value
            case Name(name):
                if name not in variables:
                    raise Wrong("Unbound Variable", expression.span.start)
                return variables[name]
            case Unary("-", operand):
                return -self.typed(int, operand, variables)
            case Unary("not", operand):
                return not self.typed(bool, operand, variables)
            case Binary("and", left, right):  # skips the right side if the left is false
                return self.typed(bool, left, variables) and self.typed(bool, right, variables)
            case Binary("==", left, right):  # both sides must have the same type
                first = self.evaluate(left, variables)
                return first == self.typed(type(first), right, variables)
            case Binary(operator, left, right):  # the other operators need two integers
                a, b = self.typed(int, left, variables), self.typed(int, right, variables)
                if a.bit_length() + b.bit_length() > 12_000:
                    raise TooLong
                return {"+": a + b, "-": a - b, "*": a * b, "<=": a <= b}[operator]

    def typed(self, wanted, expression, variables):
        """Evaluates an expression that must have the `wanted` type, int or bool."""
        value = self.evaluate(expression, variables)
        if type(value) is not wanted:
            raise Wrong("type", expression.span.start)
        return value


class Bounded(Evaluator):
    """Gives up on a loop that a fault has made endless, before its numbers fill the memory."""

    def evaluate(self, expression, variables):
        if abs(value := super().evaluate(expression, variables)) > 2**256:
            raise TooLong
        return value


def interpret(text):
    """Standard output, standard error and the status."""
    output, value, mistake = Bounded().run(text)
    if mistake:
        return output, f"EvalError: {mistake[0]}\n", 2
    return output + ("" if value is None else f"{value}\n".lower()), "", 0
