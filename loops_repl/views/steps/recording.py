"""A recorded run, which the trace table and the steppers show.

Each step holds the state after it as printable text, with the changed values marked.
"""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from loops_repl.core.run.hooks import Event
from loops_repl.core.source import Source, Span
from loops_repl.views.steps.reduction import Reduction


class Row(NamedTuple):
    name: str
    value: str
    is_changed: bool
    is_reference: bool = False  # the value is an object's label
    is_result: bool = False  # the row is no variable, but the value that its call returns


class StateBox(NamedTuple):
    """A scope or an object at one step, as a title and a row for each variable or field."""

    title: str
    rows: tuple[Row, ...]
    is_call: bool = False
    left_out: int = 0  # the number of rows beyond `recorder.MAX_ROWS`
    is_collection: bool = False  # whether the rows are elements, whose names are not shown
    has_lost: bool = False  # whether the step removed an element from the collection

    def text(self, row: Row) -> str:
        return row.value if self.is_collection else f"{row.name} = {row.value}"


class Step(NamedTuple):
    span: Span
    # "start" is step 0, at which nothing has run. "stop" is a step that did not finish.
    event: Event | Literal["start", "stop"]
    test: bool | None
    depth: int  # calls in progress
    scopes: tuple[StateBox, ...]  # outermost first
    objects: tuple[StateBox, ...]
    output: str
    reduction: Reduction | None = None  # how the step's expression was evaluated
    # The first code to begin after the previous step, if any did. For the step `call f`,
    # it may be the statement `y = f(2)`, which becomes a step only when it has finished.
    led_by: Span | None = None
    side: str = ""  # of a race, if the step is in one
    waiting: tuple[tuple[str, Span], ...] = ()  # after this step, each side with its next step

    @property
    def callee(self) -> str:
        """The title of the innermost call."""
        return next((box.title for box in reversed(self.scopes) if box.is_call), "")

    @property
    def result(self) -> str | None:
        """The value that this step returns, if any."""
        rows = (row for box in self.scopes for row in box.rows) if self.event == "return" else ()
        return next((row.value for row in rows if row.is_result), None)

    @property
    def depth_after(self) -> int:
        """The calls in progress once this step is over. A return still shows its own call."""
        return self.depth - (self.event == "return")


class Recording(NamedTuple):
    source: Source  # the code that was run; a step in a called function may have another source
    start: Step  # the state before the first step
    steps: Sequence[Step]
    ending: str


def names_in(span: Span) -> set[str]:
    """All words in a span's text. They include the variables that the code uses."""
    return set(re.findall(r"\w+", span.source.text[span.start : min(span.end, span.start + 1000)]))


def without_change_marks(box: StateBox) -> StateBox:
    """The same box with no changes marked."""
    rows = tuple(row._replace(is_changed=False) for row in box.rows)
    return box._replace(rows=rows, has_lost=False)
