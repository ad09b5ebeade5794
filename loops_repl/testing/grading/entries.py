"""Folders, files and zips as one kind of tree. Nothing in it is trusted, and zips stay packed.

An entry that cannot be used, such as a link that leads elsewhere, stays in the tree and raises
UnreadableFile when it is read. So it affects only the student who needs it.
"""

import io
import os
import stat
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple
from unicodedata import normalize

from loops_repl.core.files import UnreadableFile, reason

MOST_ZIP_BYTES = 50_000_000  # the largest zip from a student
MOST_FILES = 20_000  # in one submission
MOST_LEVELS = 30  # of folders
MOST_ZIP_LEVELS = 4
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800  # flags of a zip's member
_DIRECTORY_RECORD = b"PK\x01\x02"  # a zip has one for each member


class Entry(NamedTuple):
    """A file or a folder. Its functions raise UnreadableFile with words such as "is damaged"."""

    name: str
    read: Callable[[int], bytes] | None = None  # a file's first so many bytes
    children: "Callable[[], list[Entry]] | None" = None  # a folder's entries
    problem: str = ""  # why it is neither a file nor a folder
    path: str = ""  # where it is on disk, unless it is in a zip

    @property
    def is_zip(self) -> bool:
        return not self.children and self.name.lower().endswith(".zip")

    def contents(self, most: int) -> bytes:
        if not self.read:
            raise UnreadableFile(self.problem)
        if len(data := self.read(most + 1)) > most:
            raise UnreadableFile(f"is larger than {most:,} bytes")
        return data


def on_disk(path: str, boundary: str = "") -> Entry:
    """The entry at `path`. Links may not lead out of `boundary`, which by default is the entry."""
    name = _name_on_disk(path)
    real = os.path.realpath(path) if not boundary or os.path.islink(path) else path
    if boundary and not Path(real).is_relative_to(boundary):
        return Entry(name, problem="is a link that leads out of the submission")
    try:
        mode = os.stat(real).st_mode
    except OSError as problem:
        return Entry(name, problem=f"cannot be read: {reason(problem)}")
    if stat.S_ISDIR(mode):
        return Entry(name, children=partial(_list_folder, real, boundary or real), path=real)
    if stat.S_ISREG(mode):
        return Entry(name, read=partial(_read_file, real), path=real)
    return Entry(name, problem="is not a plain file")  # opening a pipe would block


def unzipped(data: bytes) -> list[Entry]:
    """The top entries of a student's zip."""
    # Count before opening, because `zipfile` builds an object for every member.
    if data.count(_DIRECTORY_RECORD) > MOST_FILES:
        raise UnreadableFile(f"holds more than {MOST_FILES:,} files")
    return entries_of_zip(io.BytesIO(data))


def entries_of_zip(file: IO[bytes]) -> list[Entry]:
    try:
        archive = zipfile.ZipFile(file)
    except Exception:  # `zipfile` raises many kinds of exception for damaged data
        raise UnreadableFile("is damaged, or is not a zip") from None
    folders: dict[tuple[str, ...], list[Entry]] = {(): []}
    for member in archive.infolist():
        path = _name_of(member).replace("\\", "/")
        parts = [part for part in path.split("/") if part not in ("", ".")]
        is_folder = path.endswith("/") or stat.S_ISDIR(member.external_attr >> 16)
        if ".." in parts[:MOST_LEVELS] or len(parts) > MOST_LEVELS:
            if is_folder:
                continue
            depth = parts.index("..") if ".." in parts[:MOST_LEVELS] else MOST_LEVELS
            problem = "has `..` in its path" if ".." in parts else "is nested too deeply"
            entry = Entry("/".join(parts[depth:]), problem=problem)
            _folder(folders, tuple(parts[:depth])).append(entry)
        elif is_folder:
            _folder(folders, tuple(parts))
        elif parts:
            _folder(folders, tuple(parts[:-1])).append(_file_in(archive, member, parts[-1]))
    return folders[()]


def _folder(folders: dict[tuple[str, ...], list[Entry]], parts: tuple[str, ...]) -> list[Entry]:
    """The entries of a folder in a zip. The folder and its parents are added if they are new."""
    if parts not in folders:
        entries = folders[parts] = []
        _folder(folders, parts[:-1]).append(Entry(_composed(parts[-1]), children=entries.copy))
    return folders[parts]


def _file_in(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> Entry:
    def read(size: int) -> bytes:
        try:
            with archive.open(member) as file:
                return file.read(size)
        except Exception:
            raise UnreadableFile("is damaged") from None

    name = _composed(name)
    if stat.S_ISLNK(member.external_attr >> 16):
        return Entry(name, problem="is a link")
    if member.flag_bits & _ENCRYPTED:
        return Entry(name, problem="is encrypted")
    # With the other methods, `zipfile` cannot limit how much it unpacks at once.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return Entry(name, problem="is compressed by a method other than Deflate")
    return Entry(name, read=read)


def _name_of(member: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without setting its flag, and `zipfile` then assumes cp437."""
    if not member.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode("utf-8")
    return member.filename


def _name_on_disk(path: str) -> str:
    name = os.fsencode(os.path.basename(os.path.abspath(path)))
    try:
        return _composed(name.decode("utf-8"))
    except UnicodeDecodeError:
        return name.decode("cp1252", "replace")


def _composed(name: str) -> str:
    """macOS writes `é` as `e` and an accent."""
    return normalize("NFC", name)


def _list_folder(path: str, boundary: str) -> list[Entry]:
    try:
        names = sorted(os.listdir(path))
    except OSError as problem:
        raise UnreadableFile(f"cannot be read: {reason(problem)}") from None
    return [on_disk(os.path.join(path, name), boundary) for name in names]


def _read_file(path: str, size: int) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(size)
    except OSError as problem:
        raise UnreadableFile(f"cannot be read: {reason(problem)}") from None
