"""Words for a misused name, the same whether the checker foresees it or a run meets it."""

from collections.abc import Iterable, Iterator

from loops_repl.core.diagnostics import Diagnostic, Kind, Note, did_you_mean
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.miniool.check.resolver import Procedure, Resolution
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Name
from loops_repl.languages.miniool.vocabulary import VOCABULARY

_FOREIGN_NAMES = {
    **dict.fromkeys(
        ("print", "println", "printf", "print_endline", "print_int", "System", "console"),
        "To print, write `debug(…)`.",
    ),
    **dict.fromkeys(("None", "nil", "undefined", "NULL"), "MiniOOL calls it `null`."),
    **dict.fromkeys(("True", "False"), "Write `1` for true, and `0` for false."),
    **dict.fromkeys(("this", "self"), "A procedure reaches its object by the variable's own name."),
    **dict.fromkeys(("break", "continue"), "Only its condition can end a loop."),
    "return": "To give a result, assign the procedure's second parameter.",
    "pass": "To do nothing, write `skip`.",
    "free": "Leave it out: an object goes when nothing leads to it.",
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
            advice = f"The right side is worked out before `{name}` exists. "
            advice += "" if top is None else _how_to_declare(use, resolution)
            return Diagnostic(kind, message, span, advice.rstrip())
        advice = "A variable exists only from its declaration on. Move that before this."
        if scopes and later.start >= scopes[0].node.span.end:
            advice = f"A procedure sees only what is declared before it. Put `var {name}` there."
        return Diagnostic(kind, message, span, advice, (Note("It is declared later", later),))
    if name in _FOREIGN_NAMES:
        return Diagnostic(kind, message, span, _FOREIGN_NAMES[name])
    if top is None:
        return Diagnostic(kind, message, span, "Declare it first.")
    known = [*top, *(local for scope in scopes for local in scope.variables)]
    near = did_you_mean(name, [*known, *VOCABULARY.constants, "debug", "malloc", "skip"])
    return Diagnostic(kind, message, span, f"{near} {_how_to_declare(use, resolution)}".lstrip())


def result_is_no_argument(procedure: tree.Proc) -> str:
    first, second = procedure.parameter, procedure.result
    outer, inner = [name for name in ("r", "s", "t", "u") if name not in (first, second)][:2]
    return (
        f"`{second}` is not an argument: it holds the result, and is null until it is assigned.\n"
        f"For two arguments, write `proc({first}, {outer}): {outer} = proc({second}, {inner}): …`"
        " and call it as in `f(1)(2)`."
    )


def first_value(user: object) -> int:
    """An integer that will do for a variable in an operation."""
    return int(isinstance(user, tree.Arithmetic) and user.operator in "*/%")


def _how_to_declare(use: Name, resolution: Resolution) -> str:
    """A declaration that suits what is done with the name."""
    name, declaration, ended = use.name, f"var {use.name} = 0", ""
    for node in walk(resolution.program):
        match node:
            case tree.Proc(span=span) if span.end <= use.span.start and name in (
                node.parameter,
                node.result,
            ):
                ended = (
                    f"\nThe procedure on line {span.line} has one, but its body is one command. "
                    "For several, use `{ }`."
                )
            case tree.Malloc(variable) if variable is use:
                return f"Declare it first, with `var {name}`."
            case tree.AssignField(owner) if owner is use:
                return f"Make the object first, with `var {name}; malloc({name})`."
            case tree.Field(owner, field) if owner is use:
                declaration = f"var {name}; malloc({name}); {name}.{field} = 0"
                break
            case tree.Call(procedure) if procedure is use:
                declaration = f"var {name} = proc(x, r): r = x"
                break
            case tree.Arithmetic(_, left, right) if left is use or right is use:
                declaration = f"var {name} = {first_value(node)}"
            case tree.AssignField(owner, field) if field == name:
                return (
                    f"A field is reached only through its object, as in `{owner.span.text}.{name}`."
                )
    return f"Declare it first, as in `{declaration}`.{ended}"


def _outward(procedure: Procedure | None) -> Iterator[Procedure]:
    while procedure:
        yield procedure
        procedure = procedure.outer
