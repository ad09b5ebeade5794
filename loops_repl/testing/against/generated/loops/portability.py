"""Decides whether a Loops program is *portable*: every correct interpreter must agree on it.

A portable program uses only what the course defines. It ends soon, its integers fit OCaml's, and it
does not depend on short-circuiting, on comparing Booleans, or on how far `not` and unary `-` reach.
Unless it fails, it is well typed throughout.

Some of this shows only at run time, so hooks watch a dry run, whose output is discarded.
"""

import re
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from typing import assert_never

from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.run.context import Answer, Context
from loops_repl.core.run.hooks import Event, Hooks, Shown, Snapshot
from loops_repl.core.run.output import Output
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.tree import children, walk
from loops_repl.languages.loops.state.machine import LoopsMachine
from loops_repl.languages.loops.syntax import tree as t
from loops_repl.languages.loops.syntax.parser import parse
from loops_repl.languages.loops.values import SIGNATURES, kind_of
from loops_repl.languages.loops.vocabulary import PRINTS
from loops_repl.testing.against.generated.endings import ProgramEnded, Unportable
from loops_repl.testing.against.generated.loops.layout import tokens
from loops_repl.testing.against.generated.loops.operators import COMPARISONS
from loops_repl.testing.against.generated.loops.types import types_after

LARGEST = 2**62 - 1
_MOST_STATEMENTS = 3000
_SYMBOLS = {*"=;(){}", *SIGNATURES, *PRINTS}
_NAME_OR_NUMBER = re.compile(r"[A-Za-z][A-Za-z0-9]*|0|[1-9][0-9]*")
_SEQUENCES = (t.Program, t.Block)  # braces elsewhere, as after `do`, open no scope
Variables = dict[str, int]


class ProgramFailed(ProgramEnded):
    """The program ended in an error, such as an unbound name or a value of the wrong type."""


def dry_run(source: Source) -> "DryRun":
    """Raises Unportable."""
    run = DryRun(source)
    with suppress(ProgramEnded):
        run.run({})
    return run


class DryRun(Hooks):
    """Watches one run. Both the constructor and `run` may raise Unportable."""

    watching = reducing = True

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._program = _parse_portable(source)
        self._nodes = {node.span: node for node in walk(self._program)}
        self.values: dict[Span, int] = {}  # the first value of each variable and operation
        self._started: set[Span] = set()  # the steps and expressions that began
        self._statements = 0  # how many have ended
        self._top_level: Variables = {}
        self._visible: Variables = {}
        # The expressions being evaluated, outermost first, each with its operands' values so far.
        self._open: list[tuple[t.Expression, dict[Span, int]]] = []
        self._is_in_skipped_operand = False  # if so, `done` is about another machine's variables

    def run(self, variables: Variables) -> None:
        """Runs the program and updates `variables`. Raises ProgramEnded if it ends early."""
        self._top_level, self._visible = variables, dict(variables)
        types = {name: kind_of(value) for name, value in variables.items()}
        try:
            answer = self._execute(self._program)
        except LanguageError:
            if self._open and _is_comparison(self._open[-1][0]):  # such as `1 <= true`
                raise Unportable from None
            raise ProgramFailed from None
        types = types_after(self._program.statements, types)
        for name in variables.keys() - types.keys():  # bound in only one branch of an `if`
            del variables[name]
        if answer:
            raise ProgramEnded

    def kinds_run(self) -> set[str]:
        """The operators, the print keywords and the other kinds of node that ran."""
        starts, kinds = sorted(span.start for span in self._started), set[str]()
        for parent in walk(self._program):
            for node in children(parent):
                has_run = bisect_left(starts, node.span.start) < bisect_left(starts, node.span.end)
                only_groups = isinstance(node, t.Block) and not isinstance(parent, _SEQUENCES)
                if has_run and not (only_groups or isinstance(node, t.Literal)):
                    word = getattr(node, "operator", "") or getattr(node, "keyword", "")
                    kinds.add(word or type(node).__name__)
        return kinds

    def _execute(self, program: t.Program) -> Answer | None:
        context = Context(Output(_discard), lambda: "", _discard, self)
        return LoopsMachine({**self._visible}).run(program, context)

    def begin(self, span: Span) -> None:
        self._started.add(span)

    def done(
        self, span: Span, event: Event, look: Callable[[], Snapshot], test: bool | None = None
    ) -> None:
        if self._is_in_skipped_operand:
            return
        self._statements += not (event == "loop" and test)
        if self._statements > _MOST_STATEMENTS:
            raise Unportable
        scopes = [{n: _value(v) for n, v in frame.variables.items()} for frame in look().frames]
        self._top_level.update(scopes[0])
        self._visible = {name: value for scope in scopes for name, value in scope.items()}

    def enter(self, span: Span) -> None:
        self._started.add(span)
        self._open.append((self._nodes[span], {}))

    def reduced(self, span: Span, value: Shown) -> None:
        node, known = self._open[-1]
        if isinstance(node, t.Binary):
            for operand in (node.left, node.right):
                if isinstance(operand, t.Literal):
                    known[operand.span] = operand.value
                elif operand.span not in known:
                    self._evaluate_skipped(operand)
                if not kind_of(known[operand.span]) & SIGNATURES[node.operator][0]:
                    raise Unportable  # such as `false and 1`
                if _is_comparison(node) and isinstance(known[operand.span], bool):
                    raise Unportable
        if abs(result := _value(value)) > LARGEST:
            raise Unportable
        self.values.setdefault(span, result)
        self._open.pop()
        if self._open:
            self._open[-1][1][span] = result

    def _evaluate_skipped(self, operand: t.Expression) -> None:
        """Evaluates the `b` of `false and b`, as an interpreter without short-circuiting would."""
        outer, self._is_in_skipped_operand = self._is_in_skipped_operand, True
        try:
            self._execute(t.Program((), operand, operand.span))
        except LanguageError:
            raise Unportable from None
        self._is_in_skipped_operand = outer


