"""Advice for Python's `print(x)`, which ends its line. It is known by its lack of a `;`."""

import re
from itertools import takewhile

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.edits import Edit, Fix, rewrite
from loops_repl.core.syntax.advice import Rule
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.operands import EXPRESSION, rewritten, right

# A whole `print(…)` that has the end of its line, a comment or a word such as `end` after it.
_PRINT = re.compile(r"\bprint(?= ?\([^;\n]*\) *(?:#|//|(?!and|if|while)\w|\r?(?m:$)))")
_ADVICE = "Python's `print` ends its line, as `print_endline` does."


def _renamings(text: str, start: int, end: int) -> list[Edit]:
    """Edits for the Python prints that begin in a range.

    There are none if the text has a `print(…);` too, since its author has only forgotten a `;`.
    """
    if re.search(r"\bprint\([^;\n]*\);", text):
        return []
    found = takewhile(lambda each: each.start() < end, _PRINT.finditer(text, start))
    return [Edit(*each.span(), "print_endline") for each in found]


def python_print(failure: Failure) -> Diagnostic | None:
    line = failure.statement.span._replace(end=failure.gap.start)
    if "SEMI" not in failure.expected or failure.statement.words[:2] != ["print", "("]:
        return None
    if not line.text.endswith(")") or not _renamings(
        failure.source.text, line.start, line.start + 1
    ):
        return None
    error = failure.error("Expected `;` at the end of this statement", _ADVICE, failure.gap)
    return error.proposing(rewrite(line, f"print_endline{line.text.removeprefix('print')};"))


def ocaml_print(failure: Failure) -> Fix | None:
    """Rewrites `print_int (x)` with a `;`, without which it would be taken for Python's."""
    value = right(failure, EXPRESSION, skip=0)
    return rewritten(failure, f"print {value};", value, first=-1)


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
        if more := _renamings(failure.source.text, edits[0].end, edits[-1].start):
            fix = Fix(f"{title}\n{_ADVICE}", tuple(sorted([*edits, *more])))
            return error._replace(proposals=(proposal._replace(fix=fix),))
        return error

    return extended
