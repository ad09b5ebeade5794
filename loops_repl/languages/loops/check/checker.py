"""The type checker. Each check that the plan would make at run time is one finding.

So a program with no findings is compiled with no checks, and cannot fail one.
"""

from collections.abc import Iterable

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.languages.loops.check import errors
from loops_repl.languages.loops.check.lowering import Lowered
from loops_repl.languages.loops.values import BOUND, UNBOUND

_SUGGESTED = 20  # findings that get a search for a near name, which is slow


def findings(lowered: Lowered, variables: Iterable[str]) -> list[Diagnostic]:
    known = [*variables, *lowered.assignments]
    found: list[Diagnostic] = []
    for check in lowered.checks:
        names = known if len(found) < _SUGGESTED else []
        if check.found == UNBOUND:
            found.append(errors.unbound("TypeError", check, lowered, names))
        elif check.found & UNBOUND and not check.found & BOUND & ~check.needed:
            found.append(errors.unbound("Warning", check, lowered, names))
        else:
            found.append(errors.wrong_type(check))
    return sorted(found, key=lambda finding: finding.span.start)
