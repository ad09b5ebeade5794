"""The tree of a Calc program."""

from typing import NamedTuple, TypeAlias

from loops_repl.core.source import Span


class Number(NamedTuple):
    """`42`"""

    value: int
    span: Span


class Name(NamedTuple):
    """`total`"""

    name: str
    span: Span


class Binary(NamedTuple):
    """`a + b`, `a * b`"""

    operator: str
    left: "Expression"
    right: "Expression"
    span: Span


class Let(NamedTuple):
    """`let name = value;`"""

    name: str
    value: "Expression"
    span: Span


class Show(NamedTuple):
    """`show value;`"""

    value: "Expression"
    span: Span


class Repeat(NamedTuple):
    """`repeat times body`"""

    times: "Expression"
    body: "Statement"
    span: Span


class Program(NamedTuple):
    statements: "tuple[Statement, ...]"
    span: Span


Expression: TypeAlias = Number | Name | Binary
Statement: TypeAlias = Let | Show | Repeat
