"""The `%` commands, in the one table that running, help and completion all read."""

from loops_repl.session.command import Command
from loops_repl.session.commands import assertion, code, files, help, outcomes, rules, state, watch

COMMANDS: dict[str, Command] = {
    command.name: command
    for module in (files, state, code, assertion, watch, rules, outcomes, help)
    for command in module.COMMANDS
}
