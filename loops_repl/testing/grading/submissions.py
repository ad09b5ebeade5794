"""Divides what an instructor has downloaded among the students."""

import os
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from contextlib import ExitStack, suppress
from typing import NamedTuple
from unicodedata import normalize

from loops_repl.core.files import UnreadableFile
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.grading import platforms
from loops_repl.testing.grading.entries import (
    MOST_LEVELS,
    MOST_ZIP_BYTES,
    Entry,
    entries_of_zip,
    on_disk,
    unzipped,
)
from loops_repl.testing.grading.search import is_named_like, language_of_file


class Submission(NamedTuple):
    student: str
    id: str  # the learning platform's, or ""
    label: str  # what the screen calls it
    entries: list[Entry]  # the student's folders, zips and files
    is_late: bool = False


class Roster(NamedTuple):
    submissions: list[Submission]
    left_out: Sequence[str] = ()  # the names of files in the class that are no student's


def from_paths(paths: Sequence[str]) -> Roster:
    """A submission for each path. Paths that a platform named for one student are joined."""
    if not any(map(os.path.exists, paths)):
        raise UsageError(f"There is no file or folder `{paths[0]}`.")
    by_folder: dict[str, list[tuple[str, Entry]]] = defaultdict(list)
    for path in dict.fromkeys(paths):
        by_folder[os.path.dirname(os.path.abspath(path))].append((path, on_disk(path)))
    submissions = [found for named in by_folder.values() for found in _by_student(named)]
    return Roster(_told_apart(submissions))


def from_class(
    path: str, programs: Collection[str], ours: Collection[str], open_files: ExitStack
) -> Roster:
    """The students in a folder or a zip. `ours` are the paths of the cases and of our reports."""
    if not os.path.exists(path):
        raise UsageError(f"There is no file or folder `{path}`.")
    whole, real_paths = on_disk(path), {os.path.realpath(own) for own in ours}
    try:
        if whole.children:
            entries = [entry for entry in whole.children() if entry.path not in real_paths]
        elif whole.problem:
            raise UnreadableFile(whole.problem)
        else:
            entries = entries_of_zip(open_files.enter_context(open(path, "rb")))  # noqa: SIM115
    except UnreadableFile as problem:
        raise UsageError(f"`{path}` {problem}.") from None
    entries = _unwrapped(_without_clutter(entries), programs)
    # A platform names every student's file. In any other class, `student_a.pdf` may be a student.
    left_out = [e.name for e in entries if _is_stray(e)] if _is_download(entries) else []
    # Reopen each folder on disk, so that its links cannot lead to another student's.
    named = [
        (entry.name, on_disk(entry.path)._replace(name=entry.name) if entry.path else entry)
        for entry in entries
        if entry.name not in left_out
    ]
    submissions = [
        found._replace(label=f"{found.student} ({found.id})" if found.id else found.student)
        for found in _told_apart(_by_student(named))
    ]
    if not submissions:
        raise UsageError(f"There are no submissions in `{path}`.")
    submissions.sort(key=lambda found: normalize("NFD", found.label.casefold()))
    return Roster(submissions, left_out)


def holds_a_download(submission: Submission) -> bool:
    """Whether what was given as one student's work has a platform's names for several students."""
    return _is_download_of_several(_unwrapped(_without_clutter(submission.entries), ()))


def _by_student(named: Sequence[tuple[str, Entry]]) -> list[Submission]:
    """Groups the entries of one folder, each of which comes with its label."""
    names = _platform_names([entry for _, entry in named])
    late = {(name.student, name.id) for name in names if name and name.is_late}
    submissions: dict[object, Submission] = {}
    for index, ((label, entry), name) in enumerate(zip(named, names, strict=True)):
        if name:
            who = name.student, name.id
            new = Submission(name.student, name.id, label, [], who in late)
            submissions.setdefault(who, new).entries.append(entry)
        else:
            student = _stem(entry.name) if entry.read else entry.name
            submissions[index] = Submission(student, "", label, [entry])
    return list(submissions.values())


def _platform_name(entry: Entry) -> platforms.PlatformName | None:
    name = platforms.parse(entry.name)
    # Canvas makes no folders, so a folder such as `lab_2026_01_student` only looks like its work.
    return None if name and name.file_id and entry.children else name


