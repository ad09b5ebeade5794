"""Prepares a rubric: the programs of each case, with the right result of each."""

import os
from collections.abc import Iterator
from glob import glob
from importlib.resources import files
from typing import NamedTuple

from loops_repl import languages
from loops_repl.core.files import reason, write_file
from loops_repl.core.source import Source
from loops_repl.core.text import shorten
from loops_repl.testing.against import samples
from loops_repl.testing.against.comparison import error_message, is_at_our_limit
from loops_repl.testing.against.samples import Sample, as_cl_type
from loops_repl.testing.cases import programs
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.cases.expectations import right_run, without_expectations
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.cases.runs import Run, RunRequest
from loops_repl.testing.grading.pool import Pool

_OUR_SECONDS = 60


class Rule(NamedTuple):
    """A case of a rubric, ready to run."""

    case: Case
    programs: list[tuple[Sample, Run]]


def write_ours(path: str) -> None:
    try:
        rubric = files(__package__).joinpath("rubric.toml").read_bytes()
        write_file(path, rubric, overwrite=False)
    except OSError as problem:
        raise UsageError(f"Cannot write `{path}`: {reason(problem)}.") from None


def prepared(case: Case, path: str, needs_cl_type: bool, pool: Pool) -> Rule:
    """`path` is the rubric's. Raises UsageError if the case cannot be marked."""
    where, rule = f"{path}, `{shorten(case.name)}`", Rule(case, [])
    for sample in _samples(case, os.path.dirname(os.path.expanduser(path)), where):
        source = sample.source
        name = f"`{source.name if sample.is_on_disk else shorten(source.text)}`"
        if needs_cl_type and not as_cl_type(sample):
            raise UsageError(f"{where}: {{type}} needs Cool that type-checks, unlike {name}.")
        ours = right_run(source, pool.run(RunRequest(source, _OUR_SECONDS, stdin=sample.stdin)))
        if is_at_our_limit(ours):
            raise UsageError(f"{where}: our run of {name} met a limit: {error_message(ours)}.")
        # The student's interpreter gets a copy, which does not hold the answers.
        rule.programs.append((sample.with_text(without_expectations(source)), ours))
    if case.error and not any(ours.error for _, ours in rule.programs):
        raise UsageError(f"{where}: the case has `error`, but none of its programs fails.")
    return rule


def _samples(case: Case, folder: str, where: str) -> Iterator[Sample]:
    for text in case.programs:
        text += "\n" * ("\n" not in text)  # a longer program keeps the ending that it was given
        yield Sample(Source(f"program{languages.EXTENSIONS[case.language][0]}", text, "file"))
    for pattern in case.files:
        is_path = os.path.exists(os.path.join(folder, pattern))
        names = [pattern] if is_path else glob(pattern, root_dir=folder or None, recursive=True)
        found = [os.path.join(folder, name) for name in sorted(names)]
        if not (found := [path for path in found if is_path or languages.of_file(path)]):
            raise UsageError(f"{where}: no program matches `{pattern}`.")
        yield from map(samples.read, samples.without_copies(programs.find(found)))
