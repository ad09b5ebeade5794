"""The variables of a Loops program, for editors.

All the occurrences of one spelling are one variable, which its first assignment defines. A block's
copy of a variable is no exception, since the copy starts with the outer value.
"""

from collections.abc import Iterator
from typing import assert_never

from loops_repl.core.names import Names, NameTokens, Occurrence, Symbol, whole_source
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.loops.check.inference import Facts
from loops_repl.languages.loops.check.scopes import Scopes
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.syntax.lexer import LoopsLexer
from loops_repl.languages.loops.values import TYPE_NAMES, UNBOUND, Environment, Kinds


class LoopsNames(Names):
    def __init__(self, program: tree.Program) -> None:
        super().__init__()
        facts = Facts(program, Scopes(program), Environment({}))
        tokens = NameTokens(LoopsLexer(program.span.source))
        variables: dict[str, Symbol] = {}
        assigned: dict[Symbol, Kinds] = {}  # the kinds that any assignment gives each variable
        nodes: Iterator[tree.Node] = walk(program)
        for node in nodes:
            match node:
                case tree.Name():
                    kinds, is_write = facts.kinds(node), False
                case tree.Assign():
                    kinds, is_write = facts.kinds_given(node), True
                case tree.Program() | tree.Block() | tree.If() | tree.While():
                    continue
                case tree.Print() | tree.Return() | tree.Literal() | tree.Unary() | tree.Binary():
                    continue
                case _:
                    assert_never(node)
            name = node.name
            if name not in variables:
                variables[name] = self.add(Symbol(name, "variable", name))
            symbol = variables[name]
            if is_write:
                assigned[symbol] = assigned.get(symbol, 0) | kinds
            span = tokens.first(node.span.start)
            if is_write and not symbol.definition:
                symbol.definition, symbol.extent, symbol.scope = span, node.span, whole_source(span)
            self.occurrences.append(Occurrence(span, symbol, is_write, _typed(name, kinds)))
        for symbol, kinds in assigned.items():
            symbol.detail = _typed(symbol.name, kinds)


def _typed(name: str, kinds: Kinds) -> str:
    """Such as `total : Integer or unbound`."""
    words = [word for kind, word in {**TYPE_NAMES, UNBOUND: "unbound"}.items() if kinds & kind]
    return f"{name} : {' or '.join(words)}" if words else name


NAMES = LoopsNames
