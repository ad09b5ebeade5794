"""An outline drawn as SVG.

Each subtree gets a lane of its own, and a parent stands midway between its children. The tree
hangs from the top, as in a textbook, unless it would be too wide; then it grows to the right.
A picture cannot know the page's theme, so all text is in boxes that bring their own background.
"""

from collections.abc import Iterator
from typing import NamedTuple

from loops_repl.core.text import width
from loops_repl.views.markup import escape
from loops_repl.views.outline import Outline
from loops_repl.views.plain import cut_middle

_WIDEST_HANGING = 900  # pixels, as are the rest
_CHARACTER, _LINE, _PADDING = 7.3, 14, 6
_BETWEEN_LANES, _BETWEEN_LEVELS, _MARGIN = 8, 24, 4
_LONGEST_DETAIL = 28
_STYLE = (
    ".loops-tree text{font:12px monospace;fill:#1c2733;text-anchor:middle;white-space:pre}"
    ".loops-tree .role{font-size:10px;fill:#55606c}.loops-tree tspan{font-weight:bold}"
    ".loops-tree path{fill:none;stroke:#8a939d;stroke-width:1.2}"
    ".loops-tree rect{fill:#dcebfb;stroke:#7fa8d6}"
    ".loops-tree .leaf{fill:#fdf1cf;stroke:#d2b45f}.loops-tree .more{fill:#e8e8e8;stroke:#999}"
)


class Placed(NamedTuple):
    """A node, with its centre measured across the lanes."""

    node: Outline
    level: int
    centre: float
    children: list["Placed"]


def draw(tree: Outline) -> str:
    root, breadth = _place(tree, 0, 0, hangs=True)
    hangs = breadth <= _WIDEST_HANGING
    if not hangs:
        root, breadth = _place(tree, 0, 0, hangs)
    nodes = list(_walk(root))
    thickness = [0.0] * (1 + max(placed.level for placed in nodes))
    for node, level, _, _ in nodes:
        thickness[level] = max(thickness[level], _extents(node, hangs)[1])
    starts = [sum(thickness[:n]) + n * _BETWEEN_LEVELS for n in range(len(thickness))]

    def turn(across: float, along: float) -> tuple[int, int]:
        return (round(across), round(along)) if hangs else (round(along), round(across))

    def at(across: float, along: float) -> str:
        return "{},{}".format(*turn(across, along))

    edges, boxes = [], []
    for node, level, centre, children in nodes:
        across, along = _extents(node, hangs)
        boxes.append(_box(node, *turn(centre - across / 2, starts[level])))
        for child in children:
            end = starts[child.level]
            bend = end - _BETWEEN_LEVELS / 2
            corners = at(centre, bend), at(child.centre, bend), at(child.centre, end)
            edges.append(f"M{at(centre, starts[level] + along)} {' '.join(corners)}")
    wide, high = turn(breadth + 2 * _MARGIN, starts[-1] + thickness[-1] + 2 * _MARGIN)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="loops-tree" width="{wide}" '
        f'height="{high}" viewBox="-{_MARGIN} -{_MARGIN} {wide} {high}" role="img">'
        f'<title>Syntax tree</title><style>{_STYLE}</style><path d="{"".join(edges)}"/>\n'
        + "\n".join(boxes)
        + "</svg>"
    )


def _place(node: Outline, level: int, start: float, hangs: bool) -> tuple[Placed, float]:
    """The subtree in a lane that begins at `start`, and where that lane ends."""
    own = _extents(node, hangs)[0]
    children = []
    end = start - _BETWEEN_LANES
    for child in node.children:
        placed, end = _place(child, level + 1, end + _BETWEEN_LANES, hangs)
        children.append(placed)
    centre = (children[0].centre + children[-1].centre) / 2 if children else start + own / 2
    shift = max(start + own / 2 - centre, 0)  # a parent may be broader than its children
    placed = _shifted(Placed(node, level, centre, children), shift)
    return placed, max(end + shift, placed.centre + own / 2)


def _shifted(placed: Placed, shift: float) -> Placed:
    children = [_shifted(child, shift) for child in placed.children]
    return placed._replace(centre=placed.centre + shift, children=children)


def _walk(placed: Placed) -> Iterator[Placed]:
    yield placed
    for child in placed.children:
        yield from _walk(child)


def _label(node: Outline) -> tuple[str, str]:
    gap = " " if node.kind and node.detail else ""
    return node.kind + gap, cut_middle(node.detail, _LONGEST_DETAIL)


def _size(node: Outline) -> tuple[int, int]:
    characters = max(width("".join(_label(node))), len(node.role))
    return round(characters * _CHARACTER) + 2 * _PADDING, _LINE * (1 + bool(node.role)) + _PADDING


def _extents(node: Outline, hangs: bool) -> tuple[int, int]:
    """A box's size across the lanes, and along them."""
    wide, high = _size(node)
    return (wide, high) if hangs else (high, wide)


def _box(node: Outline, x: int, y: int) -> str:
    wide, high = _size(node)
    kind, detail = map(escape, _label(node))
    look = "inner" if node.children else "leaf" if node.kind else "more"
    middle = x + wide // 2
    role = f'<text class="role" x="{middle}" y="{y + 12}">{node.role}</text>' if node.role else ""
    return (
        f'<rect class="{look}" x="{x}" y="{y}" width="{wide}" height="{high}" rx="5"/>{role}'
        f'<text x="{middle}" y="{y + high - _PADDING}">{kind}<tspan>{detail}</tspan></text>'
    )
