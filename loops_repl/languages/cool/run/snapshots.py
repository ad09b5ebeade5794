"""Snapshots of a running program, read from the Python frames of its compiled code."""

import sys
from collections.abc import Iterator, Mapping
from itertools import islice
from types import FrameType

from loops_repl.core.run.codegen import span_of
from loops_repl.core.run.hooks import MAX_FRAMES, MAX_OBJECTS, Frame, HeapObject, Shown, Snapshot
from loops_repl.languages.cool.run.emitter import PART
from loops_repl.languages.cool.run.sites import SITES, Scope, site_of
from loops_repl.languages.cool.values import Slot, attributes_of, in_brief

_MOST_NAMES = 100  # of one call or one object


class Observer:
    """Takes the snapshots of one run, in which each object keeps its label."""

    def __init__(self, variables: Mapping[str, Slot]) -> None:
        self._variables = variables
        self._labels: dict[object, str] = {}
        self._reached: list[object] = []

    def snapshot(self, scope: Scope | None) -> Snapshot:
        """`scope` is that of the innermost call."""
        self._reached = []
        calls = list(islice(_calls(sys._getframe(), scope), MAX_FRAMES - 1))
        frames = [Frame("top level", self._shown({n: s.value for n, s in self._variables.items()}))]
        for title, names in reversed(calls):
            if not title.startswith("<"):
                frames.append(Frame(title, self._shown(names), is_call=True))
            elif len(names) > 1:
                del names["self"]
                frames.append(Frame("let", self._shown(names)))
        objects = []
        for instance in self._reached:  # which grows as we go
            fields = dict(islice(attributes_of(instance).items(), _MOST_NAMES))
            objects.append(HeapObject(self._label(instance), self._shown(fields)))
        return Snapshot(tuple(frames), tuple(objects))

    def _shown(self, values: Mapping[str, object]) -> dict[str, Shown]:
        return {
            name: value if type(value) is int else in_brief(value, self._label)
            for name, value in values.items()
        }

    def _label(self, instance: object) -> str:
        if len(self._reached) < MAX_OBJECTS and instance not in self._reached:
            self._reached.append(instance)
        number = len(self._labels) + 1
        return self._labels.setdefault(instance, f"{type(instance).__name__}#{number}")


def _calls(frame: FrameType | None, scope: Scope | None) -> Iterator[tuple[str, dict[str, object]]]:
    """Each call under way, innermost first, with the names that it can see."""
    held: dict[str, object] | None = None  # the variables of one call and of its parts
    is_innermost = True
    while frame:
        if SITES in frame.f_globals and (span := span_of(frame, frame.f_lineno)):
            if held is None:
                held = {}
                scope = scope if is_innermost else site_of(frame, span).scope
            held.update(frame.f_locals)
            if not frame.f_code.co_name.startswith(PART):
                yield frame.f_code.co_name, _visible(scope, held)
                held, is_innermost = None, False
        frame = frame.f_back


def _visible(scope: Scope | None, held: Mapping[str, object]) -> dict[str, object]:
    names: dict[str, object] = {}
    for _ in range(_MOST_NAMES):
        if scope is None:
            break
        names.setdefault(scope.name, held[scope.variable])
        scope = scope.outer
    return {"self": held["self"], **dict(reversed(names.items()))}
