"""Where each object stands in a picture of the heap.

The whole run is known, so an object is given one place for all of its life, and no box ever
moves. The references are cut down to a forest, which is drawn as on a board: a list runs to the
right, and a tree hangs down. Objects that never exist together may use the same place.

Lengths are in the units of the grid that picture.js draws on.
"""

import math
from bisect import insort
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from loops_repl.core.text import width
from loops_repl.views.steps.recording import Box, Step

_LINE = 2  # the height of a title or a row
_CHARACTER = 0.76  # the width of one
_LONGEST_TEXT = 32  # characters; the rest is cut
_GAP = 4
_WIDEST = 84  # a list that would be longer goes on below
_DEEPEST = 12  # and so does a tree that would be deeper

Link = tuple[str, str, str]  # an object, one of its fields, and the object that this refers to


class Place(NamedTuple):
    x: int
    y: int
    width: int
    height: int  # the most that the object ever needs


class _Heap(NamedTuple):
    labels: tuple[str, ...]
    links: tuple[Link, ...]


@dataclass(eq=False)
class _Node:
    label: str
    first: int  # the first and last steps that list it
    last: int = 0
    width: int = 0
    height: int = 0
    fields: dict[str, None] = field(default_factory=dict)
    parent: "_Node | None" = None
    children: "list[tuple[str, _Node]]" = field(default_factory=list)


class _Figure(NamedTuple):
    """Some objects that are placed together, and the steps between which any of them exists."""

    places: dict[str, Place]
    first: int
    last: int

    def extent(self, is_down: bool) -> int:
        return max(p.y + p.height if is_down else p.x + p.width for p in self.places.values())

    def moved(self, x: int, y: int) -> "_Figure":
        places = {label: p._replace(x=p.x + x, y=p.y + y) for label, p in self.places.items()}
        return self._replace(places=places)


def lay_out(steps: Sequence[Step]) -> dict[str, Place]:
    """The place of every object of a run, by its label."""
    nodes = _measure(steps)
    # A structure is plainest when it is whole, so the fullest heap has the first say.
    for heap in sorted(dict.fromkeys(map(_heap, steps)), key=lambda h: -len(h.labels + h.links)):
        _adopt(nodes, heap)
    recursive = {name for n in nodes.values() for name, child in n.children if name in child.fields}
    families = []
    for root in (node for node in nodes.values() if node.parent is None):
        waiting = [root]  # which grows as it is read
        families.append([_figure(node, recursive, waiting) for node in waiting])
    families.sort(key=lambda family: -_joined(family).last)  # what lasts goes at the top
    figures = chain.from_iterable(families)
    return {label: p for f in _packed(figures, is_down=True) for label, p in f.places.items()}


def scope_width(steps: Sequence[Step]) -> int:
    """The width of the column of scopes."""
    beside = {box: step.objects for step in steps for box in step.scopes}
    return max((_width(box, objects) for box, objects in beside.items()), default=0) + 1


def _width(box: Box, drawn: Iterable[Box]) -> int:
    """A reference to an object that is `drawn` is an arrow, and takes no room as text."""
    labels = {each.title for each in drawn}
    texts = [box.title, "… 100 more" * bool(box.left_out)]
    for row in box.rows:
        is_arrow = row.is_reference and row.value in labels and not box.is_collection
        texts.append(row.name if is_arrow else box.text(row))
    longest = max(map(width, texts))
    return 2 * math.ceil(min(longest, _LONGEST_TEXT) * _CHARACTER / 2 + 0.7)


def _measure(steps: Sequence[Step]) -> dict[str, _Node]:
    nodes: dict[str, _Node] = {}
    measured: set[Box] = set()
    for number, step in enumerate(steps):
        for box in step.objects:
            node = nodes.get(box.title) or nodes.setdefault(box.title, _Node(box.title, number))
            node.last = number
            if box not in measured:
                measured.add(box)
                node.width = max(node.width, _width(box, step.objects))
                node.height = max(node.height, _LINE * (1 + len(box.rows) + bool(box.left_out)))
                node.fields |= {row.name: None for row in box.rows if not box.is_collection}
    return nodes


def _heap(step: Step) -> _Heap:
    labels = tuple(box.title for box in step.objects)
    links = tuple(
        (box.title, row.name, row.value)
        for box in step.objects
        for row in box.rows
        if row.is_reference and row.value in labels
    )
    return _Heap(labels, links)


