"""Remainders: what is left of an expression that mentions unknown names."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeAlias, final

from loops_repl.core.diagnostics import error, nearest
from loops_repl.core.limits import MAX_TREE_DEPTH
from loops_repl.core.source import Span
from loops_repl.core.text import listing
from loops_repl.languages.jset import syntax as s
from loops_repl.languages.jset.nodes import NOWHERE, Node, changed, children
from loops_repl.languages.jset.syntax import Expression, Value
from loops_repl.languages.jset.values import Datum, Set
from loops_repl.languages.jset.vocabulary import VOCABULARY

MAX_OPERATIONS = MAX_TREE_DEPTH - 1000  # so that any remainder can be parsed back
_NAMES_LISTED = 5


@final
@dataclass(frozen=True, slots=True)
class Remainder:
    tree: Expression
    unknowns: frozenset[str]
    operations: int = 0
    # `A | A` is written `A`, yet must not turn out to be the very set that `A` is.
    is_copy: bool = False
    # When it was stored. It picks up only remainders stored later, so reading always ends.
    time: int = 0
    # An argument belongs to the caller: it does not see the scopes from this depth on.
    ceiling: int | None = None


Result: TypeAlias = Datum | Remainder


def unknown(name: str, span: Span) -> Remainder:
    return Remainder(s.Variable(name, span=span), frozenset([name]))


def as_tree(result: Result, span: Span = NOWHERE) -> Expression:
    """A set is copied, so the tree keeps it as it is now."""
    return result.tree if isinstance(result, Remainder) else Value(result, span=span)


def left_over(tree: Expression, parts: Iterable[Result]) -> Remainder:
    """The remainder for a node that was built from these parts."""
    unknowns: frozenset[str] = frozenset()
    operations = 1
    remainders = [part for part in parts if isinstance(part, Remainder)]
    if remainders:
        unknowns = remainders[0].unknowns
        if others := [r.unknowns for r in remainders[1:] if not r.unknowns <= unknowns]:
            unknowns = unknowns.union(*others)
        operations += sum(remainder.operations for remainder in remainders)
    if operations > MAX_OPERATIONS:
        message = f"This remainder has more than {MAX_OPERATIONS:,} operations"
        advice = f"It grows because {which_are_unknown(tree, unknowns, ())}."
        raise error("LimitError", message, tree.span, advice)
    return Remainder(tree, unknowns, operations)


def rebuilt(node: Expression, **operands: Result) -> Remainder:
    """The node as a remainder, with its operands replaced by what they came to."""
    trees = {name: as_tree(part, getattr(node, name).span) for name, part in operands.items()}
    return left_over(changed(node, **trees), operands.values())


def simplified(node: s.Binary, left: Result, right: Result) -> Result:
    """An operator with an unknown operand. Each rule holds wherever the original has a value."""
    symbol = node.symbol
    if symbol == "+" and (_is_zero(left) or _is_zero(right)):
        return right if _is_zero(left) else left
    if symbol == "&" and (_is_empty(left) or _is_empty(right)):
        return Set({})
    if isinstance(left, Remainder):
        is_same = isinstance(right, Remainder) and left.operations == right.operations
        if (symbol == "-" and _is_empty(right)) or (
            symbol in ("|", "&") and is_same and left.tree == as_tree(right)
        ):
            return replace(left, is_copy=True)
    return rebuilt(node, exp1=left, exp2=right)


def _is_zero(result: Result) -> bool:
    return type(result) is int and result == 0  # `x + 0.0` turns an integer into a decimal


def _is_empty(result: Result) -> bool:
    return isinstance(result, Set) and not result.members


def names_read(commands: Sequence[Node], bound: Iterable[str] = ()) -> list[str]:
    """The names that this code may read before it has bound them, in order of appearance."""
    hidden, found = set(bound), {}
    for command in commands:
        found.update(dict.fromkeys(name for name in _reads(command) if name not in hidden))
        match command:
            case s.Assign(str(name)) | s.DefineMacro(name) | s.CreateNewSet(name):
                hidden.add(name)
    return list(found)


def _reads(tree: Node) -> list[str]:
    names: list[str] = []
    waiting = [tree]
    while waiting:
        match node := waiting.pop():
            case s.AnonymousFunction(commands, parameter):
                names += names_read(commands, [parameter])
                continue
            case s.Variable(name) | s.SetChange(name) | s.Display(_, name):
                names.append(name)
        waiting += reversed(children(node))
    return names


def which_are_unknown(tree: Expression, unknowns: frozenset[str], known: Iterable[str]) -> str:
    """A clause that lists the unknown names, each with a known one that it may be a slip for."""
    names = [name for name in names_read([tree]) if name in unknowns] or sorted(unknowns)
    words = list(islice(_with_suggestions(names, [*known, *VOCABULARY.constants]), _NAMES_LISTED))
    if len(names) > _NAMES_LISTED:
        words.append(f"{len(names) - _NAMES_LISTED:,} more")
    return f"{listing(words, 'and')} {'is' if len(names) == 1 else 'are'} unknown"


def _with_suggestions(names: list[str], known: list[str]) -> Iterator[str]:
    for name in names:
        near = nearest(name, known)
        yield f"`{name}` (did you mean `{near}`?)" if near else f"`{name}`"
