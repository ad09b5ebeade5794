"""Finding the fields and methods of an object, and judging who may use them."""

from collections.abc import Sequence

from loops_repl.core.diagnostics import LanguageError, did_you_mean, error
from loops_repl.core.source import Span
from loops_repl.core.text import listing, plural
from loops_repl.languages.jset.check.classes import Body, Class, ClassTable, Slot
from loops_repl.languages.jset.syntax import tree as t
from loops_repl.languages.jset.values import Object

SET_METHODS = {"insert": "(values)", "delete": "(values)", "map": "(name -> expression)"}


def find_field(of: Class, name: str, running: Class | None, table: ClassTable, span: Span) -> Slot:
    """The field that the code of `running` means. Its own comes before a subclass's."""
    if running and running.name in of.lineage:
        own = running.fields.get(name)
        if own and own.owner == running.name and (running is of or own.key in of.slots):
            return own
    if name not in of.fields:
        advice = ""
        if body := of.methods.get(name):
            takes_some = isinstance(body.node, t.Method) and body.node.parameters
            advice = f"It is a method: call it, as in `.{name}({'…' if takes_some else ''})`."
        raise _no_member(of, "field", name, span, advice)
    slot = of.fields[name]
    if not may_use(slot, running, table):
        users = "its own code" if slot.access == "private" else "its own and its subclasses' code"
        message = f"The field `{name}` of `{slot.owner}` is {slot.access}"
        where = f"in `{running.name}`" if running else "outside any class"
        advice = f"This code is {where}. `{slot.owner}` keeps the field for {users}."
        raise error("EvalError", message, span, advice)
    return slot


def may_use(slot: Slot, running: Class | None, table: ClassTable) -> bool:
    """The code of a nested class counts as that of the classes around it too."""
    if slot.access == "public" or running is None:
        return slot.access == "public"
    if slot.owner == running.name or slot.owner in running.enclosing:
        return True
    outers = [table.link(table.declared[n]) for n in running.enclosing if n in table.declared]
    return slot.access == "protected" and any(slot.owner in c.lineage for c in (running, *outers))


def check_not_final(slot: Slot, span: Span) -> None:
    if slot.constant:
        message = f"The field `{slot.key}` of `{slot.owner}` is final"
        raise error("EvalError", message, span, "The fields of an interface never change.")


def find_method(of: Class, name: str, span: Span) -> Body:
    if name not in of.methods:
        advice = "It is a field: leave out the parentheses." if name in of.fields else ""
        raise _no_member(of, "method", name, span, advice)
    return of.methods[name]


def parameter_names(body: Body, arguments: Sequence[t.Argument], span: Span) -> list[str]:
    """The parameter that each argument is for."""
    assert isinstance(body.node, t.Method)
    declared = body.node.parameters
    names: dict[str, None] = {}

    def wrong(complaint: str, place: Span, advice: str = "") -> LanguageError:
        assert isinstance(body.node, t.Method)
        title = f"{body.owner.name}.{body.node.name}"
        usage = f"It is `{title}({', '.join(declared or ())})`."
        if declared is None:
            usage = "It declares no parameters, so pass each by name, with `Parameter`."
        return error("EvalError", f"`{title}` {complaint}", place, f"{advice} {usage}".lstrip())

    for index, argument in enumerate(arguments):
        if isinstance(argument, t.Parameter):
            name = argument.name
            if declared is not None and name not in declared:
                near = did_you_mean(name, declared)
                raise wrong(f"has no parameter `{name}`", argument.span, near)
        elif declared and index < len(declared):
            name = declared[index]
        else:
            counts = f"{plural(len(declared or ()), 'argument')}, but is given {len(arguments)}"
            raise wrong(f"takes {counts}", argument.span)
        if name in names:
            raise wrong(f"is given `{name}` twice", argument.span)
        names[name] = None
    if declared and len(names) < len(declared):
        missing = listing([f"`{name}`" for name in declared if name not in names], "and")
        raise wrong(f"needs a value for {missing}", span)
    return list(names)


def enclosing_object(this: Object | None, name: str) -> Object | None:
    """`this`, or the nearest object around it, that is of the class."""
    while this and name not in this.of.lineage:
        this = this.outer
    return this


def _no_member(of: Class, what: str, name: str, span: Span, advice: str) -> LanguageError:
    names = list(of.fields if what == "field" else of.methods)
    listed = f"It has {listing([f'`{other}`' for other in names[:10]], 'and')}." if names else ""
    advice = advice or did_you_mean(name, names) or listed
    return error("EvalError", f"`{of.name}` has no {what} `{name}`", span, advice)
