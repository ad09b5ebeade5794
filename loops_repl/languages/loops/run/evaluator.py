"""The evaluator: the whole meaning of Loops, with one case for each kind of statement and operator.

`execute` runs a statement, and `evaluate` computes an expression. Every program runs here. The rest
of this folder only speeds up a `while` that runs for long, and must give the same results.

A *step* is one simple statement or one test. The evaluator tells the hooks when each step begins
and when it is done. Step limits, traces, plots and the debugger are all built on those two calls.
"""

from collections.abc import Callable
from typing import assert_never

from loops_repl.core.run.hooks import Event, Hooks, Snapshot
from loops_repl.core.run.integers import multiply, within_limit
from loops_repl.core.source import Span
from loops_repl.languages.loops.check.scopes import Scopes
from loops_repl.languages.loops.run.snapshots import shown, snapshot
from loops_repl.languages.loops.run.stops import Fault, Returned
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import Environment, Value, in_full, kind_of
from loops_repl.languages.loops.vocabulary import PRINTS


class Evaluator:
    """One run of one program."""

    def __init__(
        self,
        environment: Environment,
        scopes: Scopes,
        write: Callable[[str], None],
        hooks: Hooks,
        finish_if_hot: Callable[[tree.While, Environment], bool],
    ) -> None:
        self.environment = environment  # of the innermost open scope
        self.scopes = scopes
        self.write = write
        self.hooks = hooks
        # Called after each round of a loop. Returns True if compiled code ran the remaining rounds.
        self.finish_if_hot = finish_if_hot
        self.place: Span | None = None  # the latest step to begin

    def run(self, program: tree.Program) -> Value | None:
        """Returns the value of the bare expression that may end an input."""
        self.hooks.start(self.look)
        self.sequence(program.statements)
        return self.result(program.result, program.result.span) if program.result else None

    def sequence(self, statements: tuple[tree.Statement, ...]) -> None:
        for statement in statements:
            self.execute(statement)

    def execute(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Assign():
                self.begin(statement.span)
                self.environment[statement.name] = self.evaluate(statement.value)
                self.done(statement.span, "statement")
            case tree.Print():
                self.begin(statement.span)
                self.write(in_full(self.evaluate(statement.value)) + PRINTS[statement.keyword])
                self.done(statement.span, "statement")
            case tree.Return():
                raise Returned(self.result(statement.value, statement.span))
            case tree.If():  # `body` drops the braces of a branch, so they open no scope
                is_true = self.test(statement.test, "branch")
                self.sequence(tree.body(statement.then if is_true else statement.otherwise))
            case tree.While():
                body = tree.body(statement.body)
                while self.test(statement.test, "loop"):
                    self.sequence(body)
                    if self.finish_if_hot(statement, self.environment):
                        break
            case tree.Block():  # assigns only to copies, so the outer variables never change
                outer = self.environment
                copies = {name: outer[name] for name in self.scopes.assigned(statement)}
                self.environment = Environment(copies, outer)
                self.sequence(statement.statements)
                self.environment = outer
                self.done(statement.closing_brace, "leave")
            case _:
                assert_never(statement)

    def evaluate(self, expression: tree.Expression) -> Value:
        # Tests of `type` are much quicker than `match`, and this is the busiest method.
        if type(expression) is tree.Name:
            value = self.environment[expression.name]
            if value is None:
                raise Fault(expression, None)
            return value
        if type(expression) is tree.Literal:
            return expression.value
        if type(expression) is tree.Binary:
            return self.binary(expression)
        if type(expression) is tree.Unary:
            return self.unary(expression)
        assert_never(expression)

    def binary(self, expression: tree.Binary) -> Value:
        """The left operand is evaluated, and its type checked, before the right."""
        left, right, span = expression.left, expression.right, expression.span
        match expression.operator:
            case "+":
                return within_limit(self.integer(left) + self.integer(right), span)
            case "-":
                return within_limit(self.integer(left) - self.integer(right), span)
            case "*":
                return multiply(self.integer(left), self.integer(right), span)
            case "<=":
                return self.integer(left) <= self.integer(right)
            case "==":
                first, second = self.evaluate(left), self.evaluate(right)
                if kind_of(first) != kind_of(second):
                    raise Fault(right, second)
                return first == second
            case "and":  # skips the right side if the left is false
                return self.boolean(left) and self.boolean(right)
            case _:
                assert_never(expression.operator)

    def unary(self, expression: tree.Unary) -> Value:
        match expression.operator:
            case "-":
                return -self.integer(expression.operand)
            case "not":
                return not self.boolean(expression.operand)
            case _:
                assert_never(expression.operator)

    def integer(self, expression: tree.Expression) -> int:
        value = self.evaluate(expression)
        if value is True or value is False:
            raise Fault(expression, value)
        return value

    def boolean(self, expression: tree.Expression) -> bool:
        value = self.evaluate(expression)
        if value is True or value is False:
            return value
        raise Fault(expression, value)

    def test(self, condition: tree.Expression, event: Event) -> bool:
        """Evaluates the condition of an `if` or a `while`, as one step."""
        self.begin(condition.span)
        is_true = self.boolean(condition)
        self.done(condition.span, event, is_true)
        return is_true

    def result(self, expression: tree.Expression, span: Span) -> Value:
        """Evaluates the program's result, as one step."""
        self.begin(span)
        value = self.evaluate(expression)
        self.done(span, "statement")
        return value

    def begin(self, span: Span) -> None:
        self.place = span
        self.hooks.begin(span)

    def done(self, span: Span, event: Event, test: bool | None = None) -> None:
        if self.hooks.watching:
            self.hooks.done(span, event, self.look, test)

    def look(self) -> Snapshot:
        return snapshot(self.environment)


class ReducingEvaluator(Evaluator):
    """Also tells the hooks the value of each variable and operation, for the stepper."""

    def evaluate(self, expression: tree.Expression) -> Value:
        if isinstance(expression, tree.Literal):
            return super().evaluate(expression)
        self.hooks.enter(expression.span)
        value = super().evaluate(expression)
        self.hooks.reduced(expression.span, shown(value))
        return value
