"""Snapshots of a running program, read from the Python frames of its compiled code."""

import sys
from collections.abc import Iterator, Mapping
from itertools import islice
from types import FrameType

from loops_repl.core.run.codegen import span_of
from loops_repl.core.run.heap import HeapWalk, Named
from loops_repl.core.run.hooks import MAX_FRAMES, Shown, Snapshot
from loops_repl.languages.cool.run.emitter import PART
from loops_repl.languages.cool.run.sites import SITES, Scope, site_of
from loops_repl.languages.cool.values import Slot, attributes_of, in_brief

_MOST_NAMES = 100  # of one call or one object


class Snapshots(HeapWalk[object, object]):
    def __init__(self, variables: Mapping[str, Slot]) -> None:
        super().__init__()
        self._variables = variables

    def take(self, scope: Scope | None) -> Snapshot:
        """`scope` is that of the innermost call."""
        top = {name: slot.value for name, slot in self._variables.items()}
        scopes = [("top level", top.items(), False)]
        for title, names in reversed(list(islice(_calls(sys._getframe(), scope), MAX_FRAMES - 1))):
            if not title.startswith("<"):
                scopes.append((title, names.items(), True))
            elif len(names) > 1:
                del names["self"]
                scopes.append(("let", names.items(), False))
        return self.walk(scopes)

    def show(self, value: object) -> Shown:
        return value if type(value) is int else in_brief(value, self.refer)

    def fields(self, thing: object) -> Named[object]:
        return islice(attributes_of(thing).items(), _MOST_NAMES)

    def label(self, thing: object) -> str:
        return f"{type(thing).__name__}#{self.next_number()}"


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
