"""The `loops` command: choosing a front end, and the exit status."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import NoReturn

from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic, LanguageError
from loops_repl.core.files import STANDARD_INPUT, UnreadableFile, read_bytes, reason, to_source
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.run.schedule import Schedule
from loops_repl.core.source import Source
from loops_repl.session import Session
from loops_repl.session.base import run_code, warn_and_run
from loops_repl.session.command import Action
from loops_repl.session.inputs import code_part
from loops_repl.terminal.arguments import parse_arguments, version
from loops_repl.terminal.streams import StreamConsole, can_take_over_screen, prepare_streams

DONE, PROGRAM_ERROR, BAD_USE, INTERRUPTED = 0, 1, 2, 130


def launch() -> NoReturn:
    """The process's entry point."""
    status = main(sys.argv[1:])
    # The console has flushed its output, so skip Python's shutdown. The shutdown would make a short
    # run a tenth longer, and would wait for LLVM to finish compiling an interrupted loop.
    os._exit(status)


def main(argv: Sequence[str]) -> int:
    console = StreamConsole(prepare_streams())
    try:
        failure = _run(parse_arguments(argv), console)
    except UnreadableFile as problem:
        console.notify(f"loops: {problem}")
        return BAD_USE
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as problem:
        if isinstance(problem, BrokenPipeError):
            return DONE
        console.notify(f"loops: Cannot go on with input or output: {reason(problem)}.")
        return BAD_USE
    if failure is None:
        return DONE
    return INTERRUPTED if failure.kind == "Interrupted" else PROGRAM_ERROR


def _run(options: Namespace, console: StreamConsole) -> Diagnostic | None:
    if options.version:
        console.write(version(options.native) + "\n")
        return None
    has_program = options.text is not None or bool(options.files)
    is_interactive = options.interactive or (not has_program and sys.stdin.isatty())
    session = Session(
        options.lang,
        timeout=options.timeout,
        max_steps=options.max_steps,
        seed=options.seed,
        native=options.native,
        action=_action(options, has_prompt=is_interactive and sys.stdin.isatty()),
    )
    if options.schedule:
        session.schedule = Schedule(options.schedule, is_shared=is_interactive)
    console.views_are_notices = options.mode in ("trace", "derive")
    if is_interactive:
        return _interact(session, console, options)
    if options.text is not None:
        return session.execute(options.text, console)
    if options.files:
        return session.execute_file(_read(options.files[0], session), console)
    return _run_piped(session, console)


def _action(options: Namespace, has_prompt: bool = False) -> Action:
    """What to do with code. An option such as `--check` does something else than run it."""
    if not options.mode:
        return warn_and_run if has_prompt else run_code
    from loops_repl.session.commands import COMMANDS, code

    run = code.emit_type if options.mode == "emit-type" else COMMANDS[options.mode].run
    given = {"--show": options.show, "--max-states": options.max_states, "--latex": options.latex}
    given = {name: value for name, value in given.items() if value}
    return lambda session, console, part: run(session, console, part._replace(options=given))


def _read(path: str, session: Session) -> Source:
    name = STANDARD_INPUT if path == "-" else path
    return to_source(name, read_bytes(name), languages.load(session.language).decode, "file")


def _run_piped(session: Session, console: StreamConsole) -> Diagnostic | None:
    """Runs standard input as a file if it parses as one, and otherwise input by input."""
    source, parsed = _read("-", session), None
    try:
        with deep_recursion():
            parsed = code_part(source, session.language)
    except LanguageError as failure:
        if failure.diagnostic.kind != "LimitError":
            from loops_repl.terminal.lines import read_piped

            console.next_line = io.StringIO(source.text[source.start :], newline="\n").readline
            return read_piped(session, console)
    return session.execute_file(source, console, parsed)


def _interact(session: Session, console: StreamConsole, options: Namespace) -> Diagnostic | None:
    from loops_repl.terminal import lines

    failure = None
    for path in options.files:
        name = STANDARD_INPUT if path == "-" else path
        source = session.open_script(name, console, options.forced_lang)
        failure = session.execute_file(source, console, action=_action(options)) or failure
    if options.text is not None:
        failure = session.execute(options.text, console) or failure
    if not sys.stdin.isatty():
        return lines.read_piped(session, console) or failure
    if not can_take_over_screen():
        lines.read_typed(session, console)
    else:
        from loops_repl.terminal.prompt import run_prompt

        run_prompt(session, console, options.vi)
    return None
