"""Saves shrunk programs in the folder that `--keep` names."""

import os
from itertools import count
from pathlib import Path

from loops_repl.core.files import reason, write_file
from loops_repl.core.text import to_bytes
from loops_repl.testing.against.samples import INPUT_SUFFIX, Sample
from loops_repl.testing.cases.errors import UsageError


def prepare(folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as problem:
        raise _refusal(folder, problem) from None


def save(sample: Sample, folder: str) -> list[Path]:
    """Saves a program and its input, if it has any, as `difference-N`. Returns their paths.

    N is the first number whose files are absent or have the same contents.
    """
    suffix = Path(sample.source.name).suffix or ".loops"
    contents = {suffix: to_bytes(sample.source.text)}
    if sample.language == "cool":
        contents[INPUT_SUFFIX] = to_bytes(sample.stdin)
    choices = (
        {Path(folder, f"difference-{number}{end}"): data for end, data in contents.items()}
        for number in count(1)
    )
    try:
        files = next(files for files in choices if _are_free(files))
        written = [path for path, data in files.items() if data or path.suffix == suffix]
        for path in written:
            write_file(path, files[path])
    except OSError as problem:
        raise _refusal(folder, problem) from None
    return written


def _are_free(files: dict[Path, bytes]) -> bool:
    held = [path.read_bytes() if path.exists() else b"" for path in files]
    return not any(path.exists() for path in files) or held == list(files.values())


def _refusal(folder: str, problem: OSError) -> UsageError:
    return UsageError(f"Cannot keep programs in `{folder}`: {reason(problem)}.")
