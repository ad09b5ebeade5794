"""Finding the fields and methods of an object, and judging who may use them."""

from collections.abc import Sequence

from loops_repl.core.diagnostics import LanguageError, did_you_mean, error
from loops_repl.core.source import Span
from loops_repl.core.text import listing, plural
from loops_repl.languages.jset.check.classes import Body, Class, ClassTable, Slot
from loops_repl.languages.jset.notation import described
from loops_repl.languages.jset.run.operators import NULL_ADVICE
from loops_repl.languages.jset.syntax import tree as s
from loops_repl.languages.jset.values import Datum, Object, Set

SET_METHODS = {"insert": "(values)", "delete": "(values)", "map": "(name -> expression)"}


def find_field(of: Class, name: str, running: Class | None, table: ClassTable, span: Span) -> Slot:
    """The field that the code of `running` means. Its own comes before a subclass's."""
    if running and running.name in of.lineage:
        own = running.fields.get(name)
        if own and own.owner == running.name and (running is of or own.key in of.slots):
            return own
    if name not in of.fields:
        advice = f"It is a method: call it, as in `.{name}()`." if name in of.methods else ""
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


def parameter_names(body: Body, arguments: Sequence[s.Argument], span: Span) -> list[str]:
    """The parameter that each argument is for."""
    assert isinstance(body.node, s.Method)
    declared = body.node.parameters
    names: dict[str, None] = {}

    def wrong(complaint: str, place: Span, advice: str = "") -> LanguageError:
        assert isinstance(body.node, s.Method)
        title = f"{body.owner.name}.{body.node.name}"
        usage = f"It is `{title}({', '.join(declared or ())})`."
        if declared is None:
            usage = "It declares no parameters, so pass each by name, with `Parameter`."
        return error("EvalError", f"`{title}` {complaint}", place, f"{advice} {usage}".lstrip())

    for index, argument in enumerate(arguments):
        if isinstance(argument, s.Parameter):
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


def check_outer(of: Class, datum: Datum, span: Span) -> Object:
    """The object before `.new`."""
    if of.outer is None:
        message = f"`{of.name}` is not a nested class, so it needs no outer object"
        raise error("EvalError", message, span, f"Write `new {of.name}()`.")
    if not (isinstance(datum, Object) and of.outer in datum.of.lineage):
        message = f"{_nesting(of)}, but this is {described(datum)}"
        raise error("EvalError", message, span, f"Use an object of `{of.outer}`.")
    return datum


def outer_missing(of: Class, span: Span) -> LanguageError:
    message = f"{_nesting(of)}, so it needs an object of that class"
    return error("EvalError", message, span, f"Write `outer.new {of.name}()`.")


def no_enclosing_object(this: Object, running: Class, outer: str, span: Span) -> LanguageError:
    """For `outer.this`."""
    if outer not in running.enclosing:
        message = f"This code is in `{running.name}`, which is not nested in `{outer}`"
        return error("EvalError", message, span, did_you_mean(outer, running.enclosing))
    message = f"This code is nested in `{outer}`, but `{this!r}` belongs to no object of that class"
    advice = f"An object has one outer object, and {_nesting(this.of)}. "
    advice += f"Let `{this.of.outer}` extend `{outer}`, or move the class into `{outer}`."
    return error("EvalError", message, span, advice)


def _nesting(of: Class) -> str:
    """Why the objects of the class need an outer object."""
    nested = next(name for name, d in reversed(of.lineage.items()) if d.outer == of.outer)
    subject = f"`{of.name}`" if nested == of.name else f"`{of.name}` extends `{nested}`, which"
    return f"{subject} is nested in `{of.outer}`"


def how_to_bind(name: str, this: Object | None, table: ClassTable) -> str:
    """Advice for an unknown name where a value is needed."""
    if this and name in this.of.fields:
        return f"The field is `this.{name}`."
    if name in table.declared:
        return f"`{name}` names a type, not a value. `new` makes an object of a class."
    return _JAVA_NAMES.get(name, f"Assign to `{name}` first.")


def not_an_object(datum: Datum, what: str, name: str, span: Span) -> LanguageError:
    if isinstance(datum, Set) and name == "map":
        return error("EvalError", "`map` needs a function", span, "Write `.map(n -> n + 1)`.")
    advice = NULL_ADVICE if datum is None else ""
    if isinstance(datum, Set):
        advice = did_you_mean(name, SET_METHODS) or "A set has `insert`, `delete` and `map`."
        advice = _SET_HABITS.get(name, advice)
    elif name in SET_METHODS and datum is not None:
        advice = f"`{name}` is for sets."
    return error("EvalError", f"There is no {what} `{name}` in {described(datum)}", span, advice)


def not_a_set(datum: Datum, span: Span) -> LanguageError:
    return error("EvalError", f"`map` needs a set, but this is {described(datum)}", span)


def this_outside_class(span: Span) -> LanguageError:
    message = "`this` has a meaning only in a method or constructor"
    return error("EvalError", message, span, "Outside a class, write `object.field`.")


def return_outside_call(span: Span) -> LanguageError:
    message = "`return` can be used only in a method or a `map` function"
    return error("EvalError", message, span, "To show a value, write `print(…);`.")


def definition_inside_call(span: Span) -> LanguageError:
    message = "A class, interface or exception cannot be defined inside a method or function"
    return error("EvalError", message, span, "Move it to the top level.")


_JAVA_NAMES = {
    "super": "There is no `super`. Give the parent's method a name of its own, and call that.",
    "System": "To print, write `print(…);`.",
}
_SET_HABITS = {
    "add": "Write `insert`.",
    "remove": "Write `delete`.",
    "contains": "Write `element in set`.",
    "union": "Write `a | b`.",
    "isEmpty": "Write `set == {}`.",
}


def _no_member(of: Class, what: str, name: str, span: Span, advice: str) -> LanguageError:
    names = list(of.fields if what == "field" else of.methods)
    listed = f"It has {listing([f'`{other}`' for other in names[:10]], 'and')}." if names else ""
    advice = advice or did_you_mean(name, names) or listed
    return error("EvalError", f"`{of.name}` has no {what} `{name}`", span, advice)