def _forward(links: Sequence[Link]) -> Iterator[Link]:
    """Leaves out the links that only lead back, such as `prev` and `parent`.

    Of two fields that answer each other, that is the one which does so more often.
    """
    names = {(source, target): name for source, name, target in links}
    answers = Counter(name for source, name, target in links if (target, source) in names)
    for source, name, target in links:
        other = names.get((target, source), name)
        if (answers[name], name) <= (answers[other], other):
            yield source, name, target


def _adopt(nodes: dict[str, _Node], heap: _Heap) -> None:
    """Adds to the forest each link that keeps it a forest, depth first."""
    unvisited: dict[str, list[tuple[str, _Node]]] = {label: [] for label in heap.labels}
    for source, name, target in _forward(heap.links):
        unvisited[source].append((name, nodes[target]))

    def visit(node: _Node) -> None:
        for name, child in unvisited.pop(node.label, ()):
            if child.parent is None and child is not _root(node):
                child.parent = node
                node.children.append((name, child))
            visit(child)

    for label in heap.labels:
        visit(nodes[label])


def _root(node: _Node) -> _Node:
    while node.parent:
        node = node.parent
    return node


def _figure(
    node: _Node, recursive: set[str], waiting: list[_Node], left: int = 0, depth: int = 0
) -> _Figure:
    """An object with its descendants. Those that there is no room for are left `waiting`.

    A `recursive` field leads to more of the same. An object with one is a link of a list, with
    its other children below it. An object with several is a fork of a tree, with all below it.
    """

    def drawn(children: list[_Node], left: int, depth: int) -> Iterator[_Figure]:
        for child in children:
            if depth > _DEEPEST or left + child.width > _WIDEST:
                waiting.append(child)
            else:
                yield _figure(child, recursive, waiting, left, depth)

    branches = [name for name in node.fields if name in recursive]
    order = {name: index for index, name in enumerate(node.fields)}
    children = sorted(node.children, key=lambda pair: order.get(pair[0], 0))
    beside = [child for name, child in children if branches in ([], [name])]
    hung = {child: name for name, child in children if branches not in ([], [name])}

    below = _packed(drawn(list(hung), left, depth + 1), is_down=False)
    tops = [f.places[child.label] for f in below for child in hung if child.label in f.places]
    middles = [top.x + top.width // 2 for top in tops] or [node.width // 2]
    x = (min(middles) + max(middles) - node.width) // 2
    if len(branches) > 1 and len(used := set(hung.values())) == 1:  # an only child keeps its side
        x += (node.width + _GAP) // 2 * ((branches[0] in used) - (branches[-1] in used))
    own = _Figure({node.label: Place(x, 0, node.width, node.height)}, node.first, node.last)
    figure = _joined([own, *(f.moved(0, node.height + _GAP) for f in below)])
    figure = figure.moved(max(-x, 0), 0)
    right = figure.extent(is_down=False) + _GAP
    rest = _packed(drawn(beside, left + right, depth), is_down=True)
    return _joined([figure, *(f.moved(right, 0) for f in rest)])


def _joined(figures: Sequence[_Figure]) -> _Figure:
    places = {label: place for figure in figures for label, place in figure.places.items()}
    return _Figure(places, min(f.first for f in figures), max(f.last for f in figures))


def _packed(figures: Iterable[_Figure], is_down: bool) -> list[_Figure]:
    """Figures in a line, each in the first space that is free for as long as it exists."""
    packed = []
    taken: list[tuple[int, _Figure]] = []  # with their offsets, in order
    for figure in figures:
        size, offset = figure.extent(is_down) + _GAP, 0
        for start, other in taken:
            if other.first <= figure.last and figure.first <= other.last and start < offset + size:
                clear = other.extent(is_down) + _GAP if is_down else _nestled(figure, other)
                offset = max(offset, clear)
        packed.append(figure.moved(0, offset) if is_down else figure.moved(offset, 0))
        insort(taken, (offset, packed[-1]), key=lambda pair: pair[0])
    return packed


def _nestled(figure: _Figure, other: _Figure) -> int:
    """How far right a subtree must go to clear its sibling. Either may overhang the other."""
    return max(
        theirs.x + theirs.width + _GAP - 1 - ours.x
        for ours in figure.places.values()
        for theirs in other.places.values()
        if ours.y < theirs.y + theirs.height + _GAP and theirs.y < ours.y + ours.height + _GAP
    )
