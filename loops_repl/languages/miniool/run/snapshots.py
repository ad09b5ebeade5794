"""The state of a running program, as traces and the stepper show it."""

import sys
from collections.abc import Iterator
from itertools import islice
from types import FrameType

from loops_repl.core.run.heap import HeapWalk, Named
from loops_repl.core.run.hooks import MAX_FRAMES, Event, Shown, Snapshot
from loops_repl.languages.miniool.run.compiler import local_name
from loops_repl.languages.miniool.run.stack import Activation, activations, callee
from loops_repl.languages.miniool.values import Object, Value, in_brief


class Snapshots(HeapWalk[Value, Object]):
    def __init__(self, top: dict[str, Value]) -> None:
        super().__init__()
        self._top = top

    def take(self, event: Event) -> Snapshot:
        calls = list(islice(activations(_python_stack()), MAX_FRAMES - 1))
        scopes = [
            (callee(call.call), _variables(call, event == "return" and call is calls[0]), True)
            for call in reversed(calls)
        ]
        return self.walk([("top level", self._top.items(), False), *scopes])

    def show(self, value: Value) -> Shown:
        if isinstance(value, Object):
            return self.refer(value)
        return value if isinstance(value, int) else in_brief(value)

    def fields(self, thing: Object) -> Named[Value]:
        return thing.items()

    def label(self, thing: Object, number: int) -> str:
        return f"Object#{number}"


def _python_stack() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe(1)
    while frame:
        yield frame
        frame = frame.f_back


def _variables(call: Activation, is_over: bool) -> Iterator[tuple[str, Value]]:
    """The variables that a call has captured, then those that it has declared so far."""
    stored = call.frame.f_locals
    for variable in (*call.procedure.captured, *call.procedure.variables.values()):
        value = stored[local_name(variable)]
        if variable.is_captured:
            value = value[0]
        is_declared = variable.owner is not call.procedure or variable.span.start < call.at.end
        if is_declared or is_over or value is not None:
            yield variable.name, value
