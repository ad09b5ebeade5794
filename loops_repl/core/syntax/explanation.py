"""Choosing the message for a syntax error.

The most specific explanation wins: a strange character, then a misplaced `%` command, then the
language's own advice, and last what the grammar alone can say.
"""

import re
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from loops_repl.core.diagnostics import Diagnostic, IncompleteInput, LanguageError
from loops_repl.core.source import Span
from loops_repl.core.syntax.advice import Rule
from loops_repl.core.syntax.characters import explain_character, retyping
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.general import general_advice
from loops_repl.core.syntax.repeats import RepeatSearch


def syntax_error(failure: Failure) -> LanguageError:
    """The exception for a failure: IncompleteInput if the text ended early, else LanguageError."""
    rules = import_module(failure.parser.advice).RULES if failure.parser.advice else ()
    diagnostic = first_match(
        [strange_character, _misplaced_command, *rules, general_advice], failure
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


def strange_character(failure: Failure) -> Diagnostic | None:
    """The rule for a character that is not ordinary ASCII."""
    if failure.type_at(0) == "FOREIGN" and (explanation := explain_character(failure.word[0])):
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
