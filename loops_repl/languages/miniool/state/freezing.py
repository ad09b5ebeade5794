"""Copying values into plain data and back, so that a search can store and compare heaps.

Objects, closures and boxes are numbered in the order in which a walk from the roots meets them. So
two heaps that differ only in the identity of their objects give equal data. If `p` is `{x: 1, me:
p}`, the roots `[7, p]` become these rows, where `(1,)` refers to row 1 and kind 0 is `("x", "me")`:

    [[7, (1,)], [1, (1,), 0]]
"""

from collections.abc import Hashable, Iterable, Sequence
from types import FunctionType
from typing import Any, Generic, TypeVar

from loops_repl.languages.miniool.check.closures import procedure_of
from loops_repl.languages.miniool.check.resolver import Procedure
from loops_repl.languages.miniool.values import Box, Object, Value

Item = TypeVar("Item", bound=Hashable)
Rows = list[list[Any]]


class Numbering(Generic[Item]):
    """Gives equal items the same number. `items[number]` gives the item back."""

    def __init__(self) -> None:
        self.items: list[Item] = []
        self._numbers: dict[Item, int] = {}

    def of(self, item: Item) -> int:
        if item not in self._numbers:
            self.items.append(item)
            self._numbers[item] = len(self.items) - 1
        return self._numbers[item]


class Freezer:
    def __init__(self) -> None:
        # An object's kind is its fields' names, a closure's is its Procedure, and a box's is None.
        self._kinds = Numbering[tuple[str, ...] | Procedure | None]()
        self._samples: dict[Procedure, FunctionType] = {}

    def freeze(self, roots: Iterable[Value | Box]) -> Rows:
        things: list[Any] = []
        references: dict[int, tuple[int]] = {}

        def refer(thing: object) -> tuple[int]:
            if id(thing) not in references:
                things.append(thing)
                references[id(thing)] = (len(things),)
            return references[id(thing)]

        rows: Rows = [[v if v is None or type(v) is int else refer(v) for v in roots]]
        for thing in things:  # which grows meanwhile
            kind: tuple[str, ...] | Procedure | None
            held: Iterable[object]
            if isinstance(thing, Object):
                kind, held = tuple(thing), thing.values()
            elif isinstance(thing, list):
                kind, held = None, thing[:1]
            else:
                kind, held = procedure_of(thing), thing.__defaults__ or ()
                self._samples.setdefault(kind, thing)
            rows.append([v if v is None or type(v) is int else refer(v) for v in held])
            rows[-1].append(self._kinds.of(kind))
        return rows

    def thaw(self, rows: Rows) -> Sequence[Value]:
        """New values like the roots that were frozen."""
        if len(rows) == 1:
            return rows[0]
        kinds = [self._kinds.items[row.pop()] for row in rows[1:]]
        things: list[Any] = [[]]
        for kind in kinds:
            if isinstance(kind, Procedure):
                sample = self._samples[kind]
                things.append(FunctionType(sample.__code__, sample.__globals__))
            else:
                things.append([] if kind is None else Object())
        for thing, kind, row in zip(things, [None, *kinds], rows, strict=True):
            held = [things[value[0]] if type(value) is tuple else value for value in row]
            if kind is None:
                thing += held
            elif isinstance(kind, tuple):
                thing.update(zip(kind, held, strict=True))
            else:
                thing.__defaults__ = tuple(held) or None
        roots: list[Value] = things[0]
        return roots
