"""The state of one JSet session, and running programs on it."""

import re
from collections.abc import Callable

from loops_repl.core.diagnostics import Diagnostic, LanguageError, Note
from loops_repl.core.language import Context, Entry, Machine, Value
from loops_repl.core.limits import MAX_SHOWN_RESULT, deep_recursion
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.source import Span
from loops_repl.languages.jset.check.classes import Class, Declaration
from loops_repl.languages.jset.check.members import SET_METHODS
from loops_repl.languages.jset.nodes import NOWHERE
from loops_repl.languages.jset.run.environment import Binding, Macro, Memory
from loops_repl.languages.jset.run.interpreter import Executor
from loops_repl.languages.jset.run.remainders import Remainder, for_python, which_are_unknown
from loops_repl.languages.jset.run.snapshots import brief, type_of, with_fields
from loops_repl.languages.jset.syntax import tree as s
from loops_repl.languages.jset.syntax.printer import brief_source_of
from loops_repl.languages.jset.values import Object, Set

_PEEKING_STEPS = 2000  # for reading the remainders of one listing; the rest are shown as stored
_REMARKS = 5  # for one input


class JSetMachine(Machine[s.Program]):
    def __init__(self) -> None:
        self._memory = Memory()
        self._running: Executor | None = None

    def check(self, program: s.Program) -> list[Diagnostic]:
        from loops_repl.languages.jset.check.checker import findings

        return findings(program, self._memory)

    def run(self, program: s.Program, context: Context) -> Value | None:
        is_input = program.span.source.role == "input"
        said: set[frozenset[str]] = set()

        def remark(remainder: Remainder) -> str:
            said.add(remainder.unknowns)
            known = executor.scopes.names()
            return f"{which_are_unknown(remainder.tree, remainder.unknowns, known)}."

        def on_printing(remainder: Remainder) -> None:
            if is_input and remainder.unknowns not in said and len(said) < _REMARKS:
                context.notify(remark(remainder))

        self._running = None
        executor = Executor(self._memory, context.output.write, context.hooks, on_printing)
        self._running = executor
        try:
            executor.run(program)
        except LanguageError:
            self._running = None
            raise
        self._running = None
        last, result = program.commands[-1] if program.commands else None, executor.last
        if not (is_input and isinstance(last, s.Evaluate)):
            return None
        if result is None and isinstance(last.exp, s.Call):
            return None
        text = with_fields(result, MAX_SHOWN_RESULT)
        if isinstance(result, Remainder):
            return Value(for_python(result), text, remark(result))
        return Value(result.fixed() if isinstance(result, Set) else result, text)

    def locate(self, stop: BaseException) -> tuple[Span | None, tuple[Note, ...]]:
        executor, self._running = self._running, None
        if executor is None or executor.at is NOWHERE:
            return None, ()
        return executor.at, executor.frame.notes()

    def variables(self) -> list[Entry]:
        budget = Hooks(_PEEKING_STEPS)
        with deep_recursion():
            current = {name: self._peek(name, budget) for name in self._memory.variables}
            return [Entry(name, type_of(held), with_fields(held)) for name, held in current.items()]

    def _peek(self, name: str, budget: Hooks) -> Binding:
        held = self._memory.variables[name]
        if isinstance(held, Remainder):
            return Executor(self._memory, hooks=budget).peek(name)
        return held

    def save(self, notify: Callable[[str], None]) -> str:
        from loops_repl.languages.jset.state.saving import script

        return script(self._memory, notify)

    def definitions(self) -> list[Entry]:
        return [Entry(name, d.sort, "") for name, d in self._memory.classes.declared.items()]

    def members(self, before: str) -> list[Entry]:
        path = re.search(r"(?:new +(\w+)\(\)|(\})|(\w+(?:\.\w+)*))$", before[-500:])
        held: Binding = None
        if path and path[1]:
            return _members(self._linked(path[1]), None)
        if path and path[2]:
            held = Set({})
        elif path and (names := path[3].split("."))[0] in self._memory.variables:
            held = self._peek(names[0], Hooks(_PEEKING_STEPS))
            for name in names[1:]:
                held = held.fields.get(name) if isinstance(held, Object) else None
        if isinstance(held, Set):
            return [Entry(name, f"method{usage}", "") for name, usage in SET_METHODS.items()]
        return _members(held.of, held) if isinstance(held, Object) else []

    def describe(self, name: str) -> str | None:
        held = self._memory.variables.get(name)
        if isinstance(held, Macro):
            return f"macro {name} = {brief(held, MAX_SHOWN_RESULT)};"
        if name in self._memory.variables or not (linked := self._linked(name)):
            return None
        return _outline(linked.declaration, linked)

    def _linked(self, name: str) -> Class | None:
        classes = self._memory.classes
        try:
            return classes.link(classes.declared[name]) if name in classes.declared else None
        except LanguageError:  # a parent has been redefined in a way that breaks it
            return None


def _members(of: Class | None, instance: Object | None) -> list[Entry]:
    """What code outside the class may use."""
    if of is None:
        return []
    entries = []
    for name, slot in of.fields.items():
        if slot.constant:
            entries.append(Entry(name, "final field", brief_source_of(slot.constant)))
        elif slot.access == "public" and instance:
            held = instance.fields[slot.key]
            entries.append(Entry(name, type_of(held), brief(held)))
        elif slot.access == "public":
            entries.append(Entry(name, "field", ""))
    return entries + [Entry(name, f"method({_parameters(of, name)})", "") for name in of.methods]


def _parameters(of: Class, method: str) -> str:
    node = of.methods[method].node
    return ", ".join(node.parameters or ()) if isinstance(node, s.Method) else ""


def _outline(declaration: Declaration, of: Class) -> str:
    """The heading and every member, with where each inherited one comes from."""
    members = []
    for name, slot in of.fields.items():
        final = f"{name} = {brief_source_of(slot.constant)};" if slot.constant else ""
        members.append((final or f"{slot.access} {name};", slot.owner))
    members += [(f"{m}({_parameters(of, m)})", body.owner.name) for m, body in of.methods.items()]
    members += [(f"abstract {name}();", owner) for name, owner in of.promised.items()]
    members += [(f"class {c.className}", of.name) for c in declaration.options(s.NestedClass)]
    lines = [f"    {text}" + f"  // from {owner}" * (owner != of.name) for text, owner in members]
    return "\n".join([" ".join(declaration.heading.text.split()), *lines])
