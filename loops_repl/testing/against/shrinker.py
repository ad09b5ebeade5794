"""Makes a program smaller, one edit at a time, while it still shows the same fault.

We cannot see the fault itself, so an edit is kept only if it leaves little room for another one:
the symptom is the same, the program has no new trait, and our own run fails in no new way.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice

from loops_repl.core.text import plural
from loops_repl.testing.against import cool_edits, edits, loops_edits
from loops_repl.testing.against.comparison import Comparison, are_alike, error_message
from loops_repl.testing.against.edits import Edit
from loops_repl.testing.against.runner import Runner
from loops_repl.testing.against.samples import Sample
from loops_repl.testing.against.traits import Standing, shown_in, traits_of
from loops_repl.testing.cases.expectations import ExpectedRun
from loops_repl.testing.grading.pool import Pool, Stopped
from loops_repl.testing.grading.report import Report

MOST_SECONDS = 60
_LARGEST_SHRUNK = 100_000  # characters


def shrunk(failure: Comparison, runner: Runner, report: Report) -> Comparison:
    """The comparison for the smallest program found that fails as this one does."""
    sample = failure.sample
    if sample.is_cl_type or len(sample.source.text) > _LARGEST_SHRUNK:
        return failure
    if isinstance(failure.ours, ExpectedRun):  # nothing says what a smaller program should do
        return failure
    short_limit = runner.short_limit(0 if failure.theirs.hangs else failure.theirs.seconds)
    traits = traits_of(sample)
    is_portable = traits.standing == Standing.PORTABLE

    @cache
    def outcome(candidate: Sample) -> Comparison:
        return runner.compare(candidate, short_limit, is_portable)

    steps: list[Sample] = []
    deadline = time.monotonic() + MOST_SECONDS
    report.progress(f"Shrinking: {plural(len(sample.source.text), 'character')} left")
    for step in _smaller_versions(
        sample,
        _edits_for(sample, traits.standing),
        lambda candidate: traits.allow(traits_of(candidate)),
        lambda candidate: _shows_the_same(outcome(candidate), failure),
        runner.pool,
        deadline,
    ):
        steps.append(step)
        report.progress(f"Shrinking: {plural(len(step.source.text), 'character')} left")
    if time.monotonic() > deadline:
        name = sample.source.name
        report.say(f"Shrinking {name} ran out of time, so a smaller example may exist.")
    # A hang under the short limit may be mere slowness, so confirm it with the full limit.
    for step in reversed(steps):
        if not outcome(step).theirs.hangs:
            return outcome(step)
        with suppress(Stopped):
            if (rechecked := runner.compare(step, None, is_portable)).theirs.hangs:
                return rechecked
    return failure


def _edits_for(sample: Sample, standing: Standing) -> Sequence[Edit]:
    if sample.language == "loops" and standing == Standing.PORTABLE:
        return loops_edits.EDITS
    if sample.language == "cool" and standing >= Standing.TYPE_CHECKS:
        return cool_edits.edits_with(sample.stdin)
    return edits.EDITS


def _shows_the_same(found: Comparison, original: Comparison) -> bool:
    if not found.is_like(original):
        return False
    if not shown_in(found.ours.output) <= shown_in(original.ours.output):
        return False
    new, old = error_message(found.ours), error_message(original.ours)
    return not new or bool(old and are_alike(new, old, found.sample, original.sample))


def _smaller_versions(
    sample: Sample,
    ways: Sequence[Edit],
    is_valid: Callable[[Sample], bool],
    differs: Callable[[Sample], bool],
    pool: Pool,
    deadline: float,
) -> Iterator[Sample]:
    """Yields smaller and smaller versions of the program.

    A candidate is kept if it passes `is_valid`, which is quick and is tried first, and then
    `differs`, which is slow and runs on all cores.
    """
    tried = {sample.source.text}

    def candidates(edit: Edit, start: int) -> Iterator[tuple[int, Sample]]:
        for index, text in islice(enumerate(edit(sample.source)), start, None):
            if pool.is_stopping or time.monotonic() > deadline:
                return
            if text not in tried:
                tried.add(text)
                if is_valid(candidate := sample.with_text(text)):
                    yield index, candidate

    def first_to_differ(edit: Edit, start: int) -> tuple[int, Sample] | None:
        untried = candidates(edit, start)
        while batch := list(islice(untried, pool.size)):
            outcomes = pool.map(lambda item: differs(item[1]), batch)
            if kept := [item for item, is_different in outcomes if is_different]:
                # Forget the candidates after the one that is kept. With fewer cores they would not
                # have been tried, and a seed must give the same result on any machine.
                later = [other for index, other in batch if index > kept[0][0]]
                tried.difference_update(other.source.text for other in later)
                return kept[0]
        return None

    before = None
    while sample is not before:
        before = sample
        for edit in ways:
            # After a success, resume at the same index: the earlier candidates have just failed,
            # and the next pass tries them again.
            index = 0
            while found := first_to_differ(edit, index):
                index, sample = found
                yield sample
