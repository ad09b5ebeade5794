"""Reads an instructor's cases from TOML, and checks them all before any is run."""

import re
import tomllib
from collections.abc import Callable, Iterator, Sequence
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError, did_you_mean
from loops_repl.core.files import decode_text, read_bytes
from loops_repl.core.fixes import with_fixes
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.source import Source
from loops_repl.core.syntax.characters import explain_character
from loops_repl.core.text import listing, shorten
from loops_repl.session.commands.assertion import condition_in
from loops_repl.session.inputs import code_part
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.cases.words import is_keyword_or_operator

_LARGEST = 1e9  # the largest number allowed, which also excludes `inf` and `nan`
_SHOWN_LATER = ("after_due_date", "after_published")  # Gradescope's words


class Case(NamedTuple):
    name: str
    timeout: float
    program: str = ""
    conditions: tuple[str, ...] = ()
    output: str | None = None
    before: str = ""
    after: str = ""
    stdin: str = ""
    points: float = 1
    hidden: bool | str = False  # a string is one of `_SHOWN_LATER`
    max_steps: int | None = None
    group: str = ""
    schedules: str = ""  # "all", or "" for the run of seed 0
    uses: Sequence[str] = ()
    avoids: Sequence[str] = ()
    # A rubric's case has these in place of `program` and its checks.
    programs: Sequence[str] = ()
    files: Sequence[str] = ()
    language: str = languages.DEFAULT
    error: str = ""


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _is_amount(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value <= _LARGEST


def _list_of(kind: type) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(isinstance(v, kind) for v in value)


# For each key: a description of its valid values, and a function that checks a value.
KeyRules = dict[str, tuple[str, Callable[[Any], bool]]]
_TEXT, _TEXTS = ("a string", _is_text), ("a list of strings", _list_of(str))
_TIMEOUT = ("a positive number of seconds", lambda value: _is_amount(value) and value > 0)
_ANY_CASE: KeyRules = {
    **dict.fromkeys(("name", "group"), _TEXT),
    "points": ("a number, 0 or more", _is_amount),
    "hidden": (
        listing(["true", "false", *(f'"{time}"' for time in _SHOWN_LATER)]),
        lambda value: isinstance(value, bool) or value in _SHOWN_LATER,
    ),
}
# A key of the file may also be given in a case, which overrides it.
_FILE: KeyRules = {
    "program": _TEXT,
    "timeout": _TIMEOUT,
    "max_steps": ("a positive whole number", lambda value: type(value) is int and value > 0),
    "schedules": ('"all"', lambda value: value == "all"),
}
_CASE: KeyRules = {
    **dict.fromkeys(("before", "after", "stdin", "output"), _TEXT),
    **dict.fromkeys(("assert", "uses", "avoids"), _TEXTS),
}
_RUBRIC_FILE: KeyRules = {
    "language": (listing([f'"{n}"' for n in languages.NAMES]), lambda v: v in languages.NAMES),
    "timeout": _TIMEOUT,
}
_RUBRIC_CASE: KeyRules = {"programs": _TEXTS, "files": _TEXTS, "error": _TEXT}


def read_cases(path: str, seconds: float) -> list[Case]:
    """`seconds` is the default timeout. Raises UsageError or UnreadableFile."""
    top = _toml(path)
    if _has_key(top, "programs", "files") and not _has_key(top, "program"):
        raise UsageError(f"`{path}` is a rubric for interpreters, so it needs --against.")
    return [_case(*each) for each in _tables(top, path, seconds, _FILE, _CASE)]


def read_rubric(path: str, seconds: float) -> list[Case]:
    """As `read_cases`, for cases that give programs to an interpreter."""
    top, cases = _toml(path), []
    if _has_key(top, "program") and not _has_key(top, "programs", "files"):
        raise UsageError(f"`{path}` has cases for programs, not `programs` for --against to run.")
    for table, where in _tables(top, path, seconds, _RUBRIC_FILE, _RUBRIC_CASE):
        cases.append(case := Case(**table))
        if bool(case.programs) == bool(case.files):
            raise UsageError(f"{where}: a case needs either `programs` or `files`.")
    return cases


def _has_key(top: dict[str, Any], *keys: str) -> bool:
    cases = top["case"] if _list_of(dict)(top.get("case")) else []
    return any(key in table for table in (top, *cases) for key in keys)


def _tables(
    top: dict[str, Any], path: str, seconds: float, file_keys: KeyRules, case_keys: KeyRules
) -> Iterator[tuple[dict[str, Any], str]]:
    """Each case's checked keys, with their defaults, and the words that place it in a message."""
    _check_keys(top, {"case": ("tables, each under `[[case]]`", _list_of(dict)), **file_keys}, path)
    if not (tables := top.pop("case", None)):
        raise UsageError(f"`{path}` has no `[[case]]`.")
    for number, table in enumerate(tables, 1):
        where = f"{path}, case {number}"
        if _is_text(table.get("name")):
            where += f" (`{shorten(table['name'])}`)"
        _check_keys(table, _ANY_CASE | case_keys | file_keys, where)
        yield {"name": f"case {number}", "timeout": seconds, **top, **table}, where


def _toml(path: str) -> dict[str, Any]:
    text = decode_text(read_bytes(path))
    if text is None:
        raise UsageError(f"`{path}` is a binary file, not TOML.")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as problem:
        advice = _about_odd_character(text, str(problem))
        raise UsageError(f"`{path}` is not valid TOML: {problem}.{advice}") from None


def _about_odd_character(text: str, problem: str) -> str:
    """Names a character such as `“` on the line of a TOML error. Returns "" if there is none."""
    lines, place = text.split("\n"), re.search(r"at line (\d+), column (\d+)", problem)
    line, column = (lines[int(place[1]) - 1], int(place[2])) if place else (lines[-1], 1)
    # A wrong closing quote is noticed only at the end of the line, so look before the column too.
    suspects = line[column - 1 : column] + "".join(re.findall(r"[“”‘’]", line))
    for character in suspects:
        if not character.isascii() and (explanation := explain_character(character)):
            return " {}. {}".format(*explanation[:2])
    return ""


def _case(table: dict[str, Any], where: str) -> Case:
    if "program" not in table:
        raise UsageError(f"{where}: `program` is missing.")
    conditions = tuple(table.pop("assert", ()))
    case = Case(**table, conditions=conditions)
    if case.output is None and not (conditions or case.uses or case.avoids or case.schedules):
        raise UsageError(f"{where}: a case needs `output`, `assert` or both.")
    program = PureWindowsPath(case.program)  # a Windows path splits at both `/` and `\`
    if program.anchor or ".." in program.parts or "\0" in case.program:
        raise UsageError(f"{where}: `program` must be a path inside the submission.")
    if not (language := languages.of_file(case.program)):
        endings = listing([f"`{end}`" for ends in languages.EXTENSIONS.values() for end in ends])
        raise UsageError(f"{where}: `program` must end in {endings}.")
    for word in (*case.uses, *case.avoids):
        if not is_keyword_or_operator(word, language):
            vocabulary = languages.vocabulary(language)
            problem = f"`{shorten(word)}` is no keyword or operator of {vocabulary.title}"
            raise UsageError(
                f"{where}: {problem}. {did_you_mean(word, vocabulary.reserved)}".strip()
            )
    codes = [("before", case.before), ("after", case.after)]
    for key, code in (*codes, *(("assert", text) for text in conditions)):
        try:
            with deep_recursion():
                part = code_part(Source(key, code), language)
                if key == "assert":
                    condition_in(part, language)
        except LanguageError as failure:
            [fault] = with_fixes([failure.diagnostic], languages.load(language))
            place = f"line {fault.line} of `{key}` (`{shorten(code, 40)}`)"
            raise UsageError(f"{where}: {place}: {fault.message}. {fault.advice}".strip()) from None
    return case


def _check_keys(table: dict[str, Any], keys: KeyRules, where: str) -> None:
    for key, value in table.items():
        if key not in keys:
            known = f"The keys here are {listing([f'`{name}`' for name in keys], 'and')}."
            raise UsageError(
                f"{where}: there is no key `{key}`. {did_you_mean(key, keys) or known}"
            )
        wanted, fits = keys[key]
        if not fits(value):
            raise UsageError(f"{where}: `{key}` must be {wanted}.")
