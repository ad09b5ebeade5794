"""Compares an interpreter with ours on programs, and explains each difference."""

import random
from argparse import Namespace
from contextlib import suppress

from loops_repl.core.recursion import deep_recursion
from loops_repl.core.text import listing, plural
from loops_repl.testing.against import differences, explanation, keeping, search
from loops_repl.testing.against.comparison import Comparison
from loops_repl.testing.against.differences import Difference
from loops_repl.testing.against.interpreter import Command, TheirInterpreter
from loops_repl.testing.against.runner import Runner
from loops_repl.testing.against.shrinker import shrunk
from loops_repl.testing.cases.errors import UsageError
from loops_repl.testing.grading.pool import Pool, Stopped
from loops_repl.testing.grading.report import Report

_TYPE_ADVICE = "add {type} to the command, which stands for a `.cl-type` made from each program."


def compare(options: Namespace, pool: Pool, report: Report) -> None:
    interpreter = TheirInterpreter(Command(options.against, "--against", pool))
    compare_with(Runner(interpreter, options.timeout, pool), options, report)


def compare_with(runner: Runner, options: Namespace, report: Report) -> None:
    if options.lang == "cool" and options.part:
        raise UsageError("--part is for Loops programs. Leave it out with --lang cool.")
    if options.random and options.lang != "cool" and runner.interpreter.reads_cl_type:
        raise UsageError("{type} is for Cool programs. Add --lang cool.")
    if options.keep:
        keeping.prepare(options.keep)
    if options.random:
        seed = random.randrange(100_000) if options.seed is None else options.seed
        language = options.lang or "loops"
        findings = search.in_generated(options.random, language, options.part, seed, runner, report)
    else:
        findings = search.in_files(options.paths, runner, report)

    failures = findings.failures
    if failures:
        report.say(explanation.count_by_symptom(failures.values()))
    if not options.random:
        summaries = {name: failure.verdict.summary for name, failure in failures.items()}
        for name, summary in (summaries | findings.unreadable).items():
            report.show_failure(name, summary)
    if report.failed > report.passed and search.passes_as_cl_type(findings, runner):
        report.say(f"Your interpreter reads `.cl-type` files, so {_TYPE_ADVICE}")
    elif failures:
        _explain(failures, runner, options, report)
        are_all_cool = all(f.sample.source.name.endswith(".cl") for f in failures.values())
        if are_all_cool and not (report.passed or runner.interpreter.reads_cl_type):
            report.say(f"If your interpreter reads `.cl-type` files, {_TYPE_ADVICE}")
    if any(failure.symptom == "hung" for failure in failures.values()):
        report.say("If your interpreter is slow rather than stuck, raise --timeout.")
    for note in findings.notes:
        report.say(note)


def _explain(
    failures: dict[str, Comparison], runner: Runner, options: Namespace, report: Report
) -> None:
    # A user's file has most constructs, so resembling a difference says little about it.
    patience = differences.GENERATED_PATIENCE if options.random else differences.MOST_SHRINKS
    with deep_recursion():
        found, left = differences.group(
            failures,
            lambda failure: shrunk(failure, runner, report),
            patience,
            lambda: runner.pool.is_stopping,
        )
    for difference in found:
        summary = difference.example.verdict.summary
        report.say("")
        if options.random:
            report.show_failure(difference.name, summary)
        else:
            report.say(f"From {difference.name}: {summary}")
        lines = explanation.describe(difference, _is_tab_the_cause(difference, runner))
        report.say(*(f"  {line}" for line in lines))
        if options.keep:
            paths = keeping.save(difference.example.sample, options.keep)
            report.say(f"  Saved as {listing([str(path) for path in paths], 'and')}")
    report.say("")
    if left:
        report.say(f"Not shrunk: {plural(left, 'more program')}, unlike those above.")


def _is_tab_the_cause(difference: Difference, runner: Runner) -> bool:
    """Whether the example passes when its tabs are spaces."""
    sample = difference.example.sample
    with suppress(Stopped):
        if "\t" in sample.source.text and not sample.is_cl_type:
            spaced = sample.with_text(sample.source.text.replace("\t", " "))
            return not runner.compare(spaced).symptom
    return False
