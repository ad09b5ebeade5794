"""One Python function under construction: its statements, temporaries and variables.

Compiling an expression emits statements and gives back a Python expression for the rest of the
work. That expression assigns no variable, and must be used, or saved, before anything else is
emitted.

Code that is nested too deeply for CPython moves into *parts*: functions defined side by side at
the top of this one, which share its variables through `nonlocal`.
"""

import ast
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from loops_repl.core.run.codegen import MAX_EXPRESSION_DEPTH, MAX_STATEMENT_DEPTH, At

PART = "<part"  # how the name of a part begins
_TEMPORARY = "<temporary"


class Operand(NamedTuple):
    spare: str  # a temporary taken before the next operand was compiled, which cannot touch it
    block: list[ast.stmt]
    value: ast.expr


class Emitter:
    def __init__(self, nowhere: At) -> None:
        self.block: list[ast.stmt] = []
        self.nesting = 0  # of expressions, in the current function or part
        self.loops = 0  # likewise
        self.temporaries = 0  # in use; set it back when a value is thrown away
        self._nowhere = nowhere
        self._variables = 0
        self._used: set[str] = set()
        self._parts: list[tuple[str, list[ast.stmt], set[str]]] = []

    @property
    def is_too_deep(self) -> bool:
        return self.nesting >= MAX_EXPRESSION_DEPTH or self.loops >= MAX_STATEMENT_DEPTH

    def emit(self, statement: ast.stmt) -> None:
        self.block.append(statement)

    def new_variable(self, name: str) -> str:
        self._variables += 1
        return self.use(f"{name}#{self._variables}")

    def use(self, variable: str) -> str:
        self._used.add(variable)
        return variable

    def new_temporary(self) -> str:
        self.temporaries += 1
        return f"{_TEMPORARY} {self.temporaries}>"

    def atom(self, at: At, value: ast.expr) -> ast.expr:
        """Computes the value now, unless it is a name or a constant."""
        if isinstance(value, ast.Name | ast.Constant):
            return value
        return self._save(at, self.new_temporary(), value)

    def discard(self, at: At, value: ast.expr) -> None:
        if not isinstance(value, ast.Name | ast.Constant):
            self.emit(at(ast.Expr, value))

    def in_order(self, at: At, operands: Sequence[Operand]) -> list[ast.expr]:
        """Emits each operand's statements, saving any value that later statements could change."""
        last = max((index for index, operand in enumerate(operands) if operand.block), default=0)
        values = []
        for index, (spare, block, value) in enumerate(operands):
            self.block += block
            is_at_risk = index < last and not _is_settled(value)
            values.append(self._save(at, spare, value) if is_at_risk else value)
        return values

    @contextmanager
    def aside(self) -> Iterator[list[ast.stmt]]:
        """Emits into a new list, for the caller to put in its place."""
        outer, self.block = self.block, []
        yield self.block
        self.block = outer

    @contextmanager
    def part(self, at: At) -> Iterator[ast.expr]:
        """Emits into a new part, and then a call of it. Gives the name of what it returns."""
        outer = self.nesting, self.loops, self._used
        self.nesting, self.loops, self._used = 0, 0, set()
        name, result = f"{PART} {len(self._parts)}>", self.new_temporary()
        with self.aside() as body:
            self._parts.append((name, body, self._used))
            yield at.name(result)
        self.nesting, self.loops, self._used = outer
        self.emit(at.assign(result, at.call(name)))

    def function(self, name: str, parameters: Sequence[str]) -> ast.FunctionDef:
        at = self._nowhere
        uses = Counter(self._used)
        for _, _, used in self._parts:
            uses.update(used)
        shared = {variable for variable, count in uses.items() if count > 1}
        head: list[ast.stmt] = [
            at.assign(variable, at.constant(None)) for variable in sorted(shared - set(parameters))
        ]
        for part, body, used in self._parts:
            declarations = [at(ast.Nonlocal, sorted(used & shared))] if used & shared else []
            head.append(at.function(part, (), [*declarations, *body]))
        return at.function(name, parameters, head + self.block)

    def _save(self, at: At, temporary: str, value: ast.expr) -> ast.expr:
        self.emit(at.assign(temporary, value))
        return at.name(temporary)


def is_self(value: ast.expr) -> bool:
    return isinstance(value, ast.Name) and value.id == "self"


def _is_settled(value: ast.expr) -> bool:
    is_temporary = isinstance(value, ast.Name) and value.id.startswith(_TEMPORARY)
    return is_temporary or is_self(value) or isinstance(value, ast.Constant)
