"""A script that rebuilds the top-level variables exactly, without running their procedures.

Every object, closure and captured variable gets a name. The script makes them all, and then fills
them in, so sharing and cycles need no care. Names that the top level does not supply are local to
one procedure, which is called at once and leaves nothing else behind.
"""

import re
from collections import Counter
from collections.abc import Callable
from types import FunctionType

from loops_repl.core.limits import MAX_SOURCE_CHARACTERS, MAX_TOKENS
from loops_repl.core.run.integers import to_digits
from loops_repl.core.syntax.tree import children
from loops_repl.languages.miniool.check.resolver import Procedure, Variable
from loops_repl.languages.miniool.run.unit import Unit
from loops_repl.languages.miniool.syntax.tree import Name
from loops_repl.languages.miniool.values import (
    Box,
    Object,
    Value,
    boxes_of,
    procedure_of,
    reachable,
)


def script(top: dict[str, Value], notify: Callable[[str], None]) -> str:
    text = "".join(f"{line}\n" for line in _Writer(top).lines())
    if len(text) > MAX_SOURCE_CHARACTERS or len(re.findall(r"\w+|\S", text)) > MAX_TOKENS:
        notify("There is so much to rebuild that this script is too long for `%load`.")
    return text


class _Writer:
    def __init__(self, top: dict[str, Value]) -> None:
        self._top = top
        things = list(reachable(top.values()))
        self._objects = [thing for thing in things if isinstance(thing, Object)]
        self._closures = [thing for thing in things if isinstance(thing, FunctionType)]
        self._uses: dict[Procedure, list[tuple[Name, Variable | None]]] = {}
        self._taken = set(top)  # every name in the script
        self._spoken_for = set(top)  # names that a new local would hide or capture
        self._counts: Counter[str] = Counter()
        self._locals: list[str] = []
        self._boxes: dict[int, tuple[str, Box]] = {}
        self._renamed: dict[Variable, str] = {}
        for closure in self._closures:
            self._survey(closure)
        self._names: dict[Value, str] = {value: name for name, value in reversed(top.items())}
        for thing in things:
            if thing not in self._names:
                self._names[thing] = self._fresh("o" if isinstance(thing, Object) else "p")
                self._locals.append(self._names[thing])

    def lines(self) -> list[str]:
        declarations, aliases = [], []
        for name, value in self._top.items():
            given = f" = {to_digits(value)}" if isinstance(value, int) else ""
            declarations.append(f"var {name}{given}")
            if isinstance(value, Object | FunctionType) and self._names[value] != name:
                aliases.append(f"{name} = {self._names[value]}")
        body = [f"malloc({self._names[thing]})" for thing in self._objects]
        body += [f"{self._names[closure]} = {self._proc(closure)}" for closure in self._closures]
        body += [f"{name} = {self._text(box[0])}" for name, box in self._boxes.values()]
        for thing in self._objects:
            body += [f"{self._names[thing]}.{f} = {self._text(v)}" for f, v in thing.items()]
        if self._locals:
            inside = [f"  {line}" for line in [f"var {name}" for name in self._locals] + body]
            body = [f"(proc({self._fresh('unused')}): {{", *inside, "})(null)"]
        return declarations + body + aliases

    def _survey(self, closure: FunctionType) -> None:
        """Notes the names that its text uses."""
        procedure, resolution = procedure_of(closure), Unit.of(closure.__globals__).resolution
        if procedure in self._uses:
            return
        uses: list[tuple[Name, Variable | None]] = []
        waiting: list[object] = [procedure.node]
        while waiting:
            node = waiting.pop()
            waiting += children(node)
            if inner := resolution.procedures.get(id(node)):
                self._taken.update(inner.variables)
            elif isinstance(node, Name):
                variable = resolution.variables.get(id(node))
                uses.append((node, variable))
                self._taken.add(node.name)
                if not variable or (variable.is_implicit and variable not in procedure.captured):
                    self._spoken_for.add(node.name)
        self._uses[procedure] = sorted(uses, key=lambda use: use[0].span.start)

    def _proc(self, closure: FunctionType) -> str:
        """Its text, with names changed where they would mean something else in the script."""
        procedure, boxes = procedure_of(closure), boxes_of(closure)
        source, start, end = procedure.node.span
        text = ""
        for use, variable in self._uses[procedure]:
            name = use.name
            if variable and variable in boxes:
                name = self._box_name(boxes[variable], name)
            elif variable and variable.is_implicit and name in self._top:
                if variable not in self._renamed:
                    self._renamed[variable] = self._fresh(f"{name}_")
                name = self._renamed[variable]
            text += source.text[start : use.span.start] + name
            start = use.span.end
        text += source.text[start:end]
        # Its line ends may have been inside parentheses, where they end no command.
        return f"({text})" if "\n" in text else text

    def _box_name(self, box: Box, name: str) -> str:
        if id(box) not in self._boxes:
            if name in self._spoken_for:
                name = self._fresh(f"{name}_")
            self._spoken_for.add(name)
            self._locals.append(name)
            self._boxes[id(box)] = name, box
        return self._boxes[id(box)][0]

    def _fresh(self, stem: str) -> str:
        while True:
            self._counts[stem] += 1
            if (name := f"{stem}{self._counts[stem]}") not in self._taken:
                self._taken.add(name)
                return name

    def _text(self, value: Value) -> str:
        if value is None:
            return "null"
        return to_digits(value) if isinstance(value, int) else self._names[value]
