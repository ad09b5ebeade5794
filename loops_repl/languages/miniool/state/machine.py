"""The top-level variables of one MiniOOL session, and running programs on them."""

import re
from collections.abc import Callable
from itertools import islice
from types import FrameType, FunctionType
from typing import cast

from loops_repl.core import language
from loops_repl.core.diagnostics import Diagnostic, LanguageError, Note
from loops_repl.core.language import Context, Entry, Machine
from loops_repl.core.limits import collector_paused
from loops_repl.core.run.codegen import places
from loops_repl.core.source import Span
from loops_repl.languages.miniool.check.resolver import Resolution
from loops_repl.languages.miniool.run.runtime import FAULTS, Runtime
from loops_repl.languages.miniool.run.stack import calls_to, site_of
from loops_repl.languages.miniool.run.unit import Unit
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Program
from loops_repl.languages.miniool.values import (
    Object,
    Value,
    boxes_of,
    in_brief,
    procedure_of,
    reachable,
    type_name,
)

_COMMANDS_PER_PIECE = 500  # keeps each call of `compile` short, and the total linear
_LONGEST_RESULT = 2000  # characters
_OBJECTS_SEARCHED = 1000  # for names of fields to complete


class MiniOOLMachine(Machine[Program]):
    def __init__(self) -> None:
        self._top: dict[str, Value] = {}
        self._runtime = Runtime(self._top)

    def check(self, program: Program) -> list[Diagnostic]:
        from loops_repl.languages.miniool.check.checker import findings

        with collector_paused():
            return findings(program, self._top)

    def run(self, program: Program, context: Context) -> language.Value | None:
        self._runtime.start(context)
        with collector_paused():
            unit = Unit(Resolution(program, self._top), self._runtime.helpers)
        commands, value = list(tree.ungrouped(program.commands)), None
        try:
            for start in range(0, len(commands), _COMMANDS_PER_PIECE):
                piece = commands[start : start + _COMMANDS_PER_PIECE]
                with collector_paused():
                    run_piece = unit.top_level(piece, hooked=context.hooks is not None)
                value = run_piece()
        except (LanguageError, *FAULTS) as failure:
            if not (found := self._explain(failure)):
                raise
            diagnostic = found._replace(notes=found.notes + calls_to(failure))
        else:
            return _result(commands[-1], value) if commands else None
        raise LanguageError(diagnostic)

    def variables(self) -> list[Entry]:
        return _entries(self._top)

    def save(self, notify: Callable[[str], None]) -> str:
        from loops_repl.languages.miniool.state.saving import script

        with collector_paused():
            return script(self._top, notify)

    def members(self, before: str) -> list[Entry]:
        """The fields of the object at a path such as `list.next`.

        What a parameter or a call stands for is unknown, so there any field in use is offered.
        """
        value: Value = Object(self._top)
        for name in re.findall(r"[\w.]*$", before[-200:])[0].split("."):
            value = value.get(name) if isinstance(value, Object) else None
        if value is not None:
            return _entries(value) if isinstance(value, Object) else []
        names = re.findall(r"\.([^\W\d]\w*)", re.sub(r"//.*", "", before))
        for thing in islice(reachable(self._top.values()), _OBJECTS_SEARCHED):
            names += thing if isinstance(thing, Object) else ()
        return [Entry(name, "field", "") for name in dict.fromkeys(names)]

    def describe(self, name: str) -> str | None:
        value = self._top.get(name)
        if isinstance(value, Object):
            return f"{name} : Object = {in_brief(value, _LONGEST_RESULT)}"
        if not isinstance(value, FunctionType):
            return None
        lines = [f"{name} : Procedure = {procedure_of(value).node.span.text[:_LONGEST_RESULT]}"]
        for variable, box in boxes_of(value).items():
            lines.append(f"It has captured {variable.name} = {in_brief(box[0])}")
        return "\n".join(lines)

    def locate(self, stop: BaseException) -> tuple[Span | None, tuple[Note, ...]]:
        notes = calls_to(stop)
        if notes and isinstance(stop, RecursionError):
            return notes[0].span, notes  # the last call, not what happened to take the last frame
        return super().locate(stop)[0], notes

    def _explain(self, failure: BaseException) -> Diagnostic | None:
        """The mistake in the program that an exception stands for, if it does."""
        if isinstance(failure, LanguageError):
            return failure.diagnostic
        from loops_repl.languages.miniool.run import errors

        frames = places(failure)
        if not frames or not (site := site_of(frame := frames[-1][0])):
            return None
        if isinstance(site.operation, tree.Name):
            resolution = Unit.of(frame.f_globals).resolution
            return errors.undeclared("EvalError", site.operation, resolution, self._top)
        if isinstance(failure, ZeroDivisionError) and isinstance(site.operation, tree.Arithmetic):
            return errors.division_by_zero(site.operation)
        suspects = [
            (operand, self._value_of(operand, local, frame)) for operand, local in site.suspects
        ]
        return errors.wrong_operand(site.operation, suspects)

    def _value_of(self, operand: tree.Expression, local: str | None, frame: FrameType) -> Value:
        if local:
            return cast(Value, frame.f_locals[local])
        return self._top[cast(tree.Name, operand).name]


def _entries(values: dict[str, Value]) -> list[Entry]:
    return [Entry(name, type_name(value), in_brief(value)) for name, value in values.items()]


def _result(last: tree.Command, value: Value) -> language.Value | None:
    """What to show for an input's last command. A call made for its effect shows nothing."""
    if last.span.source.role != "input" or not isinstance(last, tree.Evaluate):
        return None
    if value is None and isinstance(last.value, tree.Call):
        return None
    text = str(value).lower() if isinstance(value, bool) else in_brief(value, _LONGEST_RESULT)
    return language.Value(value if value is None or isinstance(value, int) else text, text)
