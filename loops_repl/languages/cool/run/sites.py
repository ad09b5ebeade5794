"""What compiled code remembers of each place in the program, for errors and for watchers."""

from types import FrameType
from typing import NamedTuple

from loops_repl.core.source import Span
from loops_repl.languages.cool.syntax.tree import Expression

SITES = "<sites>"  # the global of a compiled module that maps spans to sites


class Scope(NamedTuple):
    """The innermost formal, `let` or `case` name, with the Python variable that holds it."""

    name: str
    variable: str
    outer: "Scope | None"


class Site(NamedTuple):
    node: Expression | None
    scope: Scope | None


def site_of(frame: FrameType, span: Span) -> Site:
    site: Site = frame.f_globals[SITES][span]
    return site
