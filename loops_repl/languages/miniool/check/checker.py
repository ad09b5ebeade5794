"""What `--check` reports: each reading of a name that nothing has declared by that point."""

from collections.abc import Collection

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.limits import MAX_SUGGESTIONS
from loops_repl.languages.miniool.check import errors
from loops_repl.languages.miniool.check.resolver import Resolution
from loops_repl.languages.miniool.syntax.tree import Program


def findings(program: Program, top: Collection[str]) -> list[Diagnostic]:
    resolution = Resolution(program, top)
    known = [*top, *resolution.top_level]
    return [
        errors.undeclared("TypeError", use, resolution, known if count < MAX_SUGGESTIONS else None)
        for count, (use, _) in enumerate(resolution.undeclared.values())
    ]
