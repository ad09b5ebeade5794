"""Advice for Python's `print(x)`, which ends its line. It is known by its lack of a `;`."""

import re

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.edits import Edit, Fix, rewrite
from loops_repl.core.syntax.advice import Rule
from loops_repl.core.syntax.errors import Failure

_PRINT = re.compile(r"\bprint(?= ?\([^;\n]*\) *(?:#|//|\r?(?m:$)))")
_ADVICE = "Python's `print` ends its line, as `print_endline` does."


def python_print(failure: Failure) -> Diagnostic | None:
    word = failure.statement.span
    if "SEMI" not in failure.expected or not _PRINT.match(failure.source.text, word.start):
        return None
    if not (failure.starts_line or failure.at_end):
        return None
    line = word._replace(end=failure.gap.start)
    error = failure.error("Expected `;` at the end of this line", _ADVICE, failure.gap)
    return error.proposing(rewrite(line, f"print_endline{line.text.removeprefix('print')};"))


def ending_lines(rule: Rule) -> Rule:
    """Extends a rule whose fix puts braces around a body, to correct each `print(x)` in the body.

    That cannot wait for the next error, because `print(x)` is valid Loops once a `}` follows.
    """

    def extended(failure: Failure) -> Diagnostic | None:
        error = rule(failure)
        if not (error and error.proposals):
            return error
        [proposal] = error.proposals
        title, edits = proposal.fix
        prints = _PRINT.finditer(failure.source.text, edits[0].end, edits[-1].start)
        if more := [Edit(*found.span(), "print_endline") for found in prints]:
            fix = Fix(f"{title}\n{_ADVICE}", tuple(sorted([*edits, *more])))
            return error._replace(proposals=(proposal._replace(fix=fix),))
        return error

    return extended