def _platform_names(entries: Sequence[Entry]) -> list[platforms.PlatformName | None]:
    """Each entry's name in parts, or None if a platform did not give it.

    Canvas gives each file its own id. So it did not name `cs_370_2026_a.zip` and
    `cs_370_2026_b.zip`, which would share the id 2026.
    """
    names = [_platform_name(entry) for entry in entries]
    stems = defaultdict(set)
    for name in filter(None, names):
        stems[name.student, name.id, name.file_id].add(name.original.partition(".")[0])

    def is_real(name: platforms.PlatformName) -> bool:
        return not name.file_id or len(stems[name.student, name.id, name.file_id]) == 1

    return [name if name and is_real(name) else None for name in names]


def _told_apart(submissions: list[Submission]) -> list[Submission]:
    """Where students with no id share a name, uses their labels, as in `a/hw1` and `b/hw1`."""
    counts = Counter(found.student for found in submissions if not found.id)
    return [
        found._replace(student=found.label) if not found.id and counts[found.student] > 1 else found
        for found in submissions
    ]


def _unwrapped(entries: list[Entry], programs: Collection[str]) -> list[Entry]:
    """The students' entries, taken out of any folder or zip that wraps several of them."""
    strays = [entry for entry in entries if _is_stray(entry)]
    others = [entry for entry in entries if not _is_stray(entry)]
    if len(others) == 1 and not _platform_name(others[0]):
        inside = _inside(others[0])
        for _ in range(MOST_LEVELS):  # pass through folders that hold only a folder
            if len(inside) != 1 or _platform_name(inside[0]) or not _inside(inside[0]):
                break
            inside = _inside(inside[0])
        if _is_class(inside, programs):
            return inside + strays
    # A class may also be several downloads, such as one for each section. A zip beside an unpacked
    # download stays closed, as it is probably the same download.
    unwrapped = _with_downloads_opened(entries, opens_zips=False)
    return (
        unwrapped if _is_download(unwrapped) else _with_downloads_opened(entries, opens_zips=True)
    )


def _with_downloads_opened(entries: list[Entry], opens_zips: bool) -> list[Entry]:
    opened = []
    for entry in entries:
        may_open = (opens_zips or not entry.is_zip) and not _platform_name(entry)
        inside = _inside(entry) if may_open else []
        opened += inside if _is_download_of_several(inside) else [entry]
    return opened


def _is_class(entries: Sequence[Entry], programs: Collection[str]) -> bool:
    """Whether these look like the entries of a class, rather than of one student."""
    if _is_download(entries):
        return True
    if not programs:  # the work is a project, which has files such as `dune-project` at its top
        return len(entries) > 1 and not any(map(_is_stray, entries))
    others = [e for e in entries if _may_hold_program(e) and not is_named_like(e.name, programs)]
    if any(is_named_like(entry.name, programs) for entry in entries):  # it may be a model answer
        others = [entry for entry in others if entry.children or entry.is_zip]
    return len(others) > 1


def _inside(entry: Entry) -> list[Entry]:
    """What a folder or a zip holds. One that cannot be read is reported when it is searched."""
    with suppress(UnreadableFile):
        if entry.children:
            return _without_clutter(entry.children())
        if entry.is_zip:
            return _without_clutter(unzipped(entry.contents(MOST_ZIP_BYTES)))
    return []


def _is_download(entries: Sequence[Entry]) -> bool:
    """Whether a platform named most of the entries that may hold a program.

    Other files do not count, since `Screenshot_20260101_120000_a.png` also has Canvas's form.
    """
    names = _platform_names([entry for entry in entries if _may_hold_program(entry)])
    return names.count(None) < len(names) / 2


def _is_download_of_several(entries: Sequence[Entry]) -> bool:
    students = {(name.student, name.id) for name in _platform_names(entries) if name}
    return len(students) > 1 and _is_download(entries)


def _without_clutter(entries: Sequence[Entry]) -> list[Entry]:
    """Keeps what a platform named, so that a student who sent only `gcd.loops~` is still listed."""
    return [e for e in entries if not platforms.is_clutter(e.name) or platforms.parse(e.name)]


def _may_hold_program(entry: Entry) -> bool:
    return not entry.read or entry.is_zip or bool(language_of_file(entry.name))


def _is_stray(entry: Entry) -> bool:
    """Whether it is a file such as `index.html`, which names no student and holds no program."""
    return not (_may_hold_program(entry) or platforms.parse(entry.name))


def _stem(name: str) -> str:
    """`student_a` for `student_a.zip` and for `student_a.loops.txt`."""
    stem = os.path.splitext(name)[0]
    return os.path.splitext(stem)[0] if language_of_file(stem) else stem
