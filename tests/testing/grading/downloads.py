"""Builds zips as platforms and students' computers do, and grades them."""

import csv
import io
import stat
import warnings
import zipfile
from pathlib import Path

from tests.testing.support import loops_test, write

RIGHT = "while not (a == b) do if a <= b then b = b - a; else a = a - b;\nprint a;\n"
HALF_RIGHT = "print 6;\n"
CASES = """timeout = 60
program = "gcd.loops"
[[case]]
name = "small"
before = "a = 12; b = 18;"
output = "6"
points = 2
[[case]]
name = "8642 and 12963"
before = "a = 8642; b = 12963;"
output = "4321"
points = 2
hidden = true
"""
APPLE_DOUBLE = b"\0\5\26\7\0\2\0\0Mac OS X        " + bytes(50)


class Link(str):
    """The contents of a zip's member that is a symbolic link."""


def zipped(files, method=zipfile.ZIP_DEFLATED):
    """`files` is a dictionary, or a list of pairs if names repeat."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive, warnings.catch_warnings(action="ignore"):
        for name, content in files.items() if isinstance(files, dict) else files:
            member = zipfile.ZipInfo()
            member.filename, member.compress_type = name, method
            if isinstance(content, Link):
                member.external_attr = (stat.S_IFLNK | 0o777) << 16
            archive.writestr(member, content)
    return data.getvalue()


def encrypted(data):
    """A zip of one member, with the member marked as encrypted."""
    flags = data.index(b"PK\1\2") + 8
    return data[:flags] + bytes([data[flags] | 1]) + data[flags + 1 :]


def grade(capsys, files, *arguments, cases=CASES):
    """Runs in the current folder. The result has `rows`, the CSV's rows if it was written."""
    write(Path(), {"cases.toml": cases, **files})
    done = loops_test(capsys, "cases.toml", *arguments, "--csv", "marks.csv")
    done.rows = None
    if Path("marks.csv").exists():
        with open("marks.csv", encoding="utf-8-sig", newline="") as file:
            done.rows = list(csv.DictReader(file))
    return done


def grade_class(capsys, files, *arguments, cases=CASES):
    return grade(capsys, {"all.zip": zipped(files)}, "--class", "all.zip", *arguments, cases=cases)


def totals(done, key="student"):
    """Each student's total, followed by `?` if the student needs a look."""
    return {
        row[key]: row["total"] + "?" * row["notes"].startswith("needs a look") for row in done.rows
    }
