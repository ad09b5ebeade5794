"""%load, %run and %save."""

import os
import re

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError, error
from loops_repl.core.files import UnreadableFile, reason, to_source, write_file
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Command, Part, misuse
from loops_repl.session.console import Console
from loops_repl.session.inputs import code_part
from loops_repl.session.paths import path_in


def load(session: BaseSession, console: Console, part: Part) -> None:
    if not (path := path_in(part.argument)):
        raise misuse(part, "Which file should be loaded?")
    session.perform(Part(part.span, script=path), console)


def save(session: BaseSession, console: Console, part: Part) -> None:
    name, overwrite = re.subn(r"^-f(\s+|$)|\s+-f$", "", part.argument)
    path = path_in(name)
    if not path:
        raise misuse(part, "Which file should be written?")
    if languages.of_file(path) not in (None, session.language):
        better = os.path.splitext(path)[0] + languages.EXTENSIONS[session.language][0]
        message = f"`{path}` would be loaded as another language"
        raise error("EvalError", message, part.span, f"Write `%save {better}`.")
    script = session.machine.save(console.notify).encode("utf-8", "surrogateescape")
    target, notice = os.path.expanduser(path), f"Saved the variables to {path}."
    try:
        console.save(target, lambda: write_file(target, script, bool(overwrite)), notice)
    except FileExistsError:
        advice = f"To replace it, write `%save -f {name}`."
        raise error("EvalError", f"`{path}` already exists", part.span, advice) from None
    except (OSError, ValueError) as problem:
        raise error("EvalError", f"Cannot write `{path}`: {reason(problem)}", part.span) from None
    if problem_loading := _why_unloadable(path, script, session.language):
        console.notify(f"`%load` will refuse this script. {problem_loading}")


def _why_unloadable(path: str, script: bytes, language: str) -> str | None:
    """Why `%load` would refuse this script, or None. Reads and parses it just as `%load` does."""
    try:
        code_part(to_source(path, script, languages.load(language).decode, "script"), language)
    except UnreadableFile as problem:
        return str(problem)
    except LanguageError as failure:
        return f"{failure.diagnostic.message}."
    return None


_LOAD = Command(
    "load",
    "FILE",
    "Run a script into the session",
    "scripts/primes.loops",
    load,
    switches_to=lambda argument: languages.of_file(path_in(argument)),
)
COMMANDS = (
    _LOAD,
    _LOAD._replace(name="run", summary="The same as %load"),
    Command("save", "[-f] FILE", "Write a script that rebuilds the variables", "work", save),
)
