"""Checking the fixes that advice proposes, before they are offered.

A rule only proposes a fix. Here the fix is applied to a copy of the source, which is parsed and
checked again: a *trial*. The fix is offered if the error is gone, and the text that the fix wrote
has no error of its own. No code is run. Other mistakes count against a fix in two cases only:

- A fix that adds or deletes a delimiter must not leave indentation that misleads.
- A guess at a missing token must leave no error on its line.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from loops_repl.core.diagnostics import Diagnostic, LanguageError, Proposal, sentences
from loops_repl.core.edits import Edit, Fix, apply, compose, moved, new_ranges
from loops_repl.core.language import Language, Machine
from loops_repl.core.limits import MAX_REPEATS
from loops_repl.core.memory import collector_paused
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.source import Source, Span
from loops_repl.core.text import plural
from loops_repl.core.vocabulary import BLOCK_WORDS

# The trials for one source may parse this many characters in all. A trial counts as at least
# _LEAST_COST, and a source of up to _LONGEST_SOURCE characters gets one trial in any case.
_BUDGET = 50_000
_LEAST_COST = 800
_LONGEST_SOURCE = 1_000_000
# How many other syntax errors are corrected in the copy, so that the checker can judge a fix.
_MOST_OTHER_ERRORS = 3
_DELIMITER = rf"[{{}};]|:$|\b(?:then|else|do|{'|'.join(BLOCK_WORDS)})\b"

Range = tuple[int, int]


class Examination(NamedTuple):
    tree: Any  # None if the source does not parse
    diagnostics: list[Diagnostic]  # the syntax error, or else the checker's findings


def examine(
    language: Language,
    source: Source,
    machine: Machine[Any] | None = None,
    offer_fixes: bool = True,
) -> Examination:
    """Parses and checks a source, as if it were to run on `machine` or else on a new machine."""
    machine = machine or language.machine()
    tree = None
    with deep_recursion(), collector_paused():
        try:
            tree = language.parse(source)
            found = machine.check(tree)
        except LanguageError as failure:
            found = list(failure.findings)
    return Examination(tree, with_fixes(found, language, machine) if offer_fixes else found)


def with_fixes(
    diagnostics: Sequence[Diagnostic], language: Language, machine: Machine[Any] | None = None
) -> list[Diagnostic]:
    """The diagnostics, each with those of its proposals that pass a trial as its fixes.

    Errors are tried before warnings. Once the budget is spent, the rest keep their proposals.
    """
    trials = _Trials(language, machine or language.machine())
    checked = _with_repeats(diagnostics)
    for index in sorted(range(len(checked)), key=lambda index: checked[index].kind == "Warning"):
        checked[index] = trials.offer(checked[index])
    return checked


def _with_repeats(diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
    """Where findings repeat one mistake, such as `True` for `true`, each fix covers them all.

    A parser gives only its first error, so `syntax/repeats.py` searches for that error's repeats.
    """
    groups: dict[tuple[Source, str, str], list[Fix]] = {}
    joined = []
    for found in diagnostics:
        if found.proposals and found.kind != "SyntaxError":
            first, *others = found.proposals
            group = groups.setdefault((found.span.source, found.message, first.fix.title), [])
            if not group or group[-1].edits[-1].end < first.fix.edits[0].start:
                group.append(first.fix)
                first = first._replace(find_repeats=partial(_others, group, first))
                found = found._replace(proposals=(first, *others))
        joined.append(found)
    return joined


def _others(group: list[Fix], proposal: Proposal) -> tuple[Fix, ...]:
    """The other fixes in the group, unless an earlier call of `with_fixes` gave it a group."""
    return proposal.find_repeats() or tuple(fix for fix in group if fix is not proposal.fix)


class _Trials:
    def __init__(self, language: Language, machine: Machine[Any]) -> None:
        self._language = language
        self._machine = machine
        self._spent = 0
        self._outcomes: dict[tuple[Source, Sequence[Edit]], Examination] = {}
        # For each fix that was tried with its repeats, the joint fix, or None if that failed.
        self._joint: dict[tuple[Source, Fix], Fix | None] = {}
        self._objections: dict[Fix, str] = {}  # the advice to give in place of a refused fix

    def offer(self, error: Diagnostic) -> Diagnostic:
        if not (error.proposals and self._can_afford(error.span.source)):
            return error
        fixes, reason, untried = list(error.fixes), "", list(error.proposals)
        while untried and self._can_afford(error.span.source):
            proposal = untried.pop(0)
            if fix := self._checked(error, proposal):
                fixes.append(fix)
                reason = proposal.reason
        advice = sentences(reason, *(fix.title for fix in fixes))
        if len(fixes) == len(error.fixes):
            advice = self._objections.get(error.proposals[0].fix, error.advice)
        return error._replace(advice=advice, fixes=tuple(fixes), proposals=tuple(untried))

    def _checked(self, error: Diagnostic, proposal: Proposal) -> Fix | None:
        """The proposal's fix if it passes, for every place with the same mistake if possible."""
        source = error.span.source
        if (source, proposal.fix) not in self._joint:
            proposal = proposal.with_repeats()
            joint = self._try(error, proposal) if proposal.repeats else None
            self._joint |= {(source, fix): joint for fix in (proposal.fix, *proposal.repeats)}
        return self._joint[source, proposal.fix] or self._try(error, proposal._replace(repeats=()))

    def _try(self, error: Diagnostic, proposal: Proposal) -> Fix | None:
        """The proposal's fix, with its repeats, if it passes.

        The checker can judge only a copy that parses. So a few later syntax errors are corrected
        in the copy too, each by its own first proposal. Those edits are no part of the fix.
        """
        source, edits = error.span.source, proposal.all_edits
        outcome = self._trial(source, edits)
        new_text, others = list(new_ranges(edits)), 0
        if not _is_gone(error, edits, outcome):
            return None
        if proposal.is_guess and _has_error_beside(new_text, outcome):
            return None
        while outcome.tree is None and others < _MOST_OTHER_ERRORS:
            later = outcome.diagnostics[0]
            is_spent = len(proposal.repeats) >= MAX_REPEATS or not self._can_afford(source)
            if later.proposals and is_spent:
                break
            more = later.proposals[0].with_repeats().all_edits if later.proposals else ()
            if not (more and _is_gone(later, more, self._trial(later.span.source, more))):
                if _directly_follows(later.span, new_text):
                    return None  # the fix stops short, as `a = 1;` would in `int a = 1, b;`
                break
            outcome, others = self._trial(later.span.source, more), others + 1
            new_text = [(moved(start, more), moved(end, more)) for start, end in new_text]
        if _has_own_error(source, edits, new_text, outcome):
            return None
        if proposal.is_guess and (outcome.tree is None or _has_error_beside(new_text, outcome)):
            return None
        if error.cause != "slip" and (slip := _misgrouping(source, edits, outcome)):
            first = f"First look at line {slip.line}. {slip.message}.\n"
            self._objections[proposal.fix] = sentences(first, slip.advice)
            return None
        repeats = len(proposal.repeats)
        if not others:
            edits, repeats = self._with_same_name(source, proposal, outcome)
        elsewhere = f"Do likewise in {plural(repeats, 'more place')}." if repeats else ""
        return Fix(sentences(proposal.fix.title, elsewhere), edits)

    def _with_same_name(
        self, source: Source, proposal: Proposal, outcome: Examination
    ) -> tuple[tuple[Edit, ...], int]:
        """The edits and the number of repeats, once a respelling covers the name's other uses.

        A run stops at the first unknown name, so the other uses are the checker's findings in
        the copy. A checker makes only MAX_SUGGESTIONS proposals, so this may take several rounds.
        """
        edits, repeats = proposal.all_edits, len(proposal.repeats)
        correction = _correction(proposal.fix, source)
        while self._can_afford(source):
            again = [
                found
                for found in outcome.diagnostics
                if found.cause == "unknown name"
                and found.proposals
                and _correction(found.proposals[0].fix, found.span.source) == correction
            ]
            more = tuple(sorted({edit for found in again for edit in found.proposals[0].all_edits}))
            if not more or any(edit.start == edit.end for edit in more):
                break
            copy = again[0].span.source
            outcome = self._trial(copy, more)
            if not all(_is_gone(found, more, outcome) for found in again) or _has_own_error(
                copy, more, list(new_ranges(more)), outcome
            ):
                break
            edits, repeats = compose(source.text, edits, more), repeats + len(more)
        return edits, repeats

    def _can_afford(self, source: Source) -> bool:
        if not self._spent:
            return len(source.text) <= _LONGEST_SOURCE
        return self._spent + len(source.text) <= _BUDGET

    def _trial(self, source: Source, edits: Sequence[Edit]) -> Examination:
        if (source, edits) not in self._outcomes:
            self._spent += max(len(source.text), _LEAST_COST)
            copy = Source(source.name, apply(source.text, edits), source.role, source.start)
            outcome = examine(self._language, copy, self._machine, offer_fixes=False)
            self._outcomes[source, edits] = outcome
        return self._outcomes[source, edits]


