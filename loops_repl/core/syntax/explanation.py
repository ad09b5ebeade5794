"""Choosing the message for a syntax error.

The most specific explanation wins: a strange character, then a misplaced `%` command, then the
language's own advice, and last what the grammar alone can say.
"""

import re
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module

from loops_repl.core.diagnostics import (
    Diagnostic,
    IncompleteInput,
    LanguageError,
    Proposal,
    sentences,
)
from loops_repl.core.edits import Edit, Fix, apply, moved, new_ranges
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.advice import Rule
from loops_repl.core.syntax.characters import explain_character, plain_form, retyping
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.general import general_advice
from loops_repl.core.syntax.repeats import RepeatSearch


def syntax_error(failure: Failure, parse: Callable[[Source], object]) -> LanguageError:
    """The exception for a failure: IncompleteInput if the text ended early, else LanguageError."""
    rules = import_module(failure.parser.advice).RULES if failure.parser.advice else ()
    diagnostic = (
        _strange_character(failure, parse)
        or _misplaced_command(failure)
        or first_match([*rules, general_advice], failure)
    )
    assert diagnostic
    if not failure.at_end:
        return LanguageError(diagnostic)
    awaits_body = (
        failure.previous is not None and failure.previous.type in failure.parser.indents_after
    )
    return IncompleteInput(diagnostic, len(failure.unclosed) + awaits_body)


def first_match(rules: Sequence[Rule], failure: Failure) -> Diagnostic | None:
    """The diagnostic from the first rule that recognises the failure."""
    found = next(filter(None, (rule(failure) for rule in rules)), None)
    if not (found and found.proposals):
        return found
    first, *others = found.proposals
    search = RepeatSearch(found, failure, partial(first_match, rules))
    return found._replace(proposals=(first._replace(find_repeats=search), *others))


def _strange_character(failure: Failure, parse: Callable[[Source], object]) -> Diagnostic | None:
    if failure.type_at(0) != "FOREIGN" or not explain_character(failure.word[0]):
        return None
    found = first_match([strange_character], failure)
    assert found
    plain = plain_form(failure.word[0])
    if not plain:
        return found
    # The language may lack the ASCII form too, as Loops lacks the `>=` of `≥`. So parse again with
    # ASCII forms. If that fails at the same place, advise on that error.
    source, start = failure.source, failure.span.start
    foreign = (t for t in failure.tokens[failure.position :] if t.type == "FOREIGN")
    retyped = [
        Edit(token.index, token.end, f" {form} " if form.isalpha() and len(form) > 1 else form)
        for token in foreign
        if (form := plain_form(token.value[0]))
    ]
    try:
        parse(Source(source.name, apply(source.text, retyped), source.role, source.start))
        return found
    except LanguageError as next_failure:
        next_error = next_failure.diagnostic
    if not start <= next_error.span.start <= start + (plain.isalpha() or len(plain) - 1):
        return found
    lead = f"{next_error.message}.\n"
    undo = [
        Edit(*place, source.text[edit.start : edit.end])
        for place, edit in zip(new_ranges(retyped), retyped, strict=True)
    ]
    proposals = tuple(
        Proposal(
            _in_original(each.fix, undo),
            sentences(lead, each.reason),
            find_repeats=partial(_repeats_in_original, each, undo),
        )
        for each in next_error.proposals
    )
    return found._replace(advice=sentences(lead, next_error.advice), proposals=proposals)


def _in_original(fix: Fix, undo: list[Edit]) -> Fix:
    """Turns a fix for the text with ASCII forms into one for the text that `undo` gives back."""
    edits = []
    for start, end, text in fix.edits:
        first = moved(start, undo)
        edits.append(Edit(first, moved(end - 1, undo) + 1 if end > start else first, text))
    return Fix(fix.title, tuple(edits))


def _repeats_in_original(proposal: Proposal, undo: list[Edit]) -> tuple[Fix, ...]:
    return tuple(_in_original(fix, undo) for fix in proposal.find_repeats())


def strange_character(failure: Failure) -> Diagnostic | None:
    """The rule for a character that is not ordinary ASCII."""
    if explanation := explain_character(failure.word[0]):
        message, advice = explanation
        return failure.error(message, "").proposing(retyping(failure.span), otherwise=advice)
    return None


def _misplaced_command(failure: Failure) -> Diagnostic | None:
    command = re.compile(r"%%?[a-z]{2,}").match(failure.source.text, failure.span.start)
    if not command or "PLUS" in failure.expected:  # after an operand, `%` may mean remainder
        return None
    advice = "It has to begin a line, outside any braces."
    if failure.source.role != "input":
        advice = "Commands work at the prompt and in notebooks, but not in scripts."
    elif failure.starts_line and not failure.unclosed:
        advice = "Finish the code above it, or give it an input of its own."
    span = Span(failure.source, *command.span())
    return failure.error(f"The command `{command[0]}` cannot stand here", advice, span)
