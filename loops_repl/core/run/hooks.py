"""What a program tells a watcher as it runs. Step limits, traces and plots are all watchers.

A compiler emits calls to the hooks only when the run has some, so ordinary runs pay nothing.
A step is one simple statement, one test of a condition, or one call.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

from loops_repl.core.diagnostics import error
from loops_repl.core.run.output import Output
from loops_repl.core.source import Span
from loops_repl.core.text import plural

# What has just happened: a simple statement ran; an `if` or a loop tested its condition; a call
# began, with its parameters bound, or is about to return; a scope ended, and its names with it.
Event = Literal["statement", "branch", "loop", "call", "return", "leave"]

# Integers stay numbers, to be plotted, and shortened only if shown. Any other value is short text
# in the language's own notation, with an object given as its label.
Shown = int | str


class Reference(str):
    """A `Shown` that is an object's label, so that a view can tell an arrow from text."""

    __slots__ = ()


class Frame(NamedTuple):
    """One scope, or with `is_call` the outermost scope of a call."""

    title: str
    variables: dict[str, Shown]
    is_call: bool = False


class HeapObject(NamedTuple):
    label: str  # as variables and fields refer to it, and the same at every step: `Node#2`
    fields: dict[str, Shown]
    is_collection: bool = False  # its fields are elements, whose names only number them


class Snapshot(NamedTuple):
    """A copy of the state: frames from the outermost inward, and the objects that they reach.

    A language lists at most MAX_FRAMES frames (the top level and the innermost ones) and
    MAX_OBJECTS objects, so that a snapshot stays cheap however large the state is.
    """

    frames: tuple[Frame, ...]
    objects: tuple[HeapObject, ...] = ()


MAX_FRAMES = 20
MAX_OBJECTS = 30


class Hooks:
    """Counts steps against a limit. Subclasses that set `watching` also see each step's effect."""

    watching = False
    # Whether snapshots make objects of all that can be shared: closures, the variables that they
    # capture, and sets. Otherwise those are text, which suits a table better.
    drawing = False
    # Whether to call `begin` also before code that is no step, yet may have a line to itself.
    pausing = False
    reducing = False  # whether to call `enter` and `reduced`, which only Loops does

    def __init__(self, max_steps: int | None = None) -> None:
        self.max_steps = max_steps
        self.steps = 0

    def open_output(self, sink: Callable[[str], None]) -> Output:
        """The run's way to `sink`. A watcher may listen in, and flush it after each step."""
        return Output(sink)

    def begin(self, span: Span) -> None:
        """Called before each step."""
        if self.steps == self.max_steps:
            raise error(
                "LimitError",
                f"Stopped at the limit of {plural(self.steps, 'step')}",
                span,
                "A loop or a recursion here may never end.",
            )
        self.steps += 1

    def done(
        self, span: Span, event: Event, look: Callable[[], Snapshot], test: bool | None = None
    ) -> None:
        """Called after each event, with a test's outcome. Optional unless `watching` is set.

        `look` is valid only during this call.
        """

    def enter(self, span: Span) -> None:
        """Called before each variable or operation of an expression is worked out."""

    def reduced(self, span: Span, value: Shown) -> None:
        """Called when what was entered has its value."""
