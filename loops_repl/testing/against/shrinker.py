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

    def candidates(edit: Edit, start: int) -> Iterator[tuple[int, Source]]:
        for place, text in islice(enumerate(edit(source)), start, None):
            if pool.is_stopping or time.monotonic() > deadline:
                return
            if text not in tried:
                tried.add(text)
                if is_fit(candidate := Source(source.name, text, "file")):
                    yield place, candidate

    def first_to_differ(edit: Edit, start: int) -> tuple[int, Source] | None:
        untried = candidates(edit, start)
        while batch := list(islice(untried, pool.size)):
            if kept := [item for item, does in pool.map(lambda it: differs(it[1]), batch) if does]:
                # With fewer cores these would not have been tried, and a seed must repeat there.
                tried.difference_update(later.text for place, later in batch if place > kept[0][0])
                return kept[0]
        return None

    before = None
    while source is not before:
        before = source
        for edit in edits:
            place = 0  # the edits before this one have just failed, and can wait for the next round
            while found := first_to_differ(edit, place):
                place, source = found
                yield source
