"""The `%` commands, in the one table that running, help and completion all read."""

from loops_repl.commands import code, files, help, state, watch
from loops_repl.core.diagnostics import did_you_mean, error
from loops_repl.core.source import Span
from loops_repl.session.command import Command

COMMANDS: dict[str, Command] = {
    command.name: command
    for module in (files, state, code, watch, help)
    for command in module.COMMANDS
}


def find_command(name: str, span: Span) -> Command:
    if name in COMMANDS:
        return COMMANDS[name]
    near = did_you_mean(f"%{name}", [f"%{known}" for known in COMMANDS])
    advice = f"{near} `%help` lists the commands.".lstrip()
    raise error("SyntaxError", f"There is no command `%{name}`", span, advice)
