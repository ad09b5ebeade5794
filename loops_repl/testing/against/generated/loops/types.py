"""A type checker as a student might write it, which also checks code that never runs.

An interpreter may run such a checker first, so a program that should succeed must satisfy it.
"""

from collections.abc import Iterable

from loops_repl.core.syntax.tree import walk
from loops_repl.languages.loops.syntax import tree as t
from loops_repl.languages.loops.values import BOOLEAN, BOUND, INTEGER, SIGNATURES, Kinds, kind_of
from loops_repl.testing.against.generated.endings import Unportable

Types = dict[str, Kinds]


def types_after(statements: Iterable[t.Statement], types: Types) -> Types:
    """The variables that may be read after the statements. Raises Unportable."""
    types = dict(types)
    for statement in statements:
        match statement:
            case t.Assign(name, value):
                types[name] = _type_of(value, BOUND, types)
            case t.Print(_, value) | t.Return(value):
                _type_of(value, BOUND, types)
            case t.Block(inner):
                types_after(inner, types)
            case t.If(test, then, otherwise):
                _type_of(test, BOOLEAN, types)
                types = _shared(*(types_after(t.body(arm), types) for arm in (then, otherwise)))
            case t.While(test, body):  # the definition carries the body's variables past the loop
                _type_of(test, BOOLEAN, types)
                after = types_after(t.body(body), types)
                types = after | _shared(types, after)
    return types


def mixes_types(program: t.Program) -> bool:
    """Whether no one type fits each variable, and the program's result, all the way through."""
    types: Types = {}
    for node in walk(program):
        if isinstance(node, t.Assign | t.Return):
            name = node.name if isinstance(node, t.Assign) else "return"
            try:
                types[name] = _type_of(node.value, types.get(name, BOUND), types)
            except Unportable:
                return True
    return False


def _shared(first: Types, second: Types) -> Types:
    """The variables that two paths both bind. The paths must agree on their types."""
    shared = {name: kind for name, kind in first.items() if name in second}
    if not shared.items() <= second.items():
        raise Unportable
    return shared


def _type_of(expression: t.Expression, wanted: Kinds, types: Types) -> Kinds:
    match expression:
        case t.Literal(value):
            found = kind_of(value)
        case t.Name(name):
            found = types.get(name, 0)
        case t.Unary(operator, operand):
            needed, found = SIGNATURES[operator]
            _type_of(operand, needed, types)
        case t.Binary(operator, left, right):
            needed, found = SIGNATURES[operator]
            for operand in (left, right):  # the course leaves `true == true` open
                _type_of(operand, INTEGER if needed == BOUND else needed, types)
    if not found & wanted:
        raise Unportable
    return found
