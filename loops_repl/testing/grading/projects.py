"""Copies a student's project, such as an interpreter, into a folder where it can be built."""

from collections import deque
from collections.abc import Collection, Sequence
from pathlib import Path

from loops_repl.core.files import UnreadableFile, reason
from loops_repl.testing.grading import platforms
from loops_repl.testing.grading.entries import (
    MOST_FILES,
    MOST_LEVELS,
    MOST_ZIP_BYTES,
    MOST_ZIP_LEVELS,
    Entry,
    unzipped,
)
from loops_repl.testing.grading.processes import START_LOCK

MOST_PROJECT_BYTES = 200_000_000


def unpack(entries: Sequence[Entry], folder: Path, named: Collection[str]) -> list[str]:
    """Returns a sentence for each file that was left out. Raises UnreadableFile.

    A folder that is `named` in a command, as `src` is in `python3 src/main.py`, is no wrapper.
    """
    waiting = deque((folder, entry) for entry in _root(entries, named))
    left_out, room, count = [], MOST_PROJECT_BYTES, len(waiting)
    seen: set[object] = set()  # real paths, since links can lead round in a circle
    while waiting:
        parent, entry = waiting.popleft()
        path = parent / entry.name
        if entry.problem or path.parent != parent:
            left_out.append(f"`{entry.name}` {entry.problem or 'has an unusable name'}.")
        elif not (platforms.is_clutter(entry.name) or (entry.children and entry.path in seen)):
            seen.add(entry.path or None)
            try:
                if entry.children:
                    path.mkdir(exist_ok=True)
                    waiting += (inside := [(path, child) for child in entry.children()])
                    count += len(inside)
                else:
                    data = entry.contents(MOST_ZIP_BYTES)
                    with START_LOCK:
                        room -= path.write_bytes(data)
                    path.chmod(0o755)  # uploads and many zips forget which files are scripts
            except UnreadableFile as problem:
                left_out.append(f"`{entry.name}` {problem}.")
            except OSError as problem:
                left_out.append(f"`{entry.name}` cannot be copied: {reason(problem)}.")
        if count > MOST_FILES or room < 0:
            limits = f"{MOST_FILES:,} files or {MOST_PROJECT_BYTES:,} bytes"
            raise UnreadableFile(f"The submission has more than {limits}.")
    return left_out


def _root(entries: Sequence[Entry], named: Collection[str]) -> list[Entry]:
    """The entries at the top of the project.

    A folder is opened if nothing is beside it, and a zip if only files are, such as a report.
    """
    beside: list[Entry] = []
    zips = 0
    for _ in range(MOST_LEVELS):
        entries = [
            entry for entry in entries if entry.problem or not platforms.is_clutter(entry.name)
        ]
        if all(platforms.parse(entry.name) for entry in entries):
            entries = [entry._replace(name=platforms.original(entry.name)) for entry in entries]
        holders = [entry for entry in entries if entry.children or entry.is_zip]
        if not all(entry.name for entry in holders):  # Moodle's folders, which the prefix names
            entries = [new for e in entries for new in ([e] if e.name else _inside(e))]
            continue
        if len(holders) != 1 or (holder := holders[0]).name in named:
            break
        zips += holder.is_zip
        if zips > MOST_ZIP_LEVELS or (holder.children and len(entries) > 1):
            break
        beside += [entry for entry in entries if entry is not holder]
        entries = _inside(holder)
    return [*entries, *beside]


def _inside(entry: Entry) -> list[Entry]:
    try:
        return entry.children() if entry.children else unzipped(entry.contents(MOST_ZIP_BYTES))
    except UnreadableFile as problem:
        raise UnreadableFile(f"`{entry.name}` {problem}.") from None
