"""Advice for syntax errors. Each rule knows one kind of mistake, and the first to match wins."""

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.syntax.errors import Failure
from loops_repl.languages.loops.syntax.advice import grammar, operators, statements
from loops_repl.languages.loops.syntax.advice.scene import LoopsScene

_RULES = (*statements.RULES, *operators.RULES, *grammar.RULES)


def advise(failure: Failure) -> Diagnostic | None:
    return LoopsScene(failure).first_match(_RULES)
