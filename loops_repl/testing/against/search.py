"""Finds the programs on which another interpreter differs from ours."""

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import NamedTuple

from loops_repl.core.files import UnreadableFile
from loops_repl.core.source import Source
from loops_repl.core.text import plural
from loops_repl.testing.against import samples
from loops_repl.testing.against.comparison import Comparison, error_message, is_at_our_limit
from loops_repl.testing.against.generated.cool import generator as cool
from loops_repl.testing.against.generated.loops import generator as loops
from loops_repl.testing.against.runner import Runner
from loops_repl.testing.against.samples import Sample, as_cl_type
from loops_repl.testing.cases import programs
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.grading.report import Report

# Hangs and floods are slow. After this many, generated programs get a short time limit, and those
# that do not end are left out. If no program has ended by then, the search stops.
MOST_HANGS = 4
_ENOUGH = 200  # generated programs, to use each of the generator's patterns
_MOST_RETRIES = 3  # failures that are tried again as `.cl-type`


class Findings(NamedTuple):
    failures: dict[str, Comparison]  # by the program's name
    notes: list[str]  # sentences for the end of the report
    unreadable: dict[str, str]  # why each of these files could not be read


def in_files(paths: Sequence[str], runner: Runner, report: Report) -> Findings:
    findings, found = Findings({}, [], {}), []
    for path in samples.without_copies(programs.find(paths)):
        try:
            found.append(samples.read(path))
        except UnreadableFile as problem:
            findings.unreadable[path] = str(problem)
    if runner.interpreter.reads_cl_type:
        typed = [sample for sample, result in runner.pool.map(as_cl_type, found) if result]
        if (skipped := len(found) - len(typed)) and not runner.pool.is_stopping:
            why = "{type} needs a Cool program that type-checks."
            findings.notes.append(f"Skipped {plural(skipped, 'program')}: {why}")
        found = typed
    report.plan(len(found) + len(findings.unreadable))
    for _ in findings.unreadable:
        report.count(False)
    for sample, outcome in runner.pool.map(runner.compare, found):
        if outcome.symptom and is_at_our_limit(outcome.ours):
            why = error_message(outcome.ours)
            findings.notes.append(f"Skipped {sample.source.name}, as our run met a limit: {why}.")
            report.plan(report.planned - 1)
            continue
        report.count(not outcome.symptom)
        if outcome.symptom:
            findings.failures[sample.source.name] = outcome
    if findings.notes and not report.planned:
        raise UsageError(f"There is no program to test. {' '.join(findings.notes)}")
    return findings


def in_generated(
    count: int, language: str, part: int | None, seed: int, runner: Runner, report: Report
) -> Findings:
    generate, not_covered = _generator(language, part or loops.LAST_PART, seed)

    def job(number: int) -> Comparison:
        seconds = runner.short_limit() if hangs == MOST_HANGS else None
        return runner.compare(generate(number), seconds, is_known_to_end=True)

    findings, hangs = Findings({}, [], {}), 0
    report.plan(count)
    with closing(runner.pool.map(job, range(1, count + 1))) as outcomes:
        for number, outcome in outcomes:
            is_endless = outcome.symptom in ("hung", "flooded")
            if is_endless and hangs == MOST_HANGS:
                continue
            report.count(not outcome.symptom)
            if outcome.symptom:
                findings.failures[f"program {number}"] = outcome
            hangs += is_endless
            if hangs == number == MOST_HANGS:
                break
    if hangs == MOST_HANGS:
        note = (
            f"Your interpreter did not end on {hangs} programs, so later slow runs were left out."
        )
        findings.notes.append(note)
    if not (findings.failures or runner.pool.is_stopping):
        findings.notes.append(f"These programs do not cover {not_covered}.")
        if count < _ENOUGH:
            findings.notes.append(f"It takes `--random {_ENOUGH}` to try every rule.")
    findings.notes.append(f"`--seed {seed}` repeats this run.")
    return findings


def _generator(language: str, part: int, seed: int) -> tuple[Callable[[int], Sample], str]:
    """A function from a number to that generated program, and what the programs do not cover."""

    def in_loops(number: int) -> Sample:
        return Sample(Source("program.loops", loops.program(seed, number, part), "file"))

    def in_cool(number: int) -> Sample:
        text, stdin = cool.program(seed, number)
        return Sample(Source("program.cl", text, "file"), stdin)

    if language == "cool":
        return in_cool, cool.NOT_COVERED
    return in_loops, "the later parts, " * (part < loops.LAST_PART) + loops.NOT_COVERED


def passes_as_cl_type(findings: Findings, runner: Runner) -> bool:
    """Whether a Cool program that crashed passes when the same command is given its `.cl-type`."""
    if runner.interpreter.reads_cl_type:
        return False
    failed = [f.sample for f in findings.failures.values() if f.symptom == "crashed"]
    failed = [sample for sample in failed if sample.language == "cool" and not sample.is_cl_type]
    shortest = sorted(failed, key=lambda sample: len(sample.source.text))[:_MOST_RETRIES]
    outcomes = runner.pool.map(runner.compare, filter(None, map(as_cl_type, shortest)))
    return any(not outcome.symptom for _, outcome in list(outcomes))
