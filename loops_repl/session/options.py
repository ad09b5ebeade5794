"""The options that come before a command's code, as in `%trace --seed 3 race.mini`."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple

from loops_repl.core.diagnostics import LanguageError, did_you_mean, error
from loops_repl.core.run.schedule import read_schedule
from loops_repl.core.source import Span
from loops_repl.core.text import listing

NAME = r"[^\W\d][^\s,;=<(){}+*/-]*"
_OPTION = r"(--[^\W\d][\w-]*)(?=[\s=]|$)"
_VALUE = r"[\s=]\s*((?:[^\s,]|\s*,\s*)*)\s*|$"  # spaces may surround a comma


def read_names(text: str) -> list[str]:
    """Raises ValueError."""
    names = [name.strip() for name in unicodedata.normalize("NFC", text).split(",")]
    if not all(re.fullmatch(NAME, name) for name in names):
        raise ValueError(text)
    return list(dict.fromkeys(names))


def _read_count(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,17}", text):
        raise ValueError(text)
    return int(text)


class _Option(NamedTuple):
    needs: str
    example: str
    read: Callable[[str], Any]


_OPTIONS = {
    "--max-steps": _Option("a positive whole number", "5000", _read_count),
    "--max-states": _Option("a positive whole number", "500000", _read_count),
    "--seed": _Option("a whole number", "7", int),
    "--schedule": _Option("the numbers of sides, with commas between", "1,2,2,1", read_schedule),
    "--show": _Option("the names of variables, with commas between", "x,y", read_names),
}
_FLAGS = ("--latex",)  # options that take no value


def with_example(option: str) -> str:
    return option if option in _FLAGS else f"{option} {_OPTIONS[option].example}"


def split_options(line: str, known: tuple[str, ...], head: Span) -> tuple[dict[str, Any], str]:
    """The values of the `known` options that begin the line, and the rest of the line."""
    values: dict[str, Any] = {}
    while (found := re.match(_OPTION, line)) and found[1] in known:
        if found[1] in _FLAGS:
            values[found[1]], line = True, line[found.end() :].lstrip()
            continue
        needs, _, read = _OPTIONS[found[1]]
        value = re.compile(_VALUE).match(line, found.end())
        assert value
        try:
            values[found[1]] = read(value[1] or "?")
        except ValueError:
            advice = f"Write `{head.text} {with_example(found[1])}`."
            raise error("SyntaxError", f"`{found[1]}` needs {needs}", head, advice) from None
        line = line[value.end() :]
    return values, line


def wrong_option(rest: Span, known: tuple[str, ...], head: Span) -> LanguageError | None:
    """The error for an unknown option at the start of `rest`, or for a `known` one later on."""
    found = re.search(rf"(?<!\S){_OPTION}", rest.text)
    if not found or (found[1] in known) != bool(found.start()):
        return None
    span = Span(rest.source, rest.start + found.start(), rest.start + found.end())
    if found[1] in known:
        return error("SyntaxError", f"`{found[1]}` must come straight after `{head.text}`", span)
    options = listing([f"`{name}`" for name in known], "and")
    advice = did_you_mean(found[1], known) or (f"It has {options}." if known else "")
    return error("SyntaxError", f"`{head.text}` has no option `{found[1]}`", span, advice)
