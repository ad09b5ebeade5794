"""What `--check` reports: each reading of a name that nothing has declared by that point."""

from collections.abc import Collection

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.languages.miniool.check.resolver import Resolution
from loops_repl.languages.miniool.run import errors
from loops_repl.languages.miniool.syntax.tree import Program

_SUGGESTED = 20  # findings that get a search for a near name, which is slow


def findings(program: Program, top: Collection[str]) -> list[Diagnostic]:
    resolution = Resolution(program, top)
    known = [*top, *resolution.top_level]
    return [
        errors.undeclared("TypeError", use, resolution, known if count < _SUGGESTED else None)
        for count, (use, _) in enumerate(resolution.undeclared.values())
    ]
