"""The type checker. It reports one finding for each run-time check in the plan.

A program with no findings cannot have a type error or an unbound variable. The checker also warns
of indentation that suggests a block where there is none.
"""

from collections.abc import Iterable

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.limits import MAX_SUGGESTIONS
from loops_repl.core.syntax.indentation import misleading
from loops_repl.languages.loops.check import errors
from loops_repl.languages.loops.check.lowering import Lowered
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import BOUND, UNBOUND


def findings(lowered: Lowered, variables: Iterable[str], program: tree.Program) -> list[Diagnostic]:
    known = [*variables, *lowered.scopes.first_assignments]
    found: list[Diagnostic] = []
    for check in lowered.checks:
        names = known if len(found) < MAX_SUGGESTIONS else []
        if check.found == UNBOUND:
            found.append(errors.unbound("TypeError", check, lowered.scopes, names))
        elif check.found & UNBOUND and not check.found & BOUND & ~check.needed:
            found.append(errors.unbound("Warning", check, lowered.scopes, names))
        else:
            found.append(errors.wrong_type(check))
    found += misleading(program, tree.Block, {tree.While: "while", tree.If: "if"})
    return sorted(found, key=lambda finding: finding.span.start)
