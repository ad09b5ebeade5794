"""Making a program smaller, one edit at a time, for as long as it keeps a difference."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from loops_repl.core.source import Source
from loops_repl.testing.against.edits import Edit
from loops_repl.testing.pool import Pool

MOST_SECONDS = 60


def shrink(
    source: Source,
    edits: Sequence[Edit],
    is_fit: Callable[[Source], bool],
    differs: Callable[[Source], bool],
    pool: Pool,
) -> Iterator[Source]:
    """Ever simpler programs. `is_fit` is the quick test, and `differs` is run on all the cores."""
    deadline = time.monotonic() + MOST_SECONDS
    tried = {source.text}

    def is_over() -> bool:
        return pool.is_stopping or time.monotonic() > deadline

    def candidates(edit: Edit) -> Iterator[Source]:
        for text in edit(source):
            if is_over():
                return
            if text not in tried:
                tried.add(text)
                if is_fit(candidate := Source(source.name, text, "file")):
                    yield candidate

    def first_to_differ(edit: Edit) -> Source | None:
        untried = candidates(edit)
        while batch := list(islice(untried, pool.size)):
            kept = [candidate for candidate, does in pool.map(differs, batch) if does]
            if kept:
                # With fewer cores these would not have been tried, and a seed must repeat there.
                tried.difference_update(later.text for later in batch[batch.index(kept[0]) + 1 :])
                return kept[0]
        return None

    before = None
    while source is not before:
        before = source
        for edit in edits:
            while smaller := first_to_differ(edit):
                source = smaller
                yield source
