"""The state of a running program, as traces and the stepper show it."""

import re
from itertools import islice
from types import FunctionType
from typing import TypeAlias

from loops_repl.core.run.heap import ByIdentity, HeapWalk, Labels, Named
from loops_repl.core.run.hooks import (
    MAX_FRAMES,
    Event,
    Reference,
    Result,
    Shown,
    Snapshot,
    Unassigned,
)
from loops_repl.core.source import Span
from loops_repl.languages.miniool.check.closures import boxes_of
from loops_repl.languages.miniool.run.compiler import local_name
from loops_repl.languages.miniool.run.printing import in_brief
from loops_repl.languages.miniool.run.stack import (
    Activation,
    activations,
    callee_name,
    python_stack,
)
from loops_repl.languages.miniool.values import Box, Object, Value

# What a variable or a field holds. A captured variable holds a box, which diagrams draw as a
# separate object, to show which closures share it.
Held: TypeAlias = Value | ByIdentity[Box]
HeapObject: TypeAlias = Object | FunctionType | ByIdentity[Box]


class Snapshots(HeapWalk[Held, HeapObject]):
    def __init__(self, top: dict[str, Value], labels: Labels, drawing: bool) -> None:
        super().__init__(labels)
        self._drawing = drawing
        self._top = top

    def take(
        self, event: Event | None = None, result: Result | None = None, step: Span | None = None
    ) -> Snapshot:
        calls = list(islice(activations(python_stack()), MAX_FRAMES - 1))
        scopes = [
            (
                callee_name(call.call),
                variables_of(call, event == "return" and call is calls[0]),
                True,
            )
            for call in reversed(calls)
        ]
        snapshot = self.walk([("top level", self._top.items(), False), *scopes], result)
        # A variable is null as soon as it is in scope, even if its `var` has yet to run.
        assigned = _assigned_by(step, event) if step else []
        for frame in snapshot.frames:
            for name, value in frame.variables.items():
                if value == "null" and name not in assigned:
                    frame.variables[name] = Unassigned(value)
        return snapshot

    def show(self, value: Held) -> Shown:
        if isinstance(value, ByIdentity):
            return self.refer(value) if self._drawing else self.show(value.value[0])
        if isinstance(value, Object):
            return self.refer(value)
        if isinstance(value, FunctionType) and self._drawing and boxes_of(value):
            return self.refer(value)
        return value if isinstance(value, int) else in_brief(value)

    def fields(self, thing: HeapObject) -> Named[Held]:
        if isinstance(thing, ByIdentity):
            return [("value", thing.value[0])]
        if isinstance(thing, Object):
            return thing.items()
        return [(each.name, ByIdentity(box, each.name)) for each, box in boxes_of(thing).items()]

    def label(self, thing: HeapObject) -> Reference:
        if not isinstance(thing, ByIdentity):
            name = "Object" if isinstance(thing, Object) else in_brief(thing)
            return self.labels.of(thing, name, series=name)
        # `Labels` needs a weak reference, which a list cannot have, and a subclass of list would
        # slow every run. So the box is given an object that lives exactly as long as the box does.
        box = thing.value
        if len(box) == 1:
            box.append(Object())
        return self.labels.of(box[1], thing.name, series=thing.name)


def _assigned_by(step: Span, event: Event | None) -> list[str]:
    """The parameters in a call's heading, or the variable that a command declares or assigns."""
    pattern = r"\w+" if event == "call" else r"^var\s+(\w+)|^(\w+)\s*=(?!=)"
    return ["".join(found) for found in re.findall(pattern, step.text)]


def variables_of(call: Activation, is_returning: bool = False) -> Named[Held]:
    """The variables that a call has captured, then those that it has declared so far.

    If the call `is_returning`, all its variables count as declared.
    """
    stored = call.frame.f_locals
    for variable in (*call.procedure.captured, *call.procedure.variables.values()):
        held = stored[local_name(variable)]
        value = held[0] if variable.is_captured else held
        is_declared = variable.owner is not call.procedure or variable.span.start < call.at.end
        if is_declared or is_returning or value is not None:
            yield variable.name, ByIdentity(held, variable.name) if variable.is_captured else value
