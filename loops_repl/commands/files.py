"""%load, %run and %save."""

import os
import re

from loops_repl import languages
from loops_repl.commands.state import switch_language
from loops_repl.core.diagnostics import error
from loops_repl.core.files import UnreadableFile, read_bytes, reason, to_source
from loops_repl.core.source import Source, Span
from loops_repl.session import Session
from loops_repl.session.command import Command, misuse
from loops_repl.session.console import Console
from loops_repl.session.inputs import Part, code_part


def open_script(
    session: Session, console: Console, path: str, language: str | None = None
) -> Source:
    """Reads a script, and switches to its language. Raises UnreadableFile."""
    language = language or languages.of_file(path) or session.language
    source = to_source(path, read_bytes(path), languages.load(language).decode, "script")
    switch_language(session, console, language)
    return source


def load_tree(session: Session, console: Console, path: str, command: Span) -> object:
    try:
        source = open_script(session, console, path)
    except UnreadableFile as problem:
        raise error("EvalError", str(problem), command) from None
    return code_part(source, session.language).tree


def load(session: Session, console: Console, part: Part) -> None:
    if not (path := _path(part.argument)):
        raise misuse(part, "Which file should be loaded?")
    session.perform(Part(part.span, script=path), console)


def script_named(code: str) -> str:
    """The file that a command's CODE stands for, if it is `%load FILE` or just a script's name."""
    code = code.strip()
    if match := re.fullmatch(r"%(?:load|run)\s+(.+)", code):
        return _path(match[1])
    is_one_word = re.fullmatch(r"""[^\s=;(){}"']+|"[^"]+"|'[^']+'""", code)
    return _path(code) if is_one_word and languages.of_file(_path(code)) else ""


def save(session: Session, console: Console, part: Part) -> None:
    name, overwrite = re.subn(r"^-f(\s+|$)|\s+-f$", "", part.argument)
    path = _path(name)
    if not path:
        raise misuse(part, "Which file should be written?")
    if languages.of_file(path) not in (None, session.language):
        better = os.path.splitext(path)[0] + languages.EXTENSIONS[session.language][0]
        message = f"`{path}` would be loaded as another language"
        raise error("EvalError", message, part.span, f"Write `%save {better}`.")
    script = session.machine.save(console.notify).encode("utf-8", "surrogateescape")
    try:
        _write(os.path.expanduser(path), script, bool(overwrite))
    except FileExistsError:
        advice = f"To replace it, write `%save -f {name}`."
        raise error("EvalError", f"`{path}` already exists", part.span, advice) from None
    except (OSError, ValueError) as problem:
        raise error("EvalError", f"Cannot write `{path}`: {reason(problem)}", part.span) from None
    console.notify(f"Saved the variables to {path}.")


def _write(path: str, data: bytes, overwrite: bool) -> None:
    """A write that fails leaves the old file whole."""
    if not (overwrite and os.path.isfile(path)):
        with open(path, "wb" if overwrite else "xb") as file:
            file.write(data)
        return
    import shutil
    import tempfile

    target = os.path.realpath(path)
    with tempfile.TemporaryDirectory(dir=os.path.dirname(target)) as folder:
        draft = os.path.join(folder, "draft")
        _write(draft, data, overwrite=False)
        shutil.copymode(target, draft)
        os.replace(draft, target)


def _path(argument: str) -> str:
    """A path as typed: bare with its spaces, in quotes, or with `\\ ` as terminals drop it."""
    argument = argument.removesuffix(";").rstrip()
    if len(argument) > 1 and argument[0] + argument[-1] in ('""', "''", "“”", "‘’"):
        return argument[1:-1]
    return argument.replace("\\ ", " ") if os.sep == "/" else argument


_LOAD = Command(
    "load",
    "FILE",
    "Run a script into the session",
    "scripts/primes.loops",
    load,
    switches_to=lambda argument: languages.of_file(_path(argument)),
)
COMMANDS = (
    _LOAD,
    _LOAD._replace(name="run", summary="The same as %load"),
    Command("save", "[-f] FILE", "Write a script that rebuilds the variables", "work", save),
)
