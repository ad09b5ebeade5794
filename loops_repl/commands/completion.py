"""Help while typing, for the prompt and the kernel alike. Nothing here runs the user's code."""

import os
import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from loops_repl import languages
from loops_repl.commands import COMMANDS
from loops_repl.commands.help import explain
from loops_repl.core.diagnostics import Diagnostic, IncompleteInput, LanguageError
from loops_repl.core.language import Entry
from loops_repl.core.limits import deep_recursion
from loops_repl.core.run.errors import explain_stop
from loops_repl.core.source import Source
from loops_repl.core.syntax.lexer import continues_name
from loops_repl.session import Session
from loops_repl.session.inputs import split

INDENT = "    "


class Readiness(NamedTuple):
    status: Literal["complete", "incomplete", "invalid", "unknown"]
    indent: str = ""  # for the next line, if incomplete


class Completion(NamedTuple):
    text: str
    kind: Literal["keyword", "variable", "definition", "member", "command", "path", "word"]
    detail: str = ""  # may hold users' text


def readiness(session: Session, text: str) -> Readiness:
    try:
        with deep_recursion():
            split(Source("<input>", text), session)
    except IncompleteInput as incomplete:
        return Readiness("incomplete", INDENT * incomplete.depth)
    except LanguageError:
        return Readiness("invalid")
    except Exception:  # a bug of ours, which running the input will report
        return Readiness("unknown")
    # As in IPython, what is typed under `%%name` goes on to a blank line.
    is_open = re.match(r"\s*%%.*\n", text) and text.rpartition("\n")[2].strip()
    return Readiness("incomplete" if is_open else "complete")


def open_braces(text: str) -> int:
    """A rough count, for text that does not parse."""
    return text.count("{") - text.count("}")


def first_finding(session: Session, text: str) -> Diagnostic | None:
    """The first thing wrong with an input, if it is more than being unfinished."""
    try:
        with deep_recursion():
            parts = split(Source("<input>", text), session)
            # What a later part would find depends on what the earlier ones do when run.
            findings = session.machine.check(parts[0].tree) if parts and parts[0].tree else []
    except IncompleteInput:
        return None
    except LanguageError as failure:
        return failure.diagnostic
    except Exception as stop:
        return explain_stop(stop, Source("<input>", text).beginning())
    return findings[0] if findings else None


def complete(session: Session, text: str, cursor: int) -> tuple[int, list[Completion]]:
    """Where the word at the cursor starts, and what could replace it."""
    before = text[: max(cursor, 0)]
    line = before.rpartition("\n")[2].lstrip()
    if match := re.fullmatch(r"(%%?)(\w*)", line):
        commands = [Completion(match[1] + n, "command", c.summary) for n, c in COMMANDS.items()]
        return _matching(before, line, commands)
    if (match := re.fullmatch(r"%(\w+)\s+(?:-f\s+)?(.*)", line)) and match[1] in COMMANDS:
        command = COMMANDS[match[1]]
        if command.takes_path:
            path = match[2].lstrip("\"'")
            return _matching(before, path, _paths(path))
        if not command.takes_code:
            words = command.choices(session.language)
            return _matching(before, match[2], [Completion(word, "word") for word in words])
    start = _word_start(before)
    return _matching(before, before[start:], _names(session, before[:start]))


def inspect(session: Session, text: str, cursor: int) -> str | None:
    """What the word, command or operator at the cursor is. The answer may hold users' text."""
    cursor = max(0, min(cursor, len(text)))
    for position in (cursor, len(text[:cursor].rstrip(" (;"))):
        start = end = _word_start(text[:position])
        while end < len(text) and continues_name(text[end]):
            end += 1
        if start < end:
            return _about(session, text[start:end], text[:start])
        for symbol in re.finditer(r"[-+*/%=<>!|&^~@{}]+", text):
            if symbol.start() <= position <= symbol.end():
                return explain(session.language, symbol[0])
    return None


def _about(session: Session, word: str, before: str) -> str | None:
    machine = session.machine
    if before.rpartition("\n")[2].strip() in ("%", "%%"):
        return explain(session.language, f"%{word}")
    with deep_recursion():
        if before.endswith("."):
            entries = machine.members(before[:-1])
        elif description := machine.describe(word):
            return description
        else:
            entries = machine.variables() + machine.definitions()
    for entry in entries:
        if entry.name == word:
            return f"{word} : {_detail(entry)}"
    return None if word in COMMANDS else explain(session.language, word)


def _names(session: Session, before: str) -> list[Completion]:
    machine, words = session.machine, languages.vocabulary(session.language)
    with deep_recursion():
        if before.endswith("."):
            return [Completion(e.name, "member", _detail(e)) for e in machine.members(before[:-1])]
        return [
            *(Completion(e.name, "variable", _detail(e)) for e in machine.variables()),
            *(Completion(e.name, "definition", _detail(e)) for e in machine.definitions()),
            *(Completion(w, "keyword") for w in words.keywords + words.constants + words.builtins),
        ]


def _detail(entry: Entry) -> str:
    return " = ".join(filter(None, (entry.type, entry.value)))


def _paths(prefix: str) -> list[Completion]:
    folder, base = os.path.split(prefix)
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as scan:
            names = sorted(entry.name + "/" * entry.is_dir() for entry in scan)
    except (OSError, ValueError):
        return []
    shown = [n for n in names if n.isprintable() and (base.startswith(".") or n[0] != ".")]
    return [Completion(os.path.join(folder, name), "path") for name in shown]


def _matching(
    before: str, prefix: str, candidates: Iterable[Completion]
) -> tuple[int, list[Completion]]:
    unique: dict[str, Completion] = {}
    for candidate in candidates:
        if candidate.text.startswith(prefix):
            unique.setdefault(candidate.text, candidate)
    return len(before) - len(prefix), list(unique.values())


def _word_start(before: str) -> int:
    start = len(before)
    while start and continues_name(before[start - 1]):
        start -= 1
    return start
