"""The tree of a Loops program."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias, final

from loops_repl.core.source import Span
from loops_repl.languages.loops.values import BinaryOperator, UnaryOperator, Value


@final
class Literal(NamedTuple):
    """`42`, `true`"""

    value: Value
    span: Span


@final
class Name(NamedTuple):
    """`total`"""

    name: str
    span: Span


@final
class Unary(NamedTuple):
    """`-e`, `not e`"""

    operator: UnaryOperator
    operand: "Expression"
    span: Span


@final
class Binary(NamedTuple):
    """`a + b`, and likewise `-`, `*`, `==`, `<=` and `and`"""

    operator: BinaryOperator
    left: "Expression"
    right: "Expression"
    span: Span


class Assign(NamedTuple):
    """`name = value;`"""

    name: str
    value: "Expression"
    span: Span


class Print(NamedTuple):
    """`print value;`, `print_space value;`, `print_endline value;`"""

    keyword: str
    value: "Expression"
    span: Span


class Return(NamedTuple):
    """`return value;`"""

    value: "Expression"
    span: Span


class If(NamedTuple):
    """`if test then statement else statement`"""

    test: "Expression"
    then: "Statement"
    otherwise: "Statement"
    span: Span


class While(NamedTuple):
    """`while test do body`"""

    test: "Expression"
    body: "Statement"
    span: Span


class Block(NamedTuple):
    """`{ statements }`"""

    statements: "tuple[Statement, ...]"
    span: Span

    @property
    def closing_brace(self) -> Span:
        return self.span._replace(start=self.span.end - 1)


class Program(NamedTuple):
    """A list of statements. An input may end with a bare expression, which is `result`."""

    statements: "tuple[Statement, ...]"
    result: "Expression | None"
    span: Span


Expression: TypeAlias = Literal | Name | Unary | Binary
Statement: TypeAlias = Assign | Print | Return | If | While | Block
Node: TypeAlias = Program | Statement | Expression


def body(statement: Statement) -> tuple[Statement, ...]:
    """The statements under a `then`, `else` or `do`. Braces there group, but open no scope."""
    return statement.statements if isinstance(statement, Block) else (statement,)


def arms(statement: If) -> Iterator[tuple[Expression | None, tuple[Statement, ...]]]:
    """Yields (test, body) for each arm of an `else if` chain, and (None, body) for the `else`."""
    while True:
        yield statement.test, body(statement.then)
        rest = body(statement.otherwise)
        if len(rest) > 1 or not isinstance(rest[0], If):
            yield None, rest
            return
        statement = rest[0]
