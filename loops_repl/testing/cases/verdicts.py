"""Words the marks of one submission: its score, its failures in brief, and each case in full."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from textwrap import indent

from loops_repl.core.text import plural, printable
from loops_repl.testing.cases.judging import MOST_KEPT, Mark
from loops_repl.testing.cases.outputs import with_spaces_shown

WITHHELD = "This case is hidden."


def total(points: Iterable[float]) -> float:
    """The sum in decimal, so that 0.1 and 0.2 make 0.3."""
    exact = sum((Decimal(str(each)) for each in points), Decimal())
    return int(exact) if exact == int(exact) else float(exact)


def number(points: float) -> str:
    return f"{points:.15g}"


def score(marks: Sequence[Mark]) -> str:
    """Such as `2/4`."""
    return f"{number(total(m.score for m in marks))}/{number(total(m.case.points for m in marks))}"


def tally(passed: int, failed: int) -> str:
    """The last line of a report."""
    return f"{passed} passed, {failed} failed"


def by_group(marks: Iterable[Mark]) -> dict[str, list[Mark]]:
    """The marks of the cases that have a `group`."""
    groups = defaultdict(list)
    for mark in marks:
        if mark.case.group:
            groups[mark.case.group].append(mark)
    return dict(groups)


def different_failures(marks: Iterable[Mark], withholds: bool) -> Iterator[tuple[str, Mark]]:
    """The first mark with each cause of failure, after a title such as `small and 2 more cases`.

    If `withholds`, a hidden case's failure is not explained.
    """
    by_cause = defaultdict(list)
    for mark in marks:
        if mark.failure:
            is_withheld = withholds and mark.case.hidden
            shown = Mark(mark.case, WITHHELD, cause=WITHHELD) if is_withheld else mark
            by_cause[shown.cause].append(shown)
    for first, *others in by_cause.values():
        yield first.case.name + f" and {plural(len(others), 'more case')}" * bool(others), first


def in_full(marks: Sequence[Mark], already_said: Collection[str] = ()) -> Iterator[str]:
    """A student's feedback on each case, as lines. Of a hidden case it gives only the mark."""
    explained: dict[str, str] = {}  # for each explanation, the first case that had it
    groups, group = by_group(marks), ""
    for position, mark in enumerate(marks, 1):
        case = mark.case
        if case.group not in ("", group):
            yield f"\n== {printable(case.group, keep='')}: {score(groups[case.group])} =="
        group = case.group
        # A name such as "12 and 18" would give away a hidden case's inputs.
        name = f"Case {position} (hidden)" if case.hidden else printable(case.name, keep="")
        yield f"\n{name}: {'failed' if mark.failure else 'passed'}, {score([mark])}"
        if case.hidden or not mark.failure or mark.explanation in already_said:
            continue
        if mark.explanation in explained and mark.output is None:
            yield f"  The same error as in `{explained[mark.explanation]}`."
        else:
            explained[mark.explanation] = name
            yield indent(printable(mark.explanation), "  ")
        yield from _details(mark)


def _details(mark: Mark) -> Iterator[str]:
    """What a student needs to repeat a failed case."""
    case = mark.case
    texts = {
        "Run before your program": case.before,
        "Standard input": case.stdin,
        "Run after your program": case.after,
    }
    if mark.output is not None:
        texts["Expected output"] = case.output or "(nothing)"
        texts["Your output"] = mark.output or "(nothing)"
    for title, text in texts.items():
        if text:
            shown = text[:MOST_KEPT].rstrip("\n") + "…" * (len(text) > MOST_KEPT)
            yield f"  {title}:\n{indent(with_spaces_shown(shown), '    ')}"
