"""The state of a running program, as traces and the stepper show it."""

import sys
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from types import FrameType

from loops_repl.core.run.hooks import (
    MAX_FRAMES,
    MAX_OBJECTS,
    Event,
    Frame,
    HeapObject,
    Shown,
    Snapshot,
)
from loops_repl.languages.miniool.run.compiler import local_name
from loops_repl.languages.miniool.run.stack import Activation, activations, callee
from loops_repl.languages.miniool.values import Object, Value, in_brief


class Camera:
    """Takes the snapshots of one run, in which each object keeps its label."""

    def __init__(self, top: dict[str, Value]) -> None:
        self._top = top
        self._labels: dict[Object, str] = {}
        self._mentioned: deque[Object] = deque()

    def snapshot(self, event: Event) -> Snapshot:
        self._mentioned.clear()
        frames = [Frame("top level", self._show(self._top.items()))]
        calls = list(islice(activations(_python_stack()), MAX_FRAMES - 1))
        for call in reversed(calls):
            is_over = event == "return" and call is calls[0]
            frames.append(Frame(callee(call.call), self._show(_variables(call, is_over)), True))
        objects: dict[Object, HeapObject] = {}
        while self._mentioned and len(objects) < MAX_OBJECTS:
            if (thing := self._mentioned.popleft()) not in objects:
                objects[thing] = HeapObject(self._labels[thing], self._show(thing.items()))
        return Snapshot(tuple(frames), tuple(objects.values()))

    def _show(self, values: Iterable[tuple[str, Value]]) -> dict[str, Shown]:
        shown: dict[str, Shown] = {}
        for name, value in values:
            if isinstance(value, Object):
                shown[name] = self._labels.setdefault(value, f"Object#{len(self._labels) + 1}")
                self._mentioned.append(value)
            else:
                shown[name] = value if isinstance(value, int) else in_brief(value)
        return shown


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
