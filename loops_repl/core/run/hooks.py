"""The calls that a running program makes at each step, for step limits, traces and plots.

A step is one simple statement, one test of a condition, or one call. MiniOOL's and Cool's compilers
emit the calls only when the run has hooks, so their ordinary runs pay nothing.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from loops_repl.core.diagnostics import LanguageError, error
from loops_repl.core.run.output import Output
from loops_repl.core.source import Span
from loops_repl.core.text import plural

if TYPE_CHECKING:
    from loops_repl.core.derivations import Derivation

# What has just happened:
#   statement     a simple statement ran
#   branch, loop  an `if` or a loop tested its condition
#   call          a call began, and its parameters are bound
#   return        a call is about to return
#   leave         a scope ended, and its variables are gone
Event = Literal["statement", "branch", "loop", "call", "return", "leave"]

# A value in a snapshot. An integer stays an `int`, so that it can be plotted; views shorten it for
# display. Any other value is short text in the language's notation. An object is its label.
Shown = int | str


class Reference(str):
    """A `Shown` that is an object's label. A view draws it as an arrow to the object."""

    __slots__ = ()


class Unassigned(str):
    """The `Shown` of a variable that this step did not assign. If it is new, that is no change."""

    __slots__ = ()


class Result(NamedTuple):
    """What a call returns, as the language holds it. Wrapped, because None may be a value."""

    value: Any


class Frame(NamedTuple):
    """One scope, or with `is_call` the outermost scope of a call."""

    title: str
    variables: dict[str, Shown]
    is_call: bool = False
    result: Shown | None = None  # at a "return" event, the value that this call returns


class HeapObject(NamedTuple):
    label: str  # such as `Node#2`; the same for the whole session
    fields: dict[str, Shown]
    is_collection: bool = False  # if so, the fields are elements, and their names are indices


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
    # Whether snapshots show closures, captured variables and sets as heap objects, so that a
    # diagram can show sharing. Otherwise they are text, which suits a table better.
    drawing = False
    # Whether to call `returning`, and to call `begin` also before code that is not a step but could
    # hold a breakpoint.
    pausing = False
    reducing = False  # whether to call `enter` and `reduced`; only Loops supports this
    derivation: "Derivation | None" = None  # for the run to fill in, if the language has rules

    def __init__(self, max_steps: int | None = None) -> None:
        self.max_steps = max_steps
        self.steps = 0

    def open_output(self, sink: Callable[[str], None]) -> Output:
        """The run's output, which goes to `sink`. A subclass may also record the text."""
        return Output(sink)

    def start(self, look: Callable[[], Snapshot]) -> None:
        """Called once, before the first step. `look` is as for `done`."""

    def begin(self, span: Span) -> None:
        """Called before each step."""
        if self.steps == self.max_steps:
            raise self.past_limit(span)
        self.steps += 1

    def past_limit(self, span: Span) -> LanguageError:
        """The error for a step that the limit does not allow."""
        assert self.max_steps is not None
        message = f"Stopped at the limit of {plural(self.max_steps, 'step')}"
        return error("LimitError", message, span, "A loop or a recursion here may never end.")

    def done(
        self, span: Span, event: Event, look: Callable[[], Snapshot], test: bool | None = None
    ) -> None:
        """Called after each event. A language may skip the call unless `watching` is set.

        `look` takes a snapshot, and is valid only during this call. `test` is the value of the
        condition, for a "branch" or a "loop".
        """

    def scheduled(self, side: str, waiting: dict[str, Span]) -> None:
        """If `watching`, called when a race has chosen the `side` that steps, and when it ends.

        `waiting` has the next step of each side. Outside any race, both are empty.
        """

    def begin_atom(self, span: Span) -> None:
        """Called before a group of steps that a race treats as one."""

    def end_atom(self, span: Span, look: Callable[[], Snapshot]) -> None:
        """Called after such a group."""

    def returning(self, span: Span, result: Result | None) -> None:
        """Called as a call is about to return. `result` is None if the call gives no value."""

    def discarded(self) -> None:
        """Called by `Probe.evaluate` if the code changed a variable or an object."""

    def enter(self, span: Span) -> None:
        """Called before each variable or operation in an expression is evaluated."""

    def reduced(self, span: Span, value: Shown) -> None:
        """Called with the value of an expression that was announced by `enter`."""
