"""The variables of one Loops session, and running programs on them."""

from collections.abc import Callable, Mapping
from functools import partial

from loops_repl.core.diagnostics import Diagnostic, LanguageError, Note
from loops_repl.core.language import Answer, Context, Entry, Machine
from loops_repl.core.memory import collector_paused
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.probe import Probe
from loops_repl.core.source import Span
from loops_repl.languages.loops.check.scopes import Scopes
from loops_repl.languages.loops.run.evaluator import Evaluator, ReducingEvaluator
from loops_repl.languages.loops.run.hot_loops import HotLoops
from loops_repl.languages.loops.run.stops import Fault, Returned
from loops_repl.languages.loops.syntax.tree import Program
from loops_repl.languages.loops.values import (
    TYPE_NAMES,
    Environment,
    Value,
    in_brief,
    in_full,
    kind_of,
)

_LARGE_SOURCE = 20_000  # characters


class LoopsMachine(Machine[Program]):
    def __init__(self, variables: Mapping[str, Value] = {}) -> None:
        self._top_level = Environment(variables)
        self._last_blocks: dict[str, Span] = {}  # for each name that a block has assigned
        self._evaluator: Evaluator | None = None  # of the current run
        self._places: dict[BaseException, Span | None] = {}  # where an exception stopped a run

    def check(self, program: Program) -> list[Diagnostic]:
        from loops_repl.languages.loops.check.checker import findings
        from loops_repl.languages.loops.check.lowering import Lowered

        with collector_paused():
            lowered = Lowered(program, Scopes(program, self._last_blocks), self._top_level)
            return findings(lowered, self._top_level.bound(), program)

    def run(self, program: Program, context: Context) -> Answer | None:
        with collector_paused(len(program.span.source.text) > _LARGE_SOURCE):
            try:
                value, is_return = self._evaluate(program, context), False
            except Returned as returned:
                value, is_return = returned.value, True
        if value is None:
            return None
        text = in_full(value) if program.span.source.role == "file" else in_brief(value)
        return Answer(value if isinstance(value, bool) else int(value), text, ends_input=is_return)

    def _evaluate(self, program: Program, context: Context) -> Value | None:
        scopes, before = Scopes(program, self._last_blocks), self._top_level.bound()
        self._last_blocks = scopes.last_blocks()
        self._top_level = top_level = Environment(before)
        for name in scopes.first_assignments:  # so that variables are listed in the text's order
            top_level.setdefault(name)
        hooks, hot_loops = context.hooks or Hooks(), HotLoops(context)
        evaluator = _evaluator_for(hooks)(
            top_level, scopes, context.output.write, hooks, hot_loops.finish_if_hot
        )
        try:
            self._evaluator = evaluator
            return evaluator.run(program)
        except Fault as fault:
            from loops_repl.languages.loops.check.errors import explain
            from loops_repl.languages.loops.check.lowering import Lowered

            lowered = Lowered(program, scopes, Environment(before))
            known = [
                slot.partition("@")[0]
                for scope in evaluator.environment.chain()
                for slot, value in scope.items()
                if value is not None
            ]
            raise LanguageError(explain(fault.operand, fault.value, lowered, known)) from None
        except BaseException as stop:
            self._places = {stop: hot_loops.place or evaluator.place}
            raise
        finally:
            self._evaluator = None

    def variables(self) -> list[Entry]:
        return [
            Entry(name, TYPE_NAMES[kind_of(value)], in_brief(value))
            for name, value in self._top_level.bound().items()
        ]

    def save(self, notify: Callable[[str], None]) -> str:
        """Saves the values. Replaying the inputs instead could print, fail or take a long time."""
        variables = self._top_level.bound()
        return "".join(f"{name} = {in_full(value)};\n" for name, value in variables.items())

    def locate(self, stop: BaseException) -> tuple[Span | None, tuple[Note, ...]]:
        return super().locate(stop)[0] or self._places.pop(stop, None), ()

    def probe(self) -> Probe:
        from loops_repl.languages.loops.state.probe import LoopsProbe

        return LoopsProbe(self._environment, LoopsMachine)

    def _environment(self) -> Environment:
        return self._evaluator.environment if self._evaluator else self._top_level


def _evaluator_for(hooks: Hooks) -> Callable[..., Evaluator]:
    if hooks.derivation:
        from loops_repl.languages.loops.run.deriving import DerivingEvaluator

        return partial(DerivingEvaluator, hooks.derivation)
    return ReducingEvaluator if hooks.reducing else Evaluator