def _correction(fix: Fix, source: Source) -> list[tuple[str, str]]:
    """What the fix does, wherever it does it: the old and the new text of each edit."""
    return [(source.text[edit.start : edit.end], edit.text) for edit in fix.edits]


def _directly_follows(error: Span, new_text: list[Range]) -> bool:
    """Whether the error is at the first token after some new text, and on the same line."""
    before = error.source.text[: error.start].rstrip(" ")
    return bool(error.text) and any(len(before) <= end <= error.start for _, end in new_text)


def _has_error_beside(new_text: list[Range], outcome: Examination) -> bool:
    """Whether the copy has an error on a line that has new text."""
    return any(
        found.line == found.span.source.locate(start)[0]
        for found in outcome.diagnostics
        if found.kind != "Warning"
        for start, _ in new_text
    )


def _misgrouping(source: Source, edits: Sequence[Edit], outcome: Examination) -> Diagnostic | None:
    """If the edits change the delimiters, the copy's first slip that braces would correct.

    While a word such as `end` is still an error, the body that it ends has no braces yet. The
    indentation is then judged with the fix for the last such word.
    """
    if any(
        found.span.text in BLOCK_WORDS for found in outcome.diagnostics if found.cause != "slip"
    ):
        return None
    old = [re.findall(_DELIMITER, source.text[edit.start : edit.end]) for edit in edits]
    if old != [re.findall(_DELIMITER, edit.text) for edit in edits]:
        for found in outcome.diagnostics:
            if found.cause == "slip" and "`{ }`" in found.advice:
                return found
    return None


