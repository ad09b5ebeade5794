"""Cutting an input into its parts, code and `%` commands, and parsing all of them.

Parsing comes first so that a syntax error anywhere runs nothing.
"""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from loops_repl import languages
from loops_repl.core.diagnostics import (
    Diagnostic,
    IncompleteInput,
    LanguageError,
    did_you_mean,
    error,
)
from loops_repl.core.limits import collector_paused
from loops_repl.core.source import Source, Span
from loops_repl.session.command import Command, Part
from loops_repl.session.paths import script_named

if TYPE_CHECKING:
    from loops_repl.session.session import Session

# Not `% 2`, which may be the rest of a remainder from the line above.
COMMAND_LINE = r"(?m)^[^\S\n]*(%%?)(?=[^\W\d]|[^\S\n]*$)(\S*)[^\S\n]*(.*)"
_BARE_WORD = r"\s*(exit|quit|help|\?)(?:\(\))?;?(?: +([^\s=]+))?\s*"


def code_part(source: Source, language: str) -> Part:
    with collector_paused():
        return Part(source.beginning(), tree=languages.load(language).parse(source))


def split(source: Source, session: "Session") -> list[Part]:
    """Raises LanguageError, or IncompleteInput if more lines could finish the input."""
    text, language = source.text, session.language
    if bare := _bare_word(source, session):
        return [bare]
    parts: list[Part] = []
    start = 0
    unfinished: Diagnostic | None = None
    try:
        for line in re.finditer(COMMAND_LINE, text) if "%" in text else ():
            if line.start() < start:
                break
            try:
                parts += _code_between(source, start, line.start(), language)
            except IncompleteInput as incomplete:  # the line may lie in a comment
                unfinished = unfinished or incomplete.diagnostic
                continue
            unfinished = None
            part, start = _command(source, line, language, session.commands())
            parts.append(part)
            assert part.command
            switch = languages.of_file(part.script) or part.command.switches_to(part.argument)
            language = switch or language
        return parts + _code_between(source, start, len(text), language)
    except IncompleteInput:
        raise
    except LanguageError as failure:
        raise LanguageError(unfinished or failure.diagnostic) from None


def _code_between(source: Source, start: int, end: int, language: str) -> list[Part]:
    if not source.text[start:end].strip(" \t\n"):
        return []
    return [code_part(Source(source.name, source.text[:end], "input", start), language)]


def _command(
    source: Source, line: re.Match[str], language: str, commands: Mapping[str, Command]
) -> tuple[Part, int]:
    """The command on a line with any code that it takes, and where the next part starts."""
    span = Span(source, line.start(1), line.end(2))
    command = _find(line[2].removesuffix(";"), span, commands)
    if not command.takes_code:
        whole = Span(source, span.start, line.start(3) + len(line[3].rstrip()))
        return Part(whole, command, line[3].strip()), line.end()
    argument, rest = command.split_argument(line[3], span)
    if script := script_named(rest):
        whole = Span(source, span.start, line.end())
        return Part(whole, command, argument, script=script), line.end()
    start, end = line.end() - len(rest), len(source.text)
    code: list[Part] = []
    if line[1] == "%":
        try:
            code = _code_between(source, start, line.end(), language)
        except IncompleteInput:
            code = []
    if code:
        end = line.end()
    elif not (code := _code_between(source, start, end, language)):
        message = f"`%{command.name}` needs some code"
        raise IncompleteInput(Diagnostic("SyntaxError", message, span, command.advice))
    return Part(span, command, argument, code[0].tree), end


def _find(name: str, span: Span, commands: Mapping[str, Command]) -> Command:
    if name in commands:
        return commands[name]
    near = did_you_mean(f"%{name}", [f"%{known}" for known in commands])
    advice = f"{near} `%help` lists the commands.".lstrip()
    raise error("SyntaxError", f"There is no command `%{name}`", span, advice)


def _bare_word(source: Source, session: "Session") -> Part | None:
    """`exit`, `quit` and `help` mean their commands, unless the user has given them a value."""
    text = source.text
    if not text.lstrip().startswith(("exit", "quit", "help", "?")):
        return None
    match = re.fullmatch(_BARE_WORD, text)
    if not match or (match[2] and match[1] in ("exit", "quit")):
        return None
    if any(entry.name == match[1] for entry in session.machine.variables()):
        return None
    command = session.commands()["quit" if match[1] in ("exit", "quit") else "help"]
    return Part(Span(source, match.start(1), len(text.rstrip())), command, match[2] or "")
