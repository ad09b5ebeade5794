"""Finds the cases' programs in one submission, whatever the student has called them.

The first of these rules that has a candidate decides:

1. The exact path.
2. The same name, ignoring letter case, folders, a platform's prefix, a copy's mark, an added
   `.txt` and a doubled extension.
3. If the cases name only one program, any file of its language.

These rules may choose the wrong file, so a case that fails is also tried on the `others`.
"""

import os
import re
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from pathlib import PureWindowsPath
from typing import NamedTuple
from unicodedata import normalize

from loops_repl import languages
from loops_repl.core.files import UnreadableFile, to_source
from loops_repl.core.source import Source
from loops_repl.core.text import listing
from loops_repl.testing.cases.judging import Note
from loops_repl.testing.cases.programs import language_of
from loops_repl.testing.grading import platforms
from loops_repl.testing.grading.entries import (
    MOST_FILES,
    MOST_LEVELS,
    MOST_ZIP_BYTES,
    MOST_ZIP_LEVELS,
    Entry,
    unzipped,
)

MOST_BYTES = 1_000_000  # the largest program that is read
MOST_OTHERS = 20  # files that are tried in place of a program that fails
_MOST_ZIPS = 20
_MOST_LISTED = 8
_LONGEST_PATH_SHOWN = 120
_COPY_MARKS = r"(?:-\d+|[ _+]?\(\d+\)){0,5}"  # as in `gcd-1` and `gcd (1)`
_ADDED_TXT = re.compile(rf"(?:{_COPY_MARKS}\.txt){{1,2}}$", re.IGNORECASE)


class Found(NamedTuple):
    source: Source | None  # None if there is nothing to grade; the first note then says why
    notes: Sequence[Note] = ()


class _File(NamedTuple):
    parts: tuple[str, ...]  # its path in the submission; a zip counts as a folder
    entry: Entry

    @property
    def shown(self) -> str:
        path = "/".join(self.parts)
        return "…" * (len(path) > _LONGEST_PATH_SHOWN) + path[-_LONGEST_PATH_SHOWN:]

    @property
    def quoted(self) -> str:
        return f"`{self.shown}`"


class Search:
    def __init__(self, entries: Sequence[Entry], programs: Collection[str]) -> None:
        self._programs = programs
        self._problems: list[str] = []  # sentences on what could not be searched
        self._clutter: list[_File] = []
        self._has_listed_files = False
        self._zips = self._zip_bytes = 0
        self._top: list[Entry] = []
        for entry in entries:
            # Paths start inside the student's own folder or zip, but not inside an uploaded zip.
            is_own = entry.children or (entry.is_zip and not platforms.parse(entry.name))
            self._top += self._open(_File((entry.name,), entry)) if is_own else [entry]

    def find(self, program: str) -> Found:
        exact = self.at_exact_path(program)
        candidates = exact or self._candidates(program)
        if not candidates:
            return self._failure(f"There is no `{program}`. {self._what_is_there()}")
        notes = []
        if len(candidates) > 1:
            several = f"Several files could be `{program}`: {_listed(candidates)}."
            if not _are_identical(candidates, program):
                return self._failure(several)
            notes.append(Note(f"{several} They are identical.", needs_look=True))
        file = candidates[0]
        try:
            source = _read(file, program)
        except UnreadableFile as problem:
            return self._failure(str(problem))
        if not source.text.strip():
            notes.append(Note(f"{file.quoted} is empty.", needs_look=True))
        if platforms.original("/".join(file.parts)) != program and not exact:
            notes.append(Note(f"Graded {file.quoted} as `{program}`."))
        # What could not be searched may hold the file that the student meant.
        notes += [Note(problem, needs_look=not exact) for problem in self._first_problems()]
        return Found(source, notes)

    def others(self, program: str, graded: Source | None) -> Iterator[tuple[str, Source]]:
        """The quoted name and the source of each file whose text is not the `graded` one's."""

        def rank(file: _File) -> tuple[bool, bool]:
            name = platforms.original(file.entry.name).casefold()
            return stem not in name, language_of_file(name) != language_of(program)

        stem, seen = PureWindowsPath(program).stem.casefold(), {graded.text if graded else ""}
        for file in sorted(self._files, key=rank)[: MOST_OTHERS + bool(graded)]:
            with suppress(UnreadableFile):
                if (source := _read(file, program)).text not in seen:
                    seen.add(source.text)
                    yield file.quoted, source

    def folders_with(self, program: str) -> int:
        """How many different folders or zips hold a candidate for the program."""
        return len({file.parts[:-1] for file in self._candidates(program)} - {()})

    def at_exact_path(self, program: str) -> list[_File]:
        (*folders, name), entries = _parts(program), self._top
        for depth, folder in enumerate(folders, 1):
            named = [entry for entry in entries if entry.name == folder and entry.children]
            path = tuple(folders[:depth])
            entries = [child for entry in named for child in self._open(_File(path, entry))]
        return [_File(_parts(program), e) for e in entries if e.name == name and not e.children]

    def _candidates(self, program: str) -> list[_File]:
        files = [file for file in self._files if program in _meant_as(file.parts, self._programs)]
        if not files and len(set(map(_parts, self._programs))) == 1:
            language = language_of(program)
            files = [file for file in self._files if language_of_file(file.entry.name) == language]
        return [file for file in files if file.entry.read] or files

    @cached_property
    def _files(self) -> list[_File]:
        """Every file but the clutter, from the top down, as far as the limits allow."""
        files: list[_File] = []
        waiting = deque(_File((entry.name,), entry) for entry in self._top)
        seen: set[object] = set()  # real paths, since links can lead to one place twice
        for _ in range(MOST_FILES):
            if not waiting:
                return files
            parts, entry = file = waiting.popleft()
            if platforms.is_clutter(entry.name):
                self._clutter.append(file)
                continue
            if entry.children and entry.path in seen:
                continue
            seen.add(entry.path or None)
            if entry.children or entry.is_zip:
                waiting += (_File((*parts, child.name), child) for child in self._open(file))
                continue
            files.append(file)
            if entry.problem:
                self._problems.append(f"{file.quoted} {entry.problem}.")
        self._problems.append(f"The submission has more than {MOST_FILES:,} files.")
        return files

    def _open(self, file: _File) -> list[Entry]:
        """The entries of a folder or a zip. If there is a problem, records it and returns none."""
        zip_levels = sum(part.lower().endswith(".zip") for part in file.parts)
        try:
            if len(file.parts) > MOST_LEVELS or zip_levels > MOST_ZIP_LEVELS:
                raise UnreadableFile("is nested too deeply")
            if file.entry.children:
                return file.entry.children()
            self._zips += 1
            if self._zips > _MOST_ZIPS or self._zip_bytes > MOST_ZIP_BYTES:
                raise UnreadableFile(
                    "was not opened, as the submission's zips are too many or large"
                )
            data = file.entry.contents(MOST_ZIP_BYTES)
            self._zip_bytes += len(data)
            return unzipped(data)
        except UnreadableFile as problem:
            self._problems.append(f"{file.quoted} {problem}.")
            return []

    def _what_is_there(self) -> str:
        """A sentence that lists the files. It is given only for the first missing program."""
        if self._has_listed_files:
            return ""
        self._has_listed_files = True
        files = sorted(self._files, key=lambda file: not language_of_file(file.entry.name))
        if files := files or self._clutter:
            return f"The submission has {_listed(files)}."
        return "" if self._problems else "The submission is empty."

    def _failure(self, text: str) -> Found:
        sentences = dict.fromkeys([text.strip(), *self._first_problems()])
        return Found(None, [Note(" ".join(sentences), needs_look=True)])

    def _first_problems(self) -> list[str]:
        return list(dict.fromkeys(self._problems))[:3]


