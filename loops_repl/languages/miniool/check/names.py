"""The variables and fields of a MiniOOL program, for editors.

The resolver tells variables apart. Objects have no classes, so fields are matched by spelling.
"""

from typing import Any

from loops_repl.core.names import Names, NameTokens, Occurrence, Symbol, whole_source
from loops_repl.core.source import Span
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.miniool.check.resolver import Resolution, Variable
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.lexer import MiniOOLLexer


class MiniOOLNames(Names):
    def __init__(self, program: tree.Program) -> None:
        super().__init__()
        self._resolution = Resolution(program, ())
        self._tokens = NameTokens(MiniOOLLexer(program.span.source))
        self._variables: dict[Variable | str, Symbol] = {}  # a top-level one is keyed by its name
        self._fields: dict[str, Symbol] = {}
        self._targets: set[int] = set()  # the ids of the Name nodes that are given a value
        for node in walk(program):  # a command comes before the names in it
            self._visit(node)

    def _visit(self, node: Any) -> None:
        match node:
            case tree.Declare() | tree.Assign():
                self._targets.add(id(node.variable))
                self._define(node)
            case tree.Malloc(variable):
                self._targets.add(id(variable))
            case tree.Name():
                span, is_write = self._tokens.first(node.span.start), id(node) in self._targets
                self.occurrences.append(Occurrence(span, self._variable(node), is_write))
            case tree.Field() | tree.AssignField():
                self._field(node)
            case tree.Proc():
                self._parameters(node)

    def _variable(self, use: tree.Name) -> Symbol:
        key = self._resolution.variables.get(id(use), use.name)
        if key not in self._variables:
            self._variables[key] = self.add(Symbol(use.name, "variable", use.name))
        return self._variables[key]

    def _define(self, command: tree.Declare | tree.Assign) -> None:
        """Makes the command its variable's definition, unless the variable has one."""
        symbol = self._variable(command.variable)
        if symbol.definition:
            return
        symbol.definition = span = self._tokens.first(command.variable.span.start)
        symbol.detail = f"var {symbol.name}"
        if local := self._resolution.variables.get(id(command.variable)):
            symbol.scope = Span(span.source, span.start, local.owner.node.span.end)
        else:
            symbol.scope, symbol.extent = whole_source(span), command.span
        if isinstance(command.value, tree.Proc):
            symbol.kind, symbol.extent = "function", command.span
            symbol.detail += f" = {_heading(command.value)}"

    def _parameters(self, node: tree.Proc) -> None:
        variables = self._resolution.procedures[id(node)].variables
        for name, span in self._tokens.within(node.span.start, node.body.span.start):
            if variables[name] not in self._variables:
                role = "parameter" if name == node.parameter else "result"
                detail = f"{name}  // the {role} of {_heading(node)}"
                symbol = Symbol(name, "parameter", detail, span, node.span)
                self._variables[variables[name]] = self.add(symbol)
            self.occurrences.append(Occurrence(span, self._variables[variables[name]], True))

    def _field(self, node: tree.Field | tree.AssignField) -> None:
        name, span = node.name, self._tokens.first(node.owner.span.end)
        if name not in self._fields:
            self._fields[name] = self.add(Symbol(name, "field", f".{name}  // a field"))
        symbol, is_write = self._fields[name], isinstance(node, tree.AssignField)
        if is_write and not symbol.definition:
            symbol.definition = span
        self.occurrences.append(Occurrence(span, symbol, is_write))


def _heading(node: tree.Proc) -> str:
    return f"proc({', '.join(filter(None, (node.parameter, node.result)))})"


NAMES = MiniOOLNames
