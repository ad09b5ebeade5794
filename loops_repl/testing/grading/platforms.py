"""The names that learning platforms, operating systems and editors give to files.

Canvas   NAME_USERID_FILEID_gcd.loops     NAME_LATE_USERID_text.html     anon_ID_FILEID_gcd.loops
Moodle   Full Name_ID_assignsubmission_file_gcd.loops, or a folder named without `gcd.loops`
"""

import re
from typing import NamedTuple

_MOODLE = r"(?P<student>.*)_(?P<id>\d+)_assignsubmission_(?:[a-z]+(?:_|$))?"
_LATE = r"(?P<late>(?i:LATE)_)?"
_FILE = r"_(?:(?P<file>\d{%d,})_|(?=(?:text|link)\.html$))"  # %d is the id's least length
_PATTERNS = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        _MOODLE,
        rf"{_LATE}(?P<student>anon)_(?P<late_too>LATE_)?(?P<id>[A-Za-z0-9]+){_FILE % 1}",
        # Long ids are tried first, so that the 2 in `group_2_101_9001_gcd.loops` stays in the name.
        rf"(?P<student>.*?)_{_LATE}(?P<id>\d{{3,}}){_FILE % 3}",
        rf"(?P<student>.*?)_{_LATE}(?P<id>\d+){_FILE % 1}",
    )
]
# A name that begins with `../` is not hidden: it is reported as a problem.
_CLUTTER = re.compile(r"\.(?!\./).*|~\$.*|.*~|#.*#|__macosx|thumbs\.db|desktop\.ini", re.IGNORECASE)
# macOS, Emacs, Vim, Word and LibreOffice put these beside a file, and name them after it.
_COMPANION = re.compile(r"\._.*|\.#.*|#.*#|\..*\.sw[a-p]|~\$.*|\.~lock\..*")
_LONGEST_NAME = 1000


class PlatformName(NamedTuple):
    student: str
    id: str
    original: str  # the name that the student gave the file; "" for Moodle's folder
    is_late: bool
    file_id: str  # Canvas's


def parse(name: str) -> PlatformName | None:
    """The parts of a name that Canvas or Moodle gave."""
    if _COMPANION.fullmatch(name):
        return None
    for pattern in _PATTERNS:
        if found := pattern.match(name[:_LONGEST_NAME]):
            part = found.groupdict("")
            is_late = bool(part.get("late") or part.get("late_too"))
            original = name[found.end() :]
            return PlatformName(
                part["student"], part["id"], original, is_late, part.get("file", "")
            )
    return None


def original(name: str) -> str:
    """The name without a platform's prefix."""
    parsed = parse(name)
    return parsed.original if parsed else name


def is_clutter(name: str) -> bool:
    """Whether a system or an editor made this, as with `__MACOSX`, `._gcd.loops` and `.git`."""
    # Test the original, because a student's name may begin with a dot.
    return _CLUTTER.fullmatch(original(name)) is not None
