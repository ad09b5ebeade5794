"""What a `%` command is, and the parts that an input is split into."""

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from loops_repl.core.diagnostics import LanguageError, error
from loops_repl.core.language import Answer
from loops_repl.core.source import Span
from loops_repl.session.console import Console

if TYPE_CHECKING:
    # This closes a circle, for types only: a session runs commands, and a command takes a session.
    from loops_repl.session.base import BaseSession

Action = Callable[["BaseSession", Console, "Part"], Answer | None]


def _whole_line_is_code(line: str, span: Span) -> tuple[str, str]:
    return "", line


class Command(NamedTuple):
    name: str
    # As help shows them. The words CODE, CONDITION and FILE also decide how the line is parsed.
    parameters: str
    summary: str
    example: str  # example arguments; for CODE, help appends an example from the language
    run: Action
    # Given the argument, the language that the command switches to. Later parts are parsed in it.
    switches_to: Callable[[str], str | None] = lambda argument: None
    # The words to complete as its argument.
    choices: Callable[["BaseSession"], Iterable[str]] = lambda session: ()
    # For a command that takes CODE, splits the rest of its line into (argument, code). For example,
    # `%plot x,y CODE` has the argument `x,y`.
    split_argument: Callable[[str, Span], tuple[str, str]] = _whole_line_is_code
    options: tuple[str, ...] = ()  # of those in `options.py`; they come before the argument
    topic: str = "while"  # whose example help appends for CODE, if the language has that topic

    @property
    def takes_code(self) -> bool:
        return self.takes_program or "CONDITION" in self.parameters

    @property
    def takes_program(self) -> bool:
        """Whether the command's code may be statements or a script's name, not just a condition."""
        return "CODE" in self.parameters

    @property
    def takes_path(self) -> bool:
        return "FILE" in self.parameters

    @property
    def usage(self) -> str:
        return f"%{self.name} {self.parameters}".rstrip()

    @property
    def advice(self) -> str:
        return f"Write `{self.usage}`."


class Part(NamedTuple):
    """One piece of an input: plain code, or a command with its argument and code."""

    span: Span
    command: Command | None = None  # None for plain code
    argument: str = ""
    tree: Any = None  # the code, parsed
    script: str = ""  # the file to read the code from, instead of `tree`
    options: Mapping[str, Any] = MappingProxyType({})  # their values, by names such as `--seed`


def how_to_give(console: Console, part: Part, command: str, option: str) -> str:
    """How to run the part again with an option, as in "begin with `%trace --max-steps 9000`"."""
    if part.command:
        return f"begin with `%{command} {option}`"
    return console.how_to_give(command, option, part.span.source.name)


def misuse(part: Part, message: str, advice: str = "") -> LanguageError:
    """The error for a command with a wrong argument. The default advice shows the usage."""
    assert part.command
    return error("SyntaxError", message, part.span, advice or part.command.advice)


def refuse_argument(part: Part) -> None:
    if part.argument:
        assert part.command
        raise misuse(part, f"`%{part.command.name}` takes nothing after it")
