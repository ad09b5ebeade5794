"""Finds and reads the programs named on the command line, and finds their comments."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from loops_repl import languages
from loops_repl.core.files import read_bytes, to_source
from loops_repl.core.source import Source, Span
from loops_repl.testing.cases.errors import UsageError


def find(paths: Sequence[str]) -> list[str]:
    """The paths that are files, and all programs under the paths that are folders."""
    found: list[str] = []
    for path in paths:
        if os.path.isdir(path):
            inside = sorted(Path(path).rglob("*"))
            found += [
                str(file)
                for file in inside
                if languages.of_file(file.name)
                and file.is_file()
                and not any(part.startswith(".") for part in file.relative_to(path).parts)
            ]
        elif os.path.isfile(path):
            found.append(path)
        else:
            raise UsageError(f"There is no file or folder `{path}`.")
    if not found:
        raise UsageError(f"There are no programs in {', '.join(f'`{path}`' for path in paths)}.")
    return list(dict.fromkeys(found))


def natural_order(file: Path) -> list[list[str]]:
    """Puts `2-b` before `10-a`, and a folder's files before its subfolders."""
    parts = [re.sub(r"\d+", lambda n: n[0].zfill(20), part.casefold()) for part in file.parts]
    return [parts[:-1], parts[-1:]]


def language_of(path: str) -> str:
    return languages.of_file(path) or languages.DEFAULT


def read(path: str) -> Source:
    """Raises UnreadableFile."""
    return to_source(path, read_bytes(path), languages.load(language_of(path)).decode, "file")


def comments(source: Source, language: str) -> Iterator[Span]:
    """The span of each comment, without its delimiters. Works even if there are syntax errors."""
    words, text = languages.vocabulary(language), source.text
    opener, closer = map(re.escape, words.block_comment) if words.block_comment else ("(?!)",) * 2
    string = r'"(?:[^"\\\n]|\\.)*+"?' if words.has_strings else "(?!)"
    outside = re.compile(rf"{string}|{re.escape(words.line_comment)}(.*)|({opener})")
    inside = re.compile(rf"({opener})|{closer}|\Z")
    at = source.start
    while found := outside.search(text, at):
        at = found.end()
        if found[1] is not None:
            yield Span(source, *found.span(1))
        elif found[2]:
            depth = 1
            for mark in inside.finditer(text, at):
                depth += 1 if mark[1] else -1
                if not depth:
                    break
            yield Span(source, at, mark.start())
            at = mark.end()
