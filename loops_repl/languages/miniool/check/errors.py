"""Error messages about names and parameters. The checker and the run-time errors share them."""

from collections.abc import Iterable, Iterator

from loops_repl.core.diagnostics import Diagnostic, Kind, Note
from loops_repl.core.edits import Fix, first_code, insert, insert_before, rewrite
from loops_repl.core.syntax.tree import walk
from loops_repl.core.text import shorten
from loops_repl.core.vocabulary import BLOCK_WORDS
from loops_repl.languages.miniool.check.resolver import Procedure, Resolution
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.parser import MiniOOLParser
from loops_repl.languages.miniool.syntax.tree import Name
from loops_repl.languages.miniool.vocabulary import VOCABULARY

_PRINTING = "MiniOOL prints with `debug`."
# For other languages' names: advice, and the word to write instead, if there is one.
_FOREIGN_NAMES = {
    **dict.fromkeys(
        "print println printf print_endline print_int puts writeln".split(), (_PRINTING, "debug")
    ),
    **dict.fromkeys(("System", "console"), (_PRINTING, None)),
    **dict.fromkeys(("None", "nil", "undefined", "NULL"), ("MiniOOL calls it `null`.", "null")),
    "True": ("A condition takes 0 as false and 1 as true.", "1"),
    "False": ("A condition takes 0 as false and 1 as true.", "0"),
    **dict.fromkeys(
        ("this", "self"), ("A procedure reaches its object by the variable's own name.", None)
    ),
    **dict.fromkeys(("break", "continue"), ("Only its condition can end a loop.", None)),
    "return": ("To give a result, assign the procedure's second parameter.", None),
    "pass": ("The command that does nothing is `skip`.", "skip"),
    "free": ("Leave it out: an object goes when nothing leads to it.", None),
}


def undeclared(
    kind: Kind, use: Name, resolution: Resolution, top: Iterable[str] | None
) -> Diagnostic:
    """The error for a use of an undeclared name, with advice.

    `top` holds the top-level names, from which a similar name may be suggested. Pass None to skip
    the slow searches for a similar name and for a suitable declaration.
    """
    name, span = use
    fix: Fix | None
    error = Diagnostic(kind, f"Undeclared variable `{name}`", span, cause="unknown name")
    found = resolution.undeclared.get(id(use))
    scopes = list(_enclosing_procedures(found.procedure if found else None))
    places = [scope.variables[name].span for scope in scopes if name in scope.variables]
    if later := next(iter(places), resolution.top_level.get(name)):
        if later.start < span.start:
            error = error._replace(advice=f"The right side is worked out before `{name}` exists.")
            return error if top is None else _how_to_declare(error, use, resolution)
        error = error._replace(notes=(Note("It is declared later", later),))
        if scopes and later.start >= scopes[0].node.span.end:
            error = error._replace(advice="A procedure sees only what is declared before it.")
            fix = _at_start(use, f"var {name}", "Declare it at the start too, with `{}`.")
            return error.proposing(fix if len(scopes) == 1 else None)
        advice = "A variable exists only from its declaration on. Move that before this."
        return error._replace(advice=advice)
    if name in _FOREIGN_NAMES:
        advice, ours = _FOREIGN_NAMES[name]
        fix = rewrite(span, ours, "Write `{}` instead.") if ours else None
        return error.proposing(fix, otherwise=advice)
    if top is None:
        return error._replace(advice="Declare it first.")
    known = [*top, *(local for scope in scopes for local in scope.variables)]
    error = _how_to_declare(error, use, resolution)
    if name in BLOCK_WORDS:
        return error
    return error.respelling(name, [*known, *VOCABULARY.constants, "debug", "malloc", "skip"])


def result_is_no_argument(procedure: tree.Proc) -> str:
    """Advice for a user who takes the result parameter `r` of `proc(x, r)` for an argument."""
    first, second = procedure.parameter, procedure.result
    outer, inner = [name for name in ("r", "s", "t", "u") if name not in (first, second)][:2]
    return (
        f"`{second}` is not an argument: it holds the result, and is null until it is assigned.\n"
        f"For two arguments, use `proc({first}, {outer}): {outer} = proc({second}, {inner}): …`"
        " and call it as in `f(1)(2)`."
    )


def suggested_value(operation: object) -> int:
    """The initial value to suggest for an operand: 1 for `*`, `/` and `%`, and otherwise 0."""
    return int(isinstance(operation, tree.Arithmetic) and operation.operator in "*/%")


def _how_to_declare(error: Diagnostic, use: Name, resolution: Resolution) -> Diagnostic:
    """Adds a declaration that fits the name's uses. A name that is never assigned gets none."""
    name, hint, start, is_assigned, fix = use.name, "", 0, False, None
    for node in resolution.nodes_naming.get(name, ()):
        match node:
            case tree.Proc(span=span) if span.end <= use.span.start and name in (
                node.parameter,
                node.result,
            ):
                hint = (
                    f"The procedure on line {span.line} has one, but its body is one command. "
                    "For several, use `{ }`."
                )
            case tree.Evaluate(value) if value is use and name in BLOCK_WORDS:
                from loops_repl.core.syntax.blocks import without_block_word  # slow to import

                advice = f"MiniOOL has no `{name}`, and groups commands with `{{ }}`."
                fix = without_block_word(MiniOOLParser.failure_at(use.span))
                return error._replace(advice=advice).proposing(fix)
            case tree.Malloc(variable) if variable is use:
                fix = _at_start(use, f"var {name}", "Declare it first, with `{}`.")
            case tree.AssignField(owner) if owner is use:
                fix = _at_start(
                    use, f"var {name}; malloc({name})", "Make the object first, with `{}`."
                )
            case tree.AssignField(owner, field) if field == name:
                title = "A field is reached only through its object, as in `{}`."
                fix = fix or rewrite(use.span, f"{owner.span.text}.{name}", title)
            case tree.Declare(variable) if variable.name == name:
                is_assigned = True
            case tree.Assign(variable, value) if variable.name == name:
                is_assigned = True
                if variable is use and not any(
                    isinstance(part, Name) and part.name == name for part in walk(value)
                ):
                    code = f"var {shorten(node.span.text, 40)}"
                    fix = Fix(f"Declare it here: `{code}`", (insert(use.span.start, "var "),))
            case tree.Arithmetic(_, left, right) if any(
                isinstance(side, Name) and side.name == name for side in (left, right)
            ):
                start = suggested_value(node)
    if hint:
        return error._replace(advice=hint)
    if is_assigned and not fix:
        fix = _at_start(use, f"var {name} = {start}", "Declare it first, as in `{}`.")
    return error.proposing(fix, otherwise="Declare it first with `var`, and give it a value.")


def _at_start(use: Name, code: str, title: str) -> Fix:
    """Adds a declaration at the start of the program, where every later command can see it."""
    first = first_code(use.span.source, VOCABULARY.line_comment)
    edit = insert_before(first, code)
    if "\n" not in edit.text:
        edit = insert_before(first, f"{code};")
    return Fix(title.format(code), (edit,))


def _enclosing_procedures(procedure: Procedure | None) -> Iterator[Procedure]:
    """Yields the procedure, then each procedure around it, from the inside out."""
    while procedure:
        yield procedure
        procedure = procedure.outer
