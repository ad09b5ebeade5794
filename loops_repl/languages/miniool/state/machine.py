"""The machine, which keeps one session's top-level variables and runs programs on them."""

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from types import FunctionType
from typing import TYPE_CHECKING

from loops_repl.core.diagnostics import Diagnostic, LanguageError, Note
from loops_repl.core.freeing import free_traceback
from loops_repl.core.language import Answer, Context, Entry, Machine
from loops_repl.core.memory import collector_paused
from loops_repl.core.run.probe import Probe
from loops_repl.core.source import Span
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.miniool.check.closures import boxes_of
from loops_repl.languages.miniool.check.resolver import Resolution
from loops_repl.languages.miniool.run.printing import answer_of
from loops_repl.languages.miniool.run.runtime import FAULTS, Runtime
from loops_repl.languages.miniool.run.stack import calls_leading_to
from loops_repl.languages.miniool.run.unit import Unit
from loops_repl.languages.miniool.state import inspection
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Program
from loops_repl.languages.miniool.values import Object, Value, reachable

if TYPE_CHECKING:
    from loops_repl.core.run.search import StateSpace

# A long program is compiled in chunks. That keeps each call of Python's `compile` short, and the
# total time linear in the program's length.
_COMMANDS_PER_CHUNK = 500


class MiniOOLMachine(Machine[Program]):
    def __init__(self) -> None:
        self._top: dict[str, Value] = {}
        self._runtime = Runtime(self._top)

    def check(self, program: Program) -> list[Diagnostic]:
        from loops_repl.languages.miniool.check.checker import findings

        with collector_paused():
            return findings(program, self._top)

    def run(self, program: Program, context: Context) -> Answer | None:
        self._runtime.start(context)
        return self._run(program, context, self._top)

    def _run_on_copy(
        self, program: Program, context: Context, local_values: dict[str, Value]
    ) -> Answer | None:
        """Runs a program for the debugger on a copy of the state, leaving the original unchanged.

        `local_values` holds the variables of the paused call. For the program itself they hide
        top-level variables of the same names. Existing procedures that it calls still see the
        top-level ones.
        """
        copy = MiniOOLMachine()
        copy._runtime.start(context)
        with collector_paused():
            copies = copy._runtime.copies([*self._top.values(), *local_values.values()])
        copy._top.update(zip(self._top, copies, strict=False))
        local_values = dict(zip(local_values, copies[len(self._top) :], strict=True))
        things = list(reachable(copies))

        def state() -> object:
            return dict(copy._top), dict(local_values), [_contents(thing) for thing in things]

        before = state()
        answer = copy._run(
            program, context, ChainMap(local_values, copy._top) if local_values else copy._top
        )
        if context.hooks and state() != before:
            context.hooks.discarded()
        return answer

    def _run(self, program: Program, context: Context, top: Mapping[str, Value]) -> Answer | None:
        with collector_paused():
            unit = Unit(Resolution(program, top), {**self._runtime.helpers, "top": top})
        commands, value = list(tree.ungrouped(program.commands)), None
        try:
            for start in range(0, len(commands), _COMMANDS_PER_CHUNK):
                chunk = commands[start : start + _COMMANDS_PER_CHUNK]
                with collector_paused():
                    run_chunk = unit.top_level(chunk, hooked=context.hooks is not None)
                value = run_chunk()
        except (LanguageError, *FAULTS) as failure:
            from loops_repl.languages.miniool.run.errors import explain

            if not (found := explain(failure, top)):
                raise
            diagnostic = found._replace(notes=found.notes + calls_leading_to(failure))
            free_traceback(failure)
        else:
            return answer_of(commands[-1], value) if commands else None
        raise LanguageError(diagnostic)

    def states(
        self,
        programs: Sequence[Program],
        shown: Sequence[str] | None,
        max_states: int,
        max_steps: int | None,
    ) -> "StateSpace":
        from loops_repl.languages.miniool.state.states import MiniOOLStates

        copy = self.copy()
        return MiniOOLStates(copy._top, copy._runtime, programs, shown, max_states, max_steps)

    def copy(self) -> "MiniOOLMachine":
        copy = MiniOOLMachine()
        copy._top.update(zip(self._top, copy._runtime.copies([*self._top.values()]), strict=True))
        return copy

    def may_race(self, programs: Sequence[Program]) -> bool:
        return any(isinstance(node, tree.Parallel) for each in programs for node in walk(each))

    def variables(self) -> list[Entry]:
        return inspection.entries(self._top)

    def save(self, notify: Callable[[str], None]) -> str:
        from loops_repl.languages.miniool.state.saving import script

        with collector_paused():
            return script(self._top)

    def members(self, before: str) -> list[Entry]:
        return inspection.members(self._top, before)

    def describe(self, name: str) -> str | None:
        return inspection.describe(self._top, name)

    def locate(self, stop: BaseException) -> tuple[Span | None, tuple[Note, ...]]:
        notes = calls_leading_to(stop)
        if notes and isinstance(stop, RecursionError):
            # Point at the innermost call, not at whichever operation overflowed the stack.
            return notes[0].span, notes
        return super().locate(stop)[0], notes

    def probe(self) -> Probe:
        from loops_repl.languages.miniool.state.probe import MiniOOLProbe

        return MiniOOLProbe(self._top, self._runtime.labels, self._run_on_copy)


def _contents(thing: Object | FunctionType) -> object:
    """A copy of an object's fields, or of the values that a closure has captured."""
    return (
        dict(thing) if isinstance(thing, Object) else [box[0] for box in boxes_of(thing).values()]
    )