def language_of_file(name: str) -> str | None:
    """The language that a file's extension names, ignoring an added `.txt`."""
    return languages.of_file(_without_txt(name))


def is_named_like(name: str, programs: Collection[str]) -> bool:
    """Whether it names one of the programs, or the first folder in one's path."""
    return bool(_meant_as((name,), programs)) or any(_parts(p)[0] == name for p in programs)


def _meant_as(parts: tuple[str, ...], programs: Collection[str]) -> list[str]:
    """The programs that a file's path fits best, by the second rule.

    If the cases name `ex.loops` and `ex-1.loops`, the file `hw/ex-1.loops` is only the second. If
    they name `one/a.loops` and `two/a.loops`, the file `hw/two/a.loops` is only the second.
    """
    names = {_without_txt(name).casefold() for name in (parts[-1], platforms.original(parts[-1]))}
    folders = {part.casefold() for part in parts[:-1]}
    fits = {}
    for program in programs:
        *its_folders, its_name = _parts(program.casefold())
        stem, extension = os.path.splitext(its_name)
        pattern = rf"{re.escape(stem)}(?:{_COPY_MARKS}{re.escape(extension)}){{1,2}}"
        if any(re.fullmatch(pattern, name) for name in names):
            shared = len(folders.intersection(its_folders))
            missing = len(its_folders) - shared
            fits[program] = len(stem), shared - missing
    return [program for program, fit in fits.items() if fit == max(fits.values())]


def _without_txt(name: str) -> str:
    return _ADDED_TXT.sub("", name[-1000:].strip())


@cache
def _parts(program: str) -> tuple[str, ...]:
    return PureWindowsPath(normalize("NFC", program)).parts  # splits at both `/` and `\`


def _listed(files: Sequence[_File]) -> str:
    more = [f"{len(files) - _MOST_LISTED:,} more"] * (len(files) > _MOST_LISTED)
    return listing([*(file.quoted for file in files[:_MOST_LISTED]), *more], "and")


def _are_identical(files: Sequence[_File], program: str) -> bool:
    """Whether a few files have the same text, in whatever encodings."""
    with suppress(UnreadableFile):
        return len(files) <= _MOST_LISTED and len({_read(f, program).text for f in files}) == 1
    return False


def _read(file: _File, program: str) -> Source:
    """The file under the program's name, but with its own extension, as Cool has several."""
    try:
        data = file.entry.contents(MOST_BYTES)
    except UnreadableFile as problem:
        raise UnreadableFile(f"{file.quoted} {problem}.") from None
    if data.startswith(rb"{\rtf"):
        raise UnreadableFile(f"{file.quoted} is in Rich Text Format, not plain text.")
    source = to_source(file.shown, data, languages.load(language_of(program)).decode, "file")
    stem, expected = os.path.splitext(program)
    extension = os.path.splitext(_without_txt(file.entry.name))[1].lower()
    is_other_form = extension != expected.lower() and languages.of_file(stem + extension)
    source.name = stem + extension if is_other_form == language_of(program) else program
    return source
