"""Decides whether a Loops program is *portable*: every correct interpreter must agree on it.

A portable program uses only what the course defines. It ends soon, its integers fit OCaml's, and it
does not depend on short-circuiting, on comparing Booleans, or on how far `not` and unary `-` reach.
Some of this shows only at run time, so a small evaluator makes a dry run. The expected output never
comes from the dry run, but from the real interpreter.
"""

import operator
import re
from contextlib import suppress

from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.loops.syntax import tree as t
from loops_repl.languages.loops.syntax.parser import parse
from loops_repl.languages.loops.vocabulary import PRINTS
from loops_repl.testing.against.generated.endings import ProgramEnded, Unportable
from loops_repl.testing.against.generated.loops.layout import tokens

LARGEST = 2**62 - 1
_MOST_STEPS = 3000
_SPELLING = re.compile(
    rf"[A-Za-z][A-Za-z0-9]*|0|[1-9][0-9]*|[-+*=;(){{}}]|==|<=|{'|'.join(PRINTS)}"
)
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_COMPARISONS = {"==", "<="}
Variables = dict[str, int]


class ProgramFailed(ProgramEnded):
    """The program used an unbound name, or a value of the wrong type."""


def dry_run(source: Source) -> "DryRun":
    """Raises Unportable."""
    run = DryRun()
    with suppress(ProgramEnded):
        run.run(source, {})
    return run


class DryRun:
    def __init__(self) -> None:
        self.values: dict[Span, int] = {}  # the first value of each expression
        self.kinds_run: set[str] = set()  # the kinds of node that ran, and the operators
        self._steps = 0

    def run(self, source: Source, variables: Variables) -> None:
        """Runs the program and updates `variables`. Raises Unportable or ProgramEnded."""
        for statement in _parse_portable(source).statements:
            self._execute(statement, variables)

    def _execute(self, statement: t.Statement, variables: Variables) -> None:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise Unportable
        self.kinds_run.add(getattr(statement, "keyword", type(statement).__name__))
        match statement:
            case t.Assign(name, value):
                variables[name] = self._evaluate(value, variables)
            case t.Print(_, value):
                self._evaluate(value, variables)
            case t.Return(value):
                self._evaluate(value, variables)
                raise ProgramEnded
            case t.If(test, then, otherwise):
                self._body(then if self._typed(bool, test, variables) else otherwise, variables)
            case t.While(test, body):
                while self._typed(bool, test, variables):
                    self._body(body, variables)
            case t.Block():
                self._body(statement, dict(variables))

    def _body(self, statement: t.Statement, variables: Variables) -> None:
        for inner in t.body(statement):
            self._execute(inner, variables)

    def _typed(self, kind: type, expression: t.Expression, variables: Variables) -> int:
        value = self._evaluate(expression, variables)
        if type(value) is not kind:
            raise ProgramFailed
        return value

    def _evaluate(self, expression: t.Expression, variables: Variables) -> int:
        if isinstance(expression, t.Unary | t.Binary):
            self.kinds_run.add(expression.operator)
        match expression:
            case t.Literal(value):
                return value
            case t.Name(name):
                self.kinds_run.add("Name")
                if name not in variables:
                    raise ProgramFailed
                value = variables[name]
            case t.Unary("-", operand):
                value = -self._typed(int, operand, variables)
            case t.Unary(_, operand):
                value = not self._typed(bool, operand, variables)
            case t.Binary("and", left, right):
                first = self._typed(bool, left, variables)
                try:
                    value = self._typed(bool, right, variables) and first
                except ProgramFailed:
                    raise ProgramFailed if first else Unportable from None
            case t.Binary("==" | "<=" as symbol, left, right):
                a, b = self._evaluate(left, variables), self._evaluate(right, variables)
                if isinstance(a, bool) or isinstance(b, bool):
                    raise Unportable
                value = a == b if symbol == "==" else a <= b
            case t.Binary(symbol, left, right):
                a, b = self._typed(int, left, variables), self._typed(int, right, variables)
                value = _ARITHMETIC[symbol](a, b)
        if abs(value) > LARGEST:
            raise Unportable
        self.values.setdefault(expression.span, value)
        return value


def _parse_portable(source: Source) -> t.Program:
    """Parses a program. Raises Unportable if it goes beyond the course's syntax."""
    words = tokens(source.text)
    if not (words and source.text.isascii() and all(map(_SPELLING.fullmatch, words))):
        raise Unportable
    pairs = zip(words, words[1:], strict=False)
    if any(right == "}" and left not in (";", "}") for left, right in pairs):
        raise Unportable
    try:
        program = parse(source)
    except LanguageError:
        raise Unportable from None
    for node in walk(program):
        if _is_ambiguous(node) or (isinstance(node, t.Literal) and node.value > LARGEST):
            raise Unportable
    return program


def _is_ambiguous(node: object) -> bool:
    """Whether another precedence would group a node's operands differently, as in `not a and b`.

    Binary operators may meet, as in `0 <= x and x + 1 <= 5`, where only one grouping is well typed.

    The tree has no nodes for parentheses. An operand is *bare*, that is, not in parentheses, if its
    span starts or ends where the node's span does.
    """
    match node:
        case t.Unary(_, t.Binary() as operand, span):
            return operand.span.end == span.end
        case t.Binary(symbol, left, right, span):
            bare = [left] * (left.span.start == span.start) + [right] * (right.span.end == span.end)
            inner = {side.operator for side in bare if isinstance(side, t.Binary)}
            if symbol in _COMPARISONS and inner & _COMPARISONS:
                return True
            return left.span.start == span.start and _ends_in_prefix(left)
    return False


def _ends_in_prefix(expression: t.Expression) -> bool:
    """Whether it ends in a prefix operation: `- a` before `+ b` could mean `-(a + b)`."""
    while isinstance(expression, t.Binary) and expression.right.span.end == expression.span.end:
        expression = expression.right
    return isinstance(expression, t.Unary)
