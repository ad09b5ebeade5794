"""An outline drawn as SVG, and as PDF for print.

The tree hangs from the top as in a textbook: each subtree has a lane of its own, and a parent
stands midway between its children. One too wide for a page is drawn with a row for each node.
A picture cannot know the page's theme, so all text is in boxes that bring their own background.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from loops_repl.core.text import width
from loops_repl.views.markup import escape
from loops_repl.views.outline import Outline
from loops_repl.views.pdf import Page
from loops_repl.views.plain import cut_middle

_WIDEST = 1000  # pixels, as are the rest
_CHARACTER, _HEIGHT, _PADDING = 7.3, 20, 6
_GAP, _LEVEL, _INDENT = 6, 54, 26
_LONGEST_DETAIL = 36  # characters
_EDGE = "8a939d"
# Each kind of box, with the colours of its inside and its border.
_LOOKS = {"inner": ("dcebfb", "7fa8d6"), "leaf": ("fdf1cf", "d2b45f"), "more": ("e8e8e8", "999999")}
_STYLE = (
    ".loops-tree text{font:12px monospace;fill:#1c2733;text-anchor:middle;white-space:pre}"
    ".loops-tree tspan{font-weight:bold}.loops-tree .role{font-weight:normal;fill:#55606c}"
    f".loops-tree path{{fill:none;stroke:#{_EDGE};stroke-width:1.2}}"
) + "".join(f".loops-tree .{look}{{fill:#{a};stroke:#{b}}}" for look, (a, b) in _LOOKS.items())


class Box(NamedTuple):
    """A node in its place. Its role stands on a line of its own if it is `stacked`."""

    node: Outline
    stacked: bool
    x: int = 0
    y: int = 0
    children: tuple["Box", ...] = ()

    @property
    def detail(self) -> str:
        return cut_middle(self.node.detail, _LONGEST_DETAIL)

    @property
    def label(self) -> str:
        beside = f"{self.node.role}: " if self.node.role and not self.stacked else ""
        return beside + f"{self.node.kind} {self.detail}".strip()

    @property
    def look(self) -> str:
        return "inner" if self.children else "leaf" if self.node.kind else "more"

    @property
    def width(self) -> int:
        return round(max(width(self.label), len(self.node.role)) * _CHARACTER) + 2 * _PADDING

    @property
    def height(self) -> int:
        return _HEIGHT + 13 * bool(self.stacked and self.node.role)

    @property
    def middle(self) -> int:
        return self.x + self.width // 2

    def shifted(self, by: int) -> "Box":
        return self._replace(x=self.x + by, children=tuple(c.shifted(by) for c in self.children))

    def walk(self) -> Iterator["Box"]:
        yield self
        for child in self.children:
            yield from child.walk()


def lay_out(tree: Outline) -> Box:
    root, right = _hanging(tree, 0, 0)
    return root if right <= _WIDEST else _in_rows(tree, 0, count())


def as_svg(root: Box) -> str:
    wide, high = _size(root)
    edges = "".join("M" + " ".join(f"{x},{y}" for x, y in edge) for edge in _edges(root))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="loops-tree" width="{wide}" '
        f'height="{high}" viewBox="-{_GAP} -{_GAP} {wide} {high}" role="img">'
        f'<title>Syntax tree</title><style>{_STYLE}</style><path d="{edges}"/>\n'
        + "\n".join(map(_shapes, root.walk()))
        + "</svg>"
    )


def as_pdf(root: Box) -> bytes:
    page = Page(*_size(root), margin=_GAP)
    for edge in _edges(root):
        page.line(edge, _EDGE)
    for box in root.walk():
        page.box(box.x, box.y, box.width, box.height, *_LOOKS[box.look])
        if box.stacked:
            page.text(box.middle, box.y + 13, box.node.role)
        page.text(box.middle, box.y + box.height - _PADDING, box.label)
    return bytes(page)


def _hanging(node: Outline, left: int, top: int) -> tuple[Box, int]:
    """The subtree in a lane that begins at `left`, and where that lane ends."""
    children = []
    right = left - _GAP
    for child in node.children:
        placed, right = _hanging(child, right + _GAP, top + _LEVEL)
        children.append(placed)
    box = Box(node, True, left, top, tuple(children))
    if children:
        box = box._replace(x=(children[0].middle + children[-1].middle) // 2 - box.width // 2)
    overhang = max(left - box.x, 0)  # a parent may be wider than its children
    return box.shifted(overhang), max(right, box.x + box.width) + overhang


def _in_rows(node: Outline, left: int, rows: Iterator[int]) -> Box:
    top = next(rows) * (_HEIGHT + _GAP)
    children = tuple(_in_rows(child, left + _INDENT, rows) for child in node.children)
    return Box(node, False, left, top, children)


def _size(root: Box) -> tuple[int, int]:
    return (
        max(box.x + box.width for box in root.walk()) + 2 * _GAP,
        max(box.y + box.height for box in root.walk()) + 2 * _GAP,
    )


def _edges(root: Box) -> Iterator[list[tuple[int, int]]]:
    """The corners of each."""
    for box in root.walk():
        bottom = box.y + box.height
        for child in box.children:
            if box.stacked:
                x, y = box.middle, child.y - 10
                yield [(x, bottom), (x, y), (child.middle, y), (child.middle, child.y)]
            else:
                x, y = box.x + _INDENT // 2, child.y + _HEIGHT // 2
                yield [(x, bottom), (x, y), (child.x, y)]


def _shapes(box: Box) -> str:
    role, kind = box.node.role, box.node.kind
    label = f"{kind} <tspan>{escape(box.detail)}</tspan>".strip() if box.detail else kind
    shapes = f'<rect class="{box.look}" x="{box.x}" y="{box.y}" rx="5" '
    shapes += f'width="{box.width}" height="{box.height}"/>'
    if role and box.stacked:
        shapes += f'<text class="role" x="{box.middle}" y="{box.y + 13}">{role}</text>'
    elif role:
        label = f'<tspan class="role">{role}:</tspan> {label}'
    return f'{shapes}<text x="{box.middle}" y="{box.y + box.height - _PADDING}">{label}</text>'
