"""Words for an undeclared name, the same whether the checker foresees it or a run meets it."""

from collections.abc import Iterable, Iterator

from loops_repl.core.diagnostics import Diagnostic, Kind, Note, did_you_mean
from loops_repl.languages.miniool.check.resolver import Procedure, Resolution
from loops_repl.languages.miniool.syntax.tree import Name
from loops_repl.languages.miniool.vocabulary import VOCABULARY

_FOREIGN_NAMES = {
    **dict.fromkeys(("print", "println", "printf", "print_endline"), "To print, write `debug(x)`."),
    **dict.fromkeys(("None", "nil", "undefined"), "MiniOOL calls it `null`."),
    **dict.fromkeys(("this", "self"), "A procedure reaches its object by the variable's own name."),
    **dict.fromkeys(("break", "continue"), "Only its condition can end a loop."),
    "return": "To give a result, assign the procedure's second parameter.",
    "pass": "To do nothing, write `skip`.",
}


def undeclared(
    kind: Kind, use: Name, resolution: Resolution, top: Iterable[str] | None
) -> Diagnostic:
    """Without the names of the `top` level, no near name is looked for."""
    name, span = use
    message = f"Undeclared variable `{name}`"
    found = resolution.undeclared.get(id(use))
    scopes = list(_outward(found.procedure if found else None))
    places = [scope.variables[name].span for scope in scopes if name in scope.variables]
    if later := next(iter(places), resolution.top_level.get(name)):
        if later.start < span.start:
            advice = f"The right side is worked out before `{name}` exists. Give it a value first."
            return Diagnostic(kind, message, span, advice)
        advice = f"A variable exists only from its declaration on. Put `var {name}` earlier."
        return Diagnostic(kind, message, span, advice, (Note("It is declared later", later),))
    advice = _FOREIGN_NAMES.get(name, "")
    if not advice and top is not None:
        known = [*top, *(local for scope in scopes for local in scope.variables)]
        advice = did_you_mean(name, [*known, *VOCABULARY.constants, "debug", "malloc", "skip"])
    return Diagnostic(kind, message, span, advice or f"Declare it first, as in `var {name} = 0`.")


def _outward(procedure: Procedure | None) -> Iterator[Procedure]:
    while procedure:
        yield procedure
        procedure = procedure.outer
