"""Finding the lines of an input that begin with `%`, and the commands that they name."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from loops_repl.core.diagnostics import Diagnostic, LanguageError
from loops_repl.core.source import Source, Span
from loops_repl.session.command import Command

_COMMAND_LINE = r"""(?mx)
    ^ [^\S\n]* (?P<marker> %%? )
    (?= [^\W\d] | [^\S\n]*$ )  # not `% 2`, a remainder that continues the line above
    (?P<name> \S* ) [^\S\n]* (?P<rest> .* )
"""

# Words that an IPython user would expect to reach a shell.
SHELL_WORDS = frozenset(
    "ls dir cd pwd cat cp mv rm mkdir echo grep clear cls whoami "
    "git pip conda python python3 loops vi vim nano bash sh sx system".split()
)
NO_SHELL = "Use a terminal for the shell. To run a script, write `%load FILE`."


class CommandLine(NamedTuple):
    """A line such as `%save -f work`."""

    start: int  # the offsets of the whole line
    end: int
    head: Span  # `%save`
    name: str  # `save`
    rest: str  # `-f work`
    takes_whole_cell: bool  # whether the line begins with `%%`


def command_lines(source: Source) -> Iterator[CommandLine]:
    """Every line that looks like a command, even if it lies inside a block comment."""
    if "%" not in source.text:  # spares a large program the search
        return
    for line in re.compile(_COMMAND_LINE).finditer(source.text, source.start):
        head = Span(source, line.start("marker"), line.end("name"))
        yield CommandLine(*line.span(), head, line["name"], line["rest"], line["marker"] == "%%")


def find_command(line: CommandLine, commands: Mapping[str, Command]) -> Command:
    """The command that the line names. An unknown name is a SyntaxError."""
    name = line.name.removesuffix(";")
    if name in commands:
        return commands[name]
    advice = NO_SHELL if name in SHELL_WORDS else "`%help` lists the commands."
    message = f"There is no command `%{name}`"
    raise LanguageError(
        Diagnostic("SyntaxError", message, line.head, advice, cause="unknown command")
    )
