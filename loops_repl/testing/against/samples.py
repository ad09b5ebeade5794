"""A program with its standard input, and the files that go with a Cool program."""

import os
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.files import read_bytes
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.source import Source
from loops_repl.testing.cases import programs

TYPE_SUFFIX, INPUT_SUFFIX = ".cl-type", ".cl-input"


class Sample(NamedTuple):
    source: Source
    stdin: str = ""
    is_on_disk: bool = False  # whether the source's name is the path of a file with its text

    @property
    def language(self) -> str:
        return programs.language_of(self.source.name)

    @property
    def is_cl_type(self) -> bool:
        return self.source.name.lower().endswith(TYPE_SUFFIX)

    def with_text(self, text: str) -> "Sample":
        return Sample(Source(self.source.name, text, "file"), self.stdin)


def read(path: str) -> Sample:
    """Reads a program, and for Cool the `.cl-input` beside it. Raises UnreadableFile."""
    source, stdin = programs.read(path), ""
    beside = Path(path).with_suffix(INPUT_SUFFIX)
    if programs.language_of(path) == "cool" and beside.exists():
        stdin = read_bytes(str(beside)).decode("utf-8", "surrogateescape")
    return Sample(source, stdin, is_on_disk=True)


def without_copies(paths: list[str]) -> list[str]:
    """The paths, without each `NAME.cl-type` whose `NAME.cl` is among them."""
    copies = {os.path.splitext(path)[0] + TYPE_SUFFIX for path in paths if path.endswith(".cl")}
    return [path for path in paths if path not in copies]


@lru_cache(maxsize=256)  # a rubric gives the same samples to every student
def as_cl_type(sample: Sample) -> Sample | None:
    """The sample in the `.cl-type` format, or None if it is not Cool that type-checks."""
    if sample.is_cl_type:
        return sample
    language = languages.load(sample.language)
    if language.emit_type is None:
        return None
    try:
        with deep_recursion():
            text = language.emit_type(language.parse(sample.source))
    except LanguageError:
        return None
    name = os.path.splitext(sample.source.name)[0] + TYPE_SUFFIX
    return Sample(Source(name, text, "file"), sample.stdin)
