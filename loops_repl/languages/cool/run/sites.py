"""What compiled code remembers of each place in the program, for errors and for watchers."""

from collections.abc import Sequence
from types import FrameType
from typing import Any, NamedTuple

from loops_repl.core.source import Span
from loops_repl.languages.cool.syntax import tree
from loops_repl.languages.cool.syntax.tree import Expression

SITES = "<sites>"  # the global of a compiled module that maps spans to sites
_PLAIN = (tree.Integer, tree.Boolean, tree.String, tree.Variable, tree.Unary, tree.Binary)


class Scope(NamedTuple):
    """The innermost formal, `let` or `case` name, with the Python variable that holds it."""

    name: str
    type: str
    variable: str
    outer: "Scope | None"


class Site(NamedTuple):
    node: Expression | None
    scope: Scope | None


def site_of(frame: FrameType, span: Span) -> Site:
    site: Site = frame.f_globals[SITES][span]
    return site


def plain_statements(node: Any) -> list[Expression]:
    """The parts of a node that are laid out as statements, but are no steps: `x * 2` as a body."""
    parts: Sequence[Any] = ()
    match node:
        case tree.Method(body=body) | tree.While(body=body) | tree.Let(body=body):
            parts = [body]
        case tree.If(_, then, otherwise):
            parts = [then, otherwise]
        case tree.Case(_, branches):
            parts = [branch.body for branch in branches]
        case tree.Block(items) | tree.Program(items):
            parts = items
    return [part for part in parts if isinstance(part, _PLAIN)]
