"""The languages by name. Each is imported when first used, and its parser only when needed.

A language's folder holds `language.py` (LANGUAGE), `vocabulary.py` (VOCABULARY) and `topics.py`
(TOPICS). One whose notebooks can be exported has `export.py` (EXPORT).
"""

from importlib import import_module
from typing import Any, cast

from loops_repl.core.language import Language
from loops_repl.core.vocabulary import Topic, Vocabulary

DEFAULT = "loops"
# A language's first extension is the one that its scripts are saved with.
EXTENSIONS = {
    "loops": (".loops",),
    "miniool": (".mini",),
    "cool": (".cl", ".cool", ".cl-type"),
    "jset": (".jset",),
}
NAMES = tuple(EXTENSIONS)


def load(name: str) -> Language:
    return cast(Language, _part(name, "language"))


def vocabulary(name: str) -> Vocabulary:
    return cast(Vocabulary, _part(name, "vocabulary"))


def topics(name: str) -> tuple[Topic, ...]:
    return cast(tuple[Topic, ...], _part(name, "topics"))


def export(name: str) -> Any:
    """The language's subclass of `core.export.Export`."""
    return _part(name, "export")


def of_file(path: str) -> str | None:
    """The language that a file's extension names."""
    return next((name for name in NAMES if path.lower().endswith(EXTENSIONS[name])), None)


def _part(name: str, part: str) -> Any:
    return getattr(import_module(f"{__name__}.{name}.{part}"), part.upper())
