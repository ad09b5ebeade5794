"""Loops and three more course languages on one persistent session.

The public Python interface is what docs/python-api.md lists: these names and `loops_repl.jset`.
"""

from collections.abc import Mapping

from loops_repl.core.version import __version__ as __version__
from loops_repl.session import Result, Session
from loops_repl.session.command import Command

__all__ = ["Result", "Session"]


def _commands() -> Mapping[str, Command]:
    from loops_repl.commands import COMMANDS  # only when an input has one, for a quick start

    return COMMANDS


Session.commands = staticmethod(_commands)
