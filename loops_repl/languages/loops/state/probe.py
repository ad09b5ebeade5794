"""Lets the debugger read the variables of a paused Loops program."""

from collections.abc import Callable, Mapping
from typing import assert_never

from loops_repl.core.language import Answer, Context, Machine
from loops_repl.core.run.heap import Named
from loops_repl.core.run.probe import Call, Probe
from loops_repl.core.source import Span
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import Environment, Value, in_brief, kind_of


class LoopsProbe(Probe):
    def __init__(
        self,
        environment: Callable[[], Environment],
        machine_with: Callable[[Mapping[str, Value]], Machine[tree.Program]],
    ) -> None:
        self._environment = environment  # of the step that is about to run
        self._machine_with = machine_with

    def pause_points(self, node: tree.Node) -> list[Span]:
        match node:
            case tree.Assign() | tree.Print() | tree.Return():
                return [node.span]
            case tree.If() | tree.While():
                return [node.test.span]
            case tree.Program():
                return [node.result.span] if node.result else []
            case tree.Block() | tree.Literal() | tree.Name() | tree.Unary() | tree.Binary():
                return []
            case _:
                assert_never(node)

    def scopes(self, call: Call) -> list[tuple[str, Named[Value]]]:
        blocks = self._environment().chain()[1:]
        return [("block", block.bound().items()) for block in reversed(blocks)]

    def top_level(self) -> Named[Value]:
        return self._environment().chain()[0].bound().items()

    def show(self, value: Value) -> str:
        return in_brief(value)

    def evaluate(self, program: tree.Program, context: Context, call: Call | None) -> Answer | None:
        """Runs the program on a copy of the visible variables, so the paused run is unchanged."""
        visible = dict(self.top_level())
        for _, variables in reversed(self.scopes(call) if call else []):
            visible.update(variables)
        copy = self._machine_with(visible)
        answer = copy.run(program, context)
        if context.hooks and _with_kinds(copy.probe().top_level()) != _with_kinds(visible.items()):
            context.hooks.discarded()
        return answer


def _with_kinds(variables: Named[Value]) -> dict[str, object]:
    """The variables in a form that can be compared. To Python, `true` alone would equal `1`."""
    return {name: (kind_of(value), value) for name, value in variables}
