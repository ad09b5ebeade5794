"""Inputs that mean a command without its `%`, as in Python: `exit`, `quit()`, `help(while)`."""

import re

from loops_repl.core.source import Source, Span
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Part

_COMMAND_OF_WORD = {"exit": "quit", "quit": "quit", "help": "help", "?": "help"}
_BARE_WORD = r"""(?x)
    \s* (?P<word> exit | quit | help | \? )
    (?: \( ["']? (?P<in_parentheses> [^\s"'()]* ) ["']? \) )? ;?
    (?: [ ]+ (?P<after_space> [^\s=]+ ) )? \s*
"""


def bare_command(source: Source, session: BaseSession) -> Part | None:
    """The command that the whole input stands for, unless the word is a variable of the user's."""
    text = source.text[source.start :]
    if not text.lstrip().startswith(tuple(_COMMAND_OF_WORD)):  # spares compiling the pattern
        return None
    if not (match := re.fullmatch(_BARE_WORD, text)):
        return None
    name = _COMMAND_OF_WORD[match["word"]]
    if name == "quit" and match["after_space"]:
        return None
    if any(entry.name == match["word"] for entry in session.machine.variables()):
        return None
    span = Span(source, source.start + match.start("word"), len(source.text.rstrip()))
    topic = match["in_parentheses"] or match["after_space"] or ""
    return Part(span, session.commands()[name], topic if name == "help" else "")
