"""Completion, for the prompt and the kernel alike. Nothing here runs the user's code."""

import os
import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from loops_repl import languages
from loops_repl.core.language import Entry
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.syntax.lexer import continues_name
from loops_repl.session.base import BaseSession
from loops_repl.session.commands import COMMANDS


class Completion(NamedTuple):
    text: str
    kind: Literal["keyword", "variable", "definition", "member", "command", "path", "word"]
    detail: str = ""  # may include users' text, so a front end must escape it


def complete(session: BaseSession, text: str, cursor: int) -> tuple[int, list[Completion]]:
    """Where the word at the cursor starts, and what could replace it."""
    before = text[: max(cursor, 0)]
    line = before.rpartition("\n")[2].lstrip()
    if match := re.fullmatch(r"(%%?)(\w*)", line):
        commands = [Completion(match[1] + n, "command", c.summary) for n, c in COMMANDS.items()]
        return _matching(before, line, commands)
    if (match := re.fullmatch(r"%%?(\w+)\s+(?:--.*\s)?(--[\w-]*)", line)) and match[1] in COMMANDS:
        options = [Completion(name, "word") for name in COMMANDS[match[1]].options]
        return _matching(before, match[2], options)
    if (match := re.fullmatch(r"%(\w+)\s+(?:-f\s+)?(.*)", line)) and match[1] in COMMANDS:
        command = COMMANDS[match[1]]
        if command.takes_path:
            path = match[2].lstrip("\"'")
            return _matching(before, path, _paths(path))
        if not command.takes_code:
            words = command.choices(session)
            return _matching(before, match[2], [Completion(word, "word") for word in words])
    start = word_start(before)
    return _matching(before, before[start:], _names(session, before[:start]))


def _names(session: BaseSession, before: str) -> list[Completion]:
    machine, words = session.machine, languages.vocabulary(session.language)
    with deep_recursion():
        if before.endswith("."):
            return [Completion(e.name, "member", detail(e)) for e in machine.members(before[:-1])]
        return [
            *(Completion(e.name, "variable", detail(e)) for e in machine.variables()),
            *(Completion(e.name, "definition", detail(e)) for e in machine.definitions()),
            *(Completion(w, "keyword") for w in words.keywords + words.constants + words.builtins),
        ]


def detail(entry: Entry) -> str:
    return " = ".join(filter(None, (entry.type, entry.value)))


def _paths(prefix: str) -> list[Completion]:
    base = os.path.basename(prefix)
    folder = prefix.removesuffix(base)  # as typed, since Windows has two separators
    separator = os.sep if folder.endswith(os.sep) else "/"
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as scan:
            names = sorted(entry.name + separator * entry.is_dir() for entry in scan)
    except (OSError, ValueError):
        return []
    shown = [n for n in names if n.isprintable() and (base.startswith(".") or n[0] != ".")]
    return [Completion(folder + name, "path") for name in shown]


def _matching(
    before: str, prefix: str, candidates: Iterable[Completion]
) -> tuple[int, list[Completion]]:
    unique: dict[str, Completion] = {}
    for candidate in candidates:
        if candidate.text.startswith(prefix):
            unique.setdefault(candidate.text, candidate)
    return len(before) - len(prefix), list(unique.values())


def word_start(before: str) -> int:
    start = len(before)
    while start and continues_name(before[start - 1]):
        start -= 1
    return start
