"""What can be found without running: broken class rules, code that must fail, and slips."""

from collections.abc import Callable, Iterator, Mapping

from loops_repl.core.diagnostics import Diagnostic, LanguageError, did_you_mean, error
from loops_repl.core.limits import MAX_SUGGESTIONS
from loops_repl.core.source import Span
from loops_repl.languages.jset.check import members, operands, slips
from loops_repl.languages.jset.check.classes import Class, ClassTable
from loops_repl.languages.jset.check.errors import (
    FOREIGN_NAMES,
    definition_inside_call,
    outer_missing,
    return_outside_call,
    this_outside_class,
)
from loops_repl.languages.jset.nodes import Node, children, walk
from loops_repl.languages.jset.syntax import tree as t
from loops_repl.languages.jset.syntax.free_names import names_read
from loops_repl.languages.jset.values import Object, Set


def findings(
    program: t.Program, variables: Mapping[str, object], known: ClassTable
) -> list[Diagnostic]:
    classes, found = known.with_definitions(program)
    checker = _Checker(program, variables, classes)
    outside = walk(program, lambda node: isinstance(node, slips.Code))
    top = {
        *variables,
        *(n for node in outside if not isinstance(node, slips.Code) for n in _binds(node)),
    }
    # Each node with the class around it, and what kind of code it is in.
    waiting: list[tuple[Node, Class | None, str]] = [(program, None, "program")]
    while waiting:
        node, running, place = waiting.pop()
        try:
            checker.check(node, running, place)
        except LanguageError as fault:
            found.append(fault.diagnostic)
        if isinstance(node, slips.Code):
            found += slips.warnings(node, running, checker.linked, top)
        match node:
            case t.ClassDefinition(name):
                running, place = checker.linked.get(name), "class"
            case t.Method() | t.Constructor():
                place = "method"
            case t.AnonymousFunction() if place == "program":
                place = "function"
            case t.DefineMacro():  # it means what it does where it is used
                running, place = None, "method"
            case t.Restore():
                continue
        waiting += [(child, running, place) for child in reversed(children(node))]
    found = [f._replace(kind="TypeError") if f.kind == "EvalError" else f for f in found]
    return sorted(dict.fromkeys(found), key=lambda finding: finding.span.start)


