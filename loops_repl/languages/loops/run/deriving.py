"""Records the derivation of a run, by wrapping the evaluator's methods. It computes no value.

A judgment is *open* from when its code begins to run until its outcome is known. The evaluator runs
a sequence or a loop by iteration, where the rules nest. So each further statement or round opens a
judgment inside the previous one, and they all close together. An error leaves its judgments open.
"""

import re
from functools import cache
from typing import Any

from loops_repl.core.derivations import MAX_JUDGMENTS, Derivation, Judgment, Kind, Store
from loops_repl.core.diagnostics import error
from loops_repl.core.run.hooks import Event
from loops_repl.core.source import Span
from loops_repl.core.syntax.tree import walk
from loops_repl.core.text import shorten
from loops_repl.languages.loops.run.evaluator import Evaluator
from loops_repl.languages.loops.run.stops import Returned
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import Value, in_brief

_LONGEST = 80  # characters that are kept of a judgment's code, or of one printed text

# Names in rules.py. A `?` stands for the Boolean that the first premise will give.
_NODES = {"Literal": "Const", "Name": "Var", "Block": "Scope", "If": "If-?", "While": "While-?"}
_UNARY = {"-": "Neg", "not": "Not"}
_BINARY = {"+": "Add", "-": "Sub", "*": "Mul", "<=": "Leq", "==": "Eq", "and": "And-?"}
# The rule that applies instead, if a return comes from the premise with this number.
_ON_RETURN = {
    ("Seq", 1): "Seq-Return",
    ("Scope", 1): "Scope-Return",
    ("While-True", 2): "While-Return",
}


class DerivingEvaluator(Evaluator):
    def __init__(self, derivation: Derivation, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._derivation = derivation
        self._open: list[Judgment] = []  # from the root inward
        self._store = 0  # the current one
        self._bare: tuple[tree.Expression, ...] = ()  # the expression that ends the input, if any
        self._code = cache(_on_one_line)
        self._write, self.write = self.write, self._write_and_record

    def run(self, program: tree.Program) -> Value | None:
        named = {node.name for node in walk(program) if isinstance(node, tree.Name | tree.Assign)}
        bound = self.environment.bound()
        first = {name: in_brief(value) for name, value in bound.items() if name in named}
        self._derivation.stores.append(Store(None, first))
        self._derivation.omits_variables = len(first) < len(bound)
        if program.result:
            self._bare = (program.result,)
        elif not program.statements:
            self._begin("Empty", program.span, "", "statement")
        try:
            value = super().run(program)
        except Returned as returned:
            self._close(0, returned.value)
            raise
        self._close(0, value)
        return value

    def sequence(self, statements: tuple[tree.Statement, ...]) -> None:
        height = len(self._open)
        parts = statements if height else (*statements, *self._bare)
        for at, statement in enumerate(statements):
            if at + 1 < len(parts):
                span = statement.span._replace(end=max(statement.span.end, parts[-1].span.end))
                code = " ".join(self._code(part.span) for part in parts[at : at + _LONGEST // 4])
                self._begin("Seq", span, shorten(code, _LONGEST), "rest" if at else "statement")
            self.execute(statement)
        if height:  # `run` closes the program's own sequence, after any bare expression
            self._close(height)
        elif statements and self._bare:
            span = self._bare[0].span
            self._begin("Result", span, self._code(span), "statement")

    def execute(self, statement: tree.Statement) -> None:
        height, span = len(self._open), statement.span
        self._begin(_rule_for(statement), span, self._code(span), "statement")
        super().execute(statement)
        if isinstance(statement, tree.Assign):
            value, stores = self.environment[statement.name], self._derivation.stores
            assert value is not None
            stores.append(Store(self._store, {statement.name: in_brief(value)}))
            self._store = len(stores) - 1
        self._close(height)

    def test(self, condition: tree.Expression, event: Event) -> bool:
        if (loop := self._open[-1]).rule == "While-True":
            self._begin("While-?", loop.span, loop.code, "round")
        return super().test(condition, event)

    def evaluate(self, expression: tree.Expression) -> Value:
        height, span = len(self._open), expression.span
        self._begin(_rule_for(expression), span, self._code(span), "expression")
        value = super().evaluate(expression)
        self._close(height, value)
        if height and isinstance(value, bool):
            self._open[-1].rule = self._open[-1].rule.replace("-?", f"-{value}")
        return value

    def _write_and_record(self, text: str) -> None:
        self._write(text)
        self._derivation.output.append(text[:_LONGEST])

    def _begin(self, rule: str, span: Span, code: str, kind: Kind) -> None:
        """Opens a judgment, as the next premise of the innermost open one."""
        judgments, printed = self._derivation.judgments, len(self._derivation.output)
        if len(judgments) == MAX_JUDGMENTS:
            message = f"Stopped at the limit of {MAX_JUDGMENTS:,} judgments"
            raise error("LimitError", message, span, "Derive a shorter run.")
        judgments.append(Judgment(rule, span, code, self._store, range(printed, printed), kind))
        if self._open:
            self._open[-1].premises.append(len(judgments) - 1)
        self._open.append(judgments[-1])

    def _close(self, height: int, value: Value | None = None) -> None:
        """Closes all but the first `height` open judgments. `value` is computed or returned."""
        text = None if value is None else in_brief(value)
        while len(self._open) > height:
            judgment = self._open.pop()
            if judgment.rule == "Scope":
                self._store = judgment.before
            if text:
                place = judgment.rule, len(judgment.premises)
                judgment.rule = _ON_RETURN.get(place, judgment.rule)
            judgment.output = range(judgment.output.start, len(self._derivation.output))
            judgment.value, judgment.after = text, self._store


def _rule_for(node: tree.Statement | tree.Expression) -> str:
    """A node that is not listed is named after its class, and an operator after its sign."""
    if isinstance(node, tree.Unary | tree.Binary):
        names = _UNARY if isinstance(node, tree.Unary) else _BINARY
        return names.get(node.operator, f"({node.operator})")
    if isinstance(node, tree.Print):
        return node.keyword.title().replace("_", "-")
    return _NODES.get(type(node).__name__, type(node).__name__)


def _on_one_line(span: Span) -> str:
    start = span.source.text[span.start : min(span.end, span.start + 100 * _LONGEST)]
    return shorten(" ".join(re.sub("//.*", "", start).split()), _LONGEST)
