"""Finding the later places where a source has the same syntax error, without parsing it again."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from loops_repl.core.diagnostics import Diagnostic, LanguageError
from loops_repl.core.edits import Edit, Fix, apply
from loops_repl.core.limits import MAX_REPEATS
from loops_repl.core.source import Source
from loops_repl.core.syntax.advice import Rule
from loops_repl.core.syntax.errors import Failure


class RepeatSearch:
    """Called, it gives the proposed fix of each later error that has the first one's message."""

    def __init__(self, first: Diagnostic, failure: Failure, explain: Rule) -> None:
        """`explain` gives the error for any failure."""
        self._first, self._failure, self._explain = first, failure, explain

    def __call__(self) -> tuple[Fix, ...]:
        first, failure = self._first, self._failure
        if failure.type_at(0) in ("FOREIGN", "HABIT"):
            later = _same_symbol(failure, self._explain)
        else:
            later = _later_errors(first, failure, self._explain)
        fixes = [first.proposals[0].fix]
        for again in islice(later, MAX_REPEATS):
            if again and again.message == first.message and again.proposals:
                fix = again.proposals[0].fix
                if fix.edits[0].start >= fixes[-1].edits[-1].end:
                    fixes.append(fix)
        return tuple(fixes[1:])

    def __reduce__(self) -> tuple[Any, ...]:
        """Rules cannot be pickled, so in another process the search finds nothing."""
        return partial, (tuple,)


def _same_symbol(failure: Failure, explain: Rule) -> Iterator[Diagnostic | None]:
    """The errors at the later uses of a symbol, such as `$`, that is wrong wherever it stands."""
    for position in range(failure.position + 1, len(failure.tokens)):
        token = failure.tokens[position]
        if token.type == failure.type_at(0) and token.value[:1] == failure.word[:1]:
            yield explain(failure.repeated_at(position))


def _later_errors(first: Diagnostic, failure: Failure, explain: Rule) -> Iterator[Diagnostic]:
    """The errors that the parser would meet next, if each error's first proposal were applied."""
    found: Diagnostic | None = first
    while found and found.proposals:
        next_failure = _after(failure, found.proposals[0].fix)
        if next_failure is None:
            return
        failure = next_failure
        if found := explain(failure):
            yield found


def _after(failure: Failure, fix: Fix) -> Failure | None:
    """The next failure once the fix is applied. None if there is none, or the fix is no help."""
    parser, tokens = failure.parser, failure.tokens
    start, end = fix.edits[0].start, fix.edits[-1].end
    # The fix replaces `tokens[first:last]`.
    first = min(bisect_right(tokens, start, key=lambda token: token.end), failure.position)
    first = max(first, bool(parser.input_roles))
    last = bisect_left(tokens, end, lo=first, key=lambda token: token.index)
    if first < last:
        start, end = min(start, tokens[first].index), max(end, tokens[last - 1].end)
    edits = [Edit(edit.start - start, edit.end - start, edit.text) for edit in fix.edits]
    try:
        written = parser.lexer(Source("", apply(failure.source.text[start:end], edits))).scan()
    except LanguageError:
        return None
    for token in written:
        token.index, token.end = start, end  # spans have to stay within the user's text
    later = failure.after_replacing(first, last, written)
    if later is None or later.position < first + len(written):
        return None
    is_further = len(later.tokens) - later.position < len(tokens) - failure.position
    return later if is_further else None