def _discard(text: str) -> None:
    pass


def _value(shown: Shown) -> int:
    return shown if isinstance(shown, int) else shown == "true"


def _is_comparison(expression: t.Expression) -> bool:
    return isinstance(expression, t.Binary) and expression.operator in COMPARISONS


def _parse_portable(source: Source) -> t.Program:
    """Parses a program. Raises Unportable if it goes beyond the course's syntax."""
    words = tokens(source.text)
    is_well_spelled = all(word in _SYMBOLS or _NAME_OR_NUMBER.fullmatch(word) for word in words)
    if not (words and source.text.isascii() and is_well_spelled):
        raise Unportable
    pairs = zip(words, words[1:], strict=False)
    if any(right == "}" and left not in (";", "}") for left, right in pairs):
        raise Unportable
    try:
        program = parse(source)
    except LanguageError:
        raise Unportable from None
    for node in walk(program):
        if isinstance(node, t.Literal) and node.value > LARGEST:
            raise Unportable
        if isinstance(node, t.Expression) and _is_ambiguous(node):
            raise Unportable
    return program


def _is_ambiguous(node: t.Expression) -> bool:
    """Whether another precedence would group a node's operands differently, as in `not a and b`.

    Binary operators may meet, as in `0 <= x and x + 1 <= 5`, where only one grouping is well typed.

    The tree has no nodes for parentheses. An operand is *bare*, that is, not in parentheses, if its
    span starts or ends where the node's span does.
    """
    match node:
        case t.Literal() | t.Name():
            return False
        case t.Unary(_, operand, span):
            return isinstance(operand, t.Binary) and operand.span.end == span.end
        case t.Binary(_, left, right, span):
            bare = [left] * (left.span.start == span.start) + [right] * (right.span.end == span.end)
            if _is_comparison(node) and any(map(_is_comparison, bare)):
                return True
            return left.span.start == span.start and _ends_in_prefix(left)
        case _:
            assert_never(node)


def _ends_in_prefix(expression: t.Expression) -> bool:
    """Whether it ends in a prefix operation: `- a` before `+ b` could mean `-(a + b)`."""
    while isinstance(expression, t.Binary) and expression.right.span.end == expression.span.end:
        expression = expression.right
    return isinstance(expression, t.Unary)
