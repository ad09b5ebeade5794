"""The classes and variables of one Cool session, and running programs on them."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from loops_repl.core.diagnostics import Diagnostic, LanguageError, Note, error
from loops_repl.core.language import Answer, Context, Entry, Machine
from loops_repl.core.limits import MAX_SHOWN_RESULT
from loops_repl.core.memory import collector_paused
from loops_repl.core.run.heap import Labels
from loops_repl.core.run.hooks import Event, Hooks, Result
from loops_repl.core.run.probe import Probe
from loops_repl.core.source import Source, Span
from loops_repl.core.text import listing
from loops_repl.languages.cool.check.checker import Checked, Checker, Types
from loops_repl.languages.cool.check.classes import BUILT_IN, ClassTable
from loops_repl.languages.cool.run import errors
from loops_repl.languages.cool.run.builtins import Aborted, built_in_classes
from loops_repl.languages.cool.run.compiler import compile_class, compile_input
from loops_repl.languages.cool.run.sites import Scope
from loops_repl.languages.cool.run.snapshots import Snapshots
from loops_repl.languages.cool.run.unit import Unit
from loops_repl.languages.cool.state import inspection
from loops_repl.languages.cool.state.redefinition import admit, findings
from loops_repl.languages.cool.syntax.parser import parse
from loops_repl.languages.cool.syntax.tree import Class, Declaration, Program, Saved
from loops_repl.languages.cool.values import (
    ATTRIBUTE,
    DEFAULTS,
    Slot,
    in_detail,
    is_object,
    to_text,
)


class State(NamedTuple):
    """A session's classes and variables.

    Defining classes replaces the whole State in one assignment, so Ctrl-C cannot leave it half
    updated.
    """

    table: ClassTable
    types: dict[str, Types]  # for each user class, the types of its expressions
    classes: dict[str, type]  # the Python class for each Cool class
    variables: dict[str, Slot]
    compiled: dict[str, tuple[str, ...]]  # for each class, the hooks that it was compiled with


class CoolMachine(Machine[Program]):
    def __init__(self) -> None:
        self._context: Context
        classes = built_in_classes(lambda: self._context)
        self._state = State(BUILT_IN, {}, classes, {}, {})
        self._self = classes["IO"]()
        self._labels = Labels()

    def check(self, program: Program) -> list[Diagnostic]:
        with collector_paused():
            return findings(program, self._state.table, self._variable_types())

    def run(self, program: Program, context: Context) -> Answer | None:
        self._context = context
        with collector_paused():
            checked = admit(program, self._state.table, self._variable_types())
            if isinstance(checked, list):
                raise LanguageError(checked[0])
            if checked.class_types:
                self._define(checked, program)
            code = self._compile(program, checked, context.hooks)
        if context.hooks:
            self._snapshots = Snapshots(self._state.variables, self._labels)
            context.hooks.start(lambda: self._snapshots.take(None))
        try:
            last = code(self._self, 0, self._state.variables, self._restore)
            if checked.runs_main:
                # In `(new Main).main()` the dispatch begins first, at depth 1, and `new` is at 2.
                main: Any = self._state.classes["Main"]()
                main.initialise(2).method_main(1)
        except Exception as stop:
            raise self._error(stop) from None
        return None if last is self._self else _result(last, program, checked.types)

    def variables(self) -> list[Entry]:
        slots = self._state.variables
        return [Entry(name, slot.type, in_detail(slot.value, 1)) for name, slot in slots.items()]

    def how_to_explore(self) -> str:
        if "Main" not in self._state.table:
            return ""
        return (
            "A Cool program's objects end with its run, but its classes stay. "
            "To explore one, make an object, as in `m : Main <- new Main`, and enter `m`."
        )

    def save(self, notify: Callable[[str], None]) -> str:
        from loops_repl.languages.cool.state.saving import script

        return script(self._state.table, self._state.variables, self._self, notify)

    def definitions(self) -> list[Entry]:
        table = self._state.table
        classes = [Entry(name, inspection.heading(info), "") for name, info in table.items()]
        return classes + inspection.methods_of(table["IO"])

    def members(self, before: str) -> list[Entry]:
        info = inspection.receiver_class(before, self._state.table, self._variable_types())
        return inspection.methods_of(info) if info else []

    def describe(self, name: str) -> str | None:
        table = self._state.table
        if name in table:
            return inspection.describe_class(table[name])
        if name in self._state.variables:
            return None
        owners = [info for info in table.values() if name in info.methods]
        return "\n".join(f"{info.name}.{info.methods[name].signature}" for info in owners) or None

    def locate(self, stop: BaseException) -> tuple[Span | None, tuple[Note, ...]]:
        return errors.locate(stop)

    def probe(self) -> Probe:
        from loops_repl.languages.cool.state.probe import CoolProbe

        return CoolProbe(
            self._state.variables, self._labels, self._self, self._run_as_method, self._run_in_copy
        )

    def _run_as_method(
        self, program: Program, context: Context, receiver: object, names: dict[str, Slot]
    ) -> Answer | None:
        """Runs a debugger's expressions as if in a method of `receiver`, with `names` in scope."""
        state, current = self._state, type(receiver).__name__
        kinds = {name: slot.type for name, slot in names.items()}
        checker = Checker(state.table, state.table[current], [], {})
        checker.scope = {name: [kind] for name, kind in kinds.items()}
        for item in program.items:
            if isinstance(item, Class | Declaration | Saved):
                raise error("SyntaxError", "Only an expression can be evaluated here", item.span)
            checker.type_of(item)
        unit = Unit(state.table, state.classes, {"begin": self._begin})
        code = compile_input(unit, program, checker.types, current, kinds)
        paused = getattr(self, "_context", context)
        try:
            self._context = context
            last = code(receiver, 0, {}, None, *(slot.value for slot in names.values()))
        except Exception as stop:
            raise self._error(stop) from None
        finally:
            self._context = paused
        return _result(last, program, checker.types) if program.items else None

    def _run_in_copy(self, program: Program, context: Context) -> Answer | None:
        """Runs a debugger's input, which may have definitions, in a copy of this machine.

        The copy is made by running the script that `%save` would write.
        """
        copy = CoolMachine()
        copy.run(parse(Source("<variables>", self.save(context.notify), "script")), context)
        return copy.run(program, context)

    def _variable_types(self) -> dict[str, str]:
        return {name: slot.type for name, slot in self._state.variables.items()}

    def _define(self, checked: Checked, program: Program) -> None:
        """Installs the checked classes, and tells the user of any classes and variables dropped."""
        old = self._state
        classes = {name: kind for name, kind in old.classes.items() if name not in checked.outdated}
        for name, info in checked.table.items():
            if name not in classes and info.parent:
                defaults = {ATTRIBUTE + n: DEFAULTS.get(a.type) for n, a in info.attributes.items()}
                classes[name] = type(name, (classes[info.parent.name],), defaults)
        self._state = State(
            checked.table,
            checked.class_types if checked.outdated else old.types | checked.class_types,
            classes,
            {name: slot for name, slot in old.variables.items() if name not in checked.dropped},
            {} if checked.outdated else old.compiled,
        )
        broken = [name for name in old.table if name not in checked.table]
        if broken:
            named = listing([f"`{name}`" for name in broken], "and")
            noun = "classes" if broken[1:] else "class"
            self._context.notify(f"Dropped the earlier {noun} {named}, which no longer fitted.")
        declared = {item.name for item in program.items if isinstance(item, Declaration)}
        if lost := [f"`{name}`" for name in checked.dropped if name not in declared]:
            redefined = [node.name for node in program.classes if node.name in checked.outdated]
            self._context.notify(
                f"Dropped {listing(lost, 'and')}, which could hold objects of the old "
                f"{listing(redefined + broken)}."
            )

    def _compile(
        self, program: Program, checked: Checked, hooks: Hooks | None
    ) -> Callable[..., Any]:
        """Compiles the code outside classes, and each class not yet compiled for these hooks."""
        state = self._state
        calls: dict[str, object] = {"begin": self._begin} if hooks else {}
        if hooks and hooks.pausing:
            calls["pause"] = None
        if hooks and hooks.watching:
            calls["done"] = self._done
        if hooks and (hooks.pausing or hooks.watching):
            calls["returning"] = self._returning
        for name, types in state.types.items():
            if state.compiled.get(name) != tuple(calls):
                state.compiled.pop(name, None)
                unit = Unit(state.table, state.classes, calls)
                for attribute, function in compile_class(unit, state.table[name], types).items():
                    setattr(state.classes[name], attribute, function)
                state.compiled[name] = tuple(calls)
        return compile_input(Unit(state.table, state.classes, calls), program, checked.types)

    def _error(self, stop: Exception) -> Exception:
        """The exception to raise in place of `stop`, which ended the compiled code."""
        if isinstance(stop, LanguageError):  # raised by a hook; add the calls under way
            return LanguageError(stop.diagnostic._replace(notes=errors.locate(stop)[1]))
        if isinstance(stop, Aborted):
            self._context.output.write("abort\n")
        diagnostic = errors.explain(stop)
        if diagnostic is None:
            return stop
        hooks = self._context.hooks
        if hooks and hooks.watching and (whole := errors.locate(stop)[0]):
            # End the trace with the expression that failed, even if it is not normally a step.
            with suppress(LanguageError):  # reaching the step limit must not hide this error
                hooks.begin(whole)
        return LanguageError(diagnostic)

    # What compiled code calls.

    def _begin(self, span: Span) -> None:
        assert self._context.hooks
        self._context.hooks.begin(span)

    def _done(self, span: Span, event: Event, scope: Scope | None, test: bool | None) -> None:
        assert self._context.hooks
        self._context.hooks.done(span, event, lambda: self._snapshots.take(scope), test)

    def _returning(self, span: Span, scope: Scope | None, value: object) -> object:
        hooks, result = self._context.hooks, Result(value)
        assert hooks
        hooks.returning(span, result)
        if hooks.watching:
            hooks.done(span, "return", lambda: self._snapshots.take(scope, result))
        return value

    def _restore(self, node: Saved) -> None:
        from loops_repl.languages.cool.state.saving import restore

        restore(node, self._state.classes, self._state.variables, self._self)


def _result(value: object, program: Program, types: Types) -> Answer:
    kind = next(types[id(item)] for item in reversed(program.items) if id(item) in types)
    text = in_detail(value, most=MAX_SHOWN_RESULT)
    python = to_text(value) if isinstance(value, str) else text if is_object(value) else value
    return Answer(python, f"{text} : {kind}")