def _is_gone(error: Diagnostic, edits: Sequence[Edit], outcome: Examination) -> bool:
    """Whether the edits removed the error, and the parser accepted all the text that they wrote."""
    start = moved(error.span.start, edits)
    if outcome.tree is not None:
        end = max(moved(error.span.end, edits), start + 1)
        return not any(
            found.message == error.message and found.span.start < end and start <= found.span.end
            for found in outcome.diagnostics
        )
    if error.kind != "SyntaxError":
        return False
    later, written = outcome.diagnostics[0], list(new_ranges(edits))
    stop = later.span.start
    if any(first <= stop < last for first, last in written):
        return False
    # The parser also has to accept the token after each deletion, and the token that it rejected
    # before, unless that token was rewritten.
    places = [first for first, last in written if first == last]
    if error.span.text or later.message == error.message:
        places += [] if any(first <= start < last for first, last in written) else [start]
    text = later.span.source.text
    return not any(place <= stop and not text[place:stop].strip() for place in places)


def _has_own_error(
    source: Source, edits: Sequence[Edit], new_text: list[Range], outcome: Examination
) -> bool:
    """Whether the checker finds fault with the text that the edits wrote.

    An unknown name is a separate mistake if the edits only copied it, as with `y` in `x < y`, or
    if the user's own text has it too. A slip is a separate mistake as well.
    """
    if outcome.tree is None:
        return False

    ranges = [(start, end) for start, end in new_text if start < end]

    def range_at(offset: int) -> Range | None:
        index = bisect_right(ranges, offset, key=lambda pair: pair[0]) - 1
        return ranges[index] if index >= 0 and offset < ranges[index][1] else None

    def is_new(found: Diagnostic) -> bool:
        """Whether an error begins or ends in the new text, or a warning lies wholly in it."""
        first, last = range_at(found.span.start), range_at(found.span.end - 1)
        return bool(first and first == last if found.kind == "Warning" else first or last)

    excused = {word for e in edits for word in re.findall(r"\w+", source.text[e.start : e.end])}
    unknown = [found for found in outcome.diagnostics if found.cause == "unknown name"]
    excused |= {found.span.text for found in unknown if not is_new(found)}
    return any(
        is_new(found) and not (found.cause == "unknown name" and found.span.text in excused)
        for found in outcome.diagnostics
        if found.cause != "slip"
    )
