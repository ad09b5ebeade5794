"""What a run is given (`Context`) and what it gives back (`Answer`)."""

from collections.abc import Callable
from typing import NamedTuple

from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.output import Output
from loops_repl.core.run.schedule import Schedule


class Answer(NamedTuple):
    """The result of an input or a program."""

    python: object  # the value as the Python API returns it
    text: str
    notice: str = ""  # shown beside the result
    ends_input: bool = False  # whether to skip the rest of the input, as after `return`


class Context(NamedTuple):
    """All that a running program can reach."""

    output: Output
    # Returns the next line with its line end, or "" at the end of input. Raises InputUnavailable.
    read_line: Callable[[], str]
    notify: Callable[[str], None]
    # If there are hooks, the run must call them at each step, as `Machine.run` describes.
    hooks: Hooks | None = None
    seed: int | None = None
    native: bool = True
    schedule: Schedule | None = None


class InputUnavailable(Exception):
    """The front end has no way to ask for a line."""
