"""A syntax tree of any language, indented."""

from typing import Any

from loops_repl.core.integers import abbreviate
from loops_repl.core.text import printable
from loops_repl.core.trees import children, fields, is_node
from loops_repl.views.view import View


class TreeView(View):
    def __init__(self, tree: Any) -> None:
        self._tree = tree

    def text(self, width: int = 100, colour: bool = False) -> str:
        lines = []
        waiting = [(self._tree, 0)]
        while waiting:
            node, depth = waiting.pop()
            lines.append("  " * min(depth, 40) + _label(node))
            waiting += [(child, depth + 1) for child in reversed(list(children(node)))]
        return printable("\n".join(lines))


def _label(node: Any) -> str:
    words = [type(node).__name__]
    for _, value in fields(node):
        if isinstance(value, bool):
            words.append(str(value).lower())
        elif isinstance(value, int):
            words.append(abbreviate(value))
        elif value is not None and not is_node(value) and not isinstance(value, tuple | list):
            words.append(str(value))
    return " ".join(words)