class _Checker:
    def __init__(
        self, program: t.Program, variables: Mapping[str, object], classes: ClassTable
    ) -> None:
        self._classes = classes
        self.linked = dict(_sound_classes(classes))
        nodes = list(walk(program))
        self._names = {*variables, *(name for node in nodes for name in _binds(node))}
        self._updates = {node.ident: node for node in nodes if isinstance(node, t.Assign)}
        self._warned: set[str] = set()
        # An object made before its class was redefined keeps the old one.
        older = [held.of for held in variables.values() if isinstance(held, Object)]
        self._fields: dict[str, list[Class]] = {}  # the classes that have each name
        self._methods: dict[str, list[Class]] = {}
        for of in dict.fromkeys([*self.linked.values(), *older]):
            for name in of.fields:
                self._fields.setdefault(name, []).append(of)
            for name in (*of.methods, *of.promised):
                self._methods.setdefault(name, []).append(of)
        # A class that breaks a rule may be the one that has a member.
        self._knows_members = len(self.linked) == len(classes.declared)

    def check(self, node: Node, running: Class | None, place: str) -> None:
        """Raises the node's own fault, if it has one."""
        match node:
            case t.Variable(name) | t.SetChange(name) if name not in self._names:
                self._warn_of_unknown(name, node, running)
            case t.Binary(t.Value() as left, t.Value() as right) if node.symbol not in ("&&", "||"):
                operands.check_operands(node, left.datum, right.datum)
            case t.Binary(left, right):
                for operand in (left, right):
                    if isinstance(operand, t.Value):
                        operands.check_operand(node, operand, operand.datum)
            case t.Negate(t.Value() as operand):
                operands.check_negated(node, operand.datum)
            case t.Return() if place == "program":
                raise return_outside_call(node.span)
            case t.This() | t.ThisObject() if place in ("program", "function"):
                raise this_outside_class(node.span)
            case t.DefineClass() | t.DefineInterface() | t.ExceptionClassDef() if (
                place != "program"
            ):
                raise definition_inside_call(node.span)
            case t.NewObject(name, outer) if (
                name in self.linked or name not in self._classes.declared
            ):
                of = self._classes.concrete(name, node.span)
                if of.outer and outer is None and place in ("program", "function"):
                    raise outer_missing(of, node.span)
            case t.Throw(name) | t.CatchBlock(name) if name != t.ANY:
                self._classes.find(name, "exception", node.span)
            case t.Try(_, handlers):
                _check_handlers(list(handlers))
            case t.Assign(t.This(name, None) as target) if running and name in running.fields:
                members.check_not_final(running.fields[name], target.span)
            case t.This(name, None) if running and name in running.fields:
                members.find_field(running, name, running, self._classes, node.span)
            case t.This(name) | t.FieldAccess(_, name) if self._knows_members:
                owners = _having(self._fields, "field", name, node.span)
                if place in ("program", "function"):
                    _one_must_pass(
                        owners,
                        lambda of: members.find_field(of, name, None, self._classes, node.span),
                    )
            case t.Call(_, name, given) if self._knows_members and name not in members.SET_METHODS:
                owners = _having(self._methods, "method", name, node.span)
                _one_must_pass(
                    [of for of in owners if name in of.methods],
                    lambda of: members.parameter_names(of.methods[name], given, node.span),
                )

    def _warn_of_unknown(self, name: str, node: Node, running: Class | None) -> None:
        if name in self._warned or (
            running and name in slips.fields_in_reach(running, self.linked)
        ):
            return  # a field without `this` has its own warning
        self._warned.add(name)
        advice = did_you_mean(name, self._names) if len(self._warned) <= MAX_SUGGESTIONS else ""
        advice = FOREIGN_NAMES.get(name, advice)
        if isinstance(node, t.SetChange):
            advice = advice or f"Start it first, with `{name} = {{}};`"
        elif update := self._updates.get(name):
            advice = f"Start it first, as in `{name} = {_neutral(update.exp)};`"
        message = f"Nothing gives `{name}` a value, so it stays unknown"
        raise error("Warning", message, node.span, advice)


def _having(owners: dict[str, list[Class]], what: str, name: str, span: Span) -> list[Class]:
    if name not in owners:
        raise error(
            "TypeError", f"No class has a {what} `{name}`", span, did_you_mean(name, owners)
        )
    return owners[name]


def _one_must_pass(candidates: list[Class], attempt: Callable[[Class], object]) -> None:
    """An object's class is not known before running, so a use is wrong only if it suits none."""
    faults = []
    for candidate in candidates:
        try:
            attempt(candidate)
            return
        except LanguageError as fault:
            faults.append(fault)
    if faults:
        raise faults[0]


def _sound_classes(classes: ClassTable) -> Iterator[tuple[str, Class]]:
    for name, declaration in classes.declared.items():
        try:
            yield name, classes.link(declaration)
        except LanguageError:
            continue  # reported with its definition


def _binds(node: Node) -> tuple[str, ...]:
    match node:
        case t.Assign(str(name), value) if name in names_read([value]):
            return ()  # it needs a value to begin with
        case t.Assign(str(name) | t.ScopeResolvedVariable(_, name)) | t.DefineMacro(name):
            return (name,)
        case t.AnonymousFunction(_, name) | t.CatchBlock(_, _, str(name)):
            return (name,)
        case t.Method(parameters=names):
            return names or ()
        case _:
            return ()


def _neutral(update: t.Expression) -> str:
    """The value that a sum, a product, a string or a set starts from."""
    for part in walk(update):
        datum = part.datum if isinstance(part, t.Value) else None
        if isinstance(part, t.Union | t.SetLiteral) or isinstance(datum, Set):
            return "{}"
        if isinstance(datum, str):
            return '""'
    return "1" if isinstance(update, t.CartesianProduct) else "0"


def _check_handlers(handlers: list[t.CatchBlock]) -> None:
    caught: set[str] = set()
    for handler in handlers:
        if caught & {t.ANY, handler.className}:
            message = "This `catch` never runs, since an earlier one takes its exceptions"
            raise error("Warning", message, handler.span, "A bare `catch` goes last.")
        caught.add(handler.className)
