"""The scope rules: which variable each name in a program means.

A declaration holds from its place in the text to the end of its procedure, whether or not it is
run. A name that nothing declares is looked for at the top level when it is read, so a later input
can supply what a procedure typed earlier needs.
"""

from collections.abc import Container
from typing import NamedTuple, assert_never

from loops_repl.core.source import Span
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Command, Condition, Name, Proc, Program


class Variable:
    """A parameter or a local variable of a procedure. The top level's are known by name alone."""

    def __init__(self, name: str, span: Span, owner: "Procedure", is_implicit: bool) -> None:
        self.name = name
        self.span = span  # of its first declaration
        self.owner = owner
        self.is_implicit = is_implicit  # declared by being assigned
        self.is_captured = False  # used by a procedure inside its owner


class Procedure:
    """The scope of one `proc`."""

    def __init__(self, node: Proc, outer: "Procedure | None") -> None:
        self.node = node
        self.outer = outer
        self.depth: int = outer.depth + 1 if outer else 1
        self.variables: dict[str, Variable] = {}
        self.captured: dict[Variable, None] = {}  # outer ones that it needs, in order


class Undeclared(NamedTuple):
    use: Name
    procedure: Procedure | None


class Resolution:
    """What the names of a program mean. Its tables are keyed by the identity of a node."""

    def __init__(self, program: Program, earlier: Container[str]) -> None:
        self.program = program  # keeps the nodes alive, and so their identities
        self.variables: dict[int, Variable] = {}  # a name that is not here is of the top level
        self.procedures: dict[int, Procedure] = {}
        self.undeclared: dict[int, Undeclared] = {}
        self.top_level: dict[str, Span] = {}  # the names that this program adds to it
        self.shared: set[str] = set()  # the top-level names that its procedures read or assign
        # For a compound command of the top level, the names that it adds but may not assign.
        self.hoisted: dict[int, list[str]] = {}
        resolver = _Resolver(self, earlier)
        for command in tree.ungrouped(program.commands):
            resolver.top_level_command(command)

    def is_too_early(self, use: Name) -> bool:
        """Whether this reads a top-level name that the same program declares only further on."""
        return id(use) in self.undeclared and use.name in self.top_level


class _Resolver:
    def __init__(self, found: Resolution, earlier: Container[str]) -> None:
        self._found = found
        self._earlier = earlier
        self._procedure: Procedure | None = None
        self._visible: dict[str, list[Variable]] = {}  # by name, the innermost last
        self._added: list[str] = []

    def top_level_command(self, command: Command) -> None:
        self._added = []
        self._command(command)
        if self._added and not isinstance(command, tree.Simple):
            self._found.hoisted[id(command)] = self._added

    def _command(self, command: Command | None) -> None:
        match command:
            case tree.Declare(name, value) | tree.Assign(name, value):
                is_recursive = isinstance(value, Proc)
                if value is not None and not is_recursive:
                    self._term(value)
                is_implicit = isinstance(command, tree.Assign)
                if not (is_implicit and self._is_declared(name.name)):
                    self._declare(name.name, name.span, is_implicit)
                self._use(name)
                if value is not None and is_recursive:
                    self._term(value)
            case tree.AssignField(owner, _, value):
                self._term(owner)
                self._term(value)
            case tree.Evaluate(term) | tree.Debug(term) | tree.Malloc(term):
                self._term(term)
            case tree.If(test, then, otherwise):
                self._term(test)
                self._command(then)
                self._command(otherwise)
            case tree.While(test, body):
                self._term(test)
                self._command(body)
            case tree.Block(commands):
                for inner in commands:
                    self._command(inner)
            case tree.Parallel(left, right):
                self._command(left)
                self._command(right)
            case tree.Atom(body):
                self._command(body)
            case tree.Skip() | None:
                pass
            case _:
                assert_never(command)

    def _term(self, term: Condition) -> None:
        match term:
            case Name():
                self._use(term)
            case tree.Number() | tree.Null() | tree.Boolean():
                pass
            case tree.Arithmetic() | tree.Comparison() | tree.Logical():
                self._term(term.left)
                self._term(term.right)
            case tree.Field(operand) | tree.Negate(operand) | tree.Not(operand):
                self._term(operand)
            case tree.Call(procedure, argument):
                self._term(procedure)
                self._term(argument)
            case Proc():
                self._proc(term)
            case _:
                assert_never(term)

    def _proc(self, node: Proc) -> None:
        self._procedure = procedure = Procedure(node, self._procedure)
        self._found.procedures[id(node)] = procedure
        for parameter in filter(None, (node.parameter, node.result)):
            self._declare(parameter, node.span, is_implicit=False)
        self._command(node.body)
        for name in procedure.variables:
            self._visible[name].pop()
        self._procedure = procedure.outer

    def _is_declared(self, name: str) -> bool:
        is_top_level = name in self._earlier or name in self._found.top_level
        return is_top_level or bool(self._visible.get(name))

    def _declare(self, name: str, span: Span, is_implicit: bool) -> None:
        procedure = self._procedure
        if procedure is None:
            if not self._is_declared(name):
                self._found.top_level[name] = span
                self._added.append(name)
        elif name not in procedure.variables:
            procedure.variables[name] = variable = Variable(name, span, procedure, is_implicit)
            self._visible.setdefault(name, []).append(variable)

    def _use(self, use: Name) -> None:
        if visible := self._visible.get(use.name):
            self._found.variables[id(use)] = variable = visible[-1]
            user = self._procedure
            while user and user is not variable.owner and variable not in user.captured:
                variable.is_captured = True
                user.captured[variable] = None
                user = user.outer
            return
        if self._procedure:
            self._found.shared.add(use.name)
        if not self._is_declared(use.name):
            self._found.undeclared[id(use)] = Undeclared(use, self._procedure)
