"""The table of classes, and the checks on their declarations, in the reference's order."""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush

from loops_repl.core.diagnostics import LanguageError, Note, did_you_mean, error
from loops_repl.core.source import Source, Span
from loops_repl.core.text import plural, shorten, to_bytes
from loops_repl.languages.cool.error_lines import type_error
from loops_repl.languages.cool.syntax.tree import SELF_TYPE, Class, Declaration, Method

BASIC = ("Int", "Bool", "String")
MAX_INHERITANCE_DEPTH = 2_500
_NOWHERE = Source("<built-in>", "").beginning()
_OTHER_NAMES = {"Integer": "Int", "Boolean": "Bool", "Str": "String", "Void": "Object"}
_OTHER_NAMES |= {"Float": "Int", "Double": "Int", "Long": "Int", "Char": "String"}


class ClassInfo:
    """A class, its parent, and the features that it declares itself."""

    def __init__(self, node: Class, parent: "ClassInfo | None") -> None:
        self.node = node
        self.name = node.name
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        self.attributes = {f.name: f for f in node.features if isinstance(f, Declaration)}
        self.methods = {f.name: f for f in node.features if isinstance(f, Method)}
        self.initialised = [a for a in self.attributes.values() if a.value is not None]
        self.has_initialisers: bool = bool(self.initialised or (parent and parent.has_initialisers))

    def lineage(self) -> Iterator["ClassInfo"]:
        """This class, then its ancestors from the nearest."""
        info: ClassInfo | None = self
        while info:
            yield info
            info = info.parent

    def descends_from(self, name: str) -> bool:
        return any(info.name == name for info in self.lineage())

    def attribute(self, name: str) -> Declaration | None:
        return next((c.attributes[name] for c in self.lineage() if name in c.attributes), None)

    def method(self, name: str) -> Method | None:
        return next((c.methods[name] for c in self.lineage() if name in c.methods), None)

    def all_attributes(self) -> list[Declaration]:
        """In the order of initialisation."""
        return [a for info in reversed([*self.lineage()]) for a in info.attributes.values()]

    def all_methods(self) -> list[tuple[str, Method]]:
        """Each with the class that defines it. An override takes the place of what it replaces."""
        table = {
            name: (info.name, method)
            for info in reversed([*self.lineage()])
            for name, method in info.methods.items()
        }
        return list(table.values())


ClassTable = dict[str, ClassInfo]  # parents come before their children


def _built_in_classes() -> ClassTable:
    def method(name: str, result: str, **formals: str) -> Method:
        declared = tuple(
            Declaration(*f, None, _NOWHERE, _NOWHERE, _NOWHERE) for f in formals.items()
        )
        return Method(name, declared, result, None, _NOWHERE, _NOWHERE, _NOWHERE)

    methods = {
        "Object": (
            method("abort", "Object"),
            method("copy", SELF_TYPE),
            method("type_name", "String"),
        ),
        "IO": (
            method("in_int", "Int"),
            method("in_string", "String"),
            method("out_int", SELF_TYPE, x="Int"),
            method("out_string", SELF_TYPE, x="String"),
        ),
        "String": (
            method("concat", "String", s="String"),
            method("length", "Int"),
            method("substr", "String", i="Int", l="Int"),
        ),
        "Int": (),
        "Bool": (),
    }
    table: ClassTable = {}
    for name, features in methods.items():
        node = Class(name, None, features, _NOWHERE, None, _NOWHERE)
        table[name] = ClassInfo(node, table.get("Object"))
    return table


BUILT_IN = _built_in_classes()


def extend(known: ClassTable, classes: Sequence[Class]) -> ClassTable:
    """A new table with these classes too. Raises the first error in their declarations."""
    nodes = _by_name(classes)
    names = {*known, *nodes}
    for node in classes:
        _check_parent(node, names)
    table = dict(known)
    children: dict[str, list[Class]] = {}
    for node in classes:
        children.setdefault(node.parent or "Object", []).append(node)
    waiting = [node for node in reversed(classes) if (node.parent or "Object") in known]
    while waiting:
        node = waiting.pop()
        parent = table[node.parent or "Object"]
        if parent.depth == MAX_INHERITANCE_DEPTH:
            message = f"This class has more than {MAX_INHERITANCE_DEPTH:,} ancestors"
            raise error("LimitError", message, node.name_span, "Let it inherit from a higher one.")
        table[node.name] = ClassInfo(node, parent)
        waiting += reversed(children.get(node.name, ()))
    for info in _in_order_of_checking(table, classes):
        if info.name in nodes and info.parent:
            _check_features(info.node, info.parent, names)
    for node in classes:
        if node.name not in table:
            raise _cycle(node, nodes)
    return table


def check_main(table: ClassTable, program: Span) -> None:
    if "Main" not in table:
        advice = "A program starts at `class Main { main() : Object { ... }; };`."
        if "\r" in program.source.text:
            from loops_repl.languages.cool.syntax.advice import lost_in_comment

            if lost := lost_in_comment(program.source):
                advice, program = f"{lost.message}. {lost.advice}", lost.span
        raise type_error("There is no class `Main`", program, advice, line=0)
    main = table["Main"].method("main")
    if main is None:
        advice = "Add `main() : Object { ... };`, where the program starts."
        raise type_error(
            "`Main` has no method `main`", table["Main"].node.name_span, advice, line=0
        )
    if main.formals:
        advice = "Remove them. A program gets its input from `in_string` and `in_int`."
        raise type_error("`main` cannot have formals", main.formals[0].span, advice, line=0)


def undefined_class(
    name: str, span: Span, known: Iterable[str], line: int | None = None
) -> LanguageError:
    near = f"Did you mean `{_OTHER_NAMES[name]}`?" if name in _OTHER_NAMES else ""
    advice = near or did_you_mean(name, [*sorted(known), SELF_TYPE])
    if not near:
        elsewhere = "Classes that need each other go in one input."
        if span.source.role != "input":
            elsewhere = "If another file has it, join the two files into one."
        define = f"{'Or define' if advice else 'Define'} it with `class {name} {{ ... }};`."
        advice = f"{advice} {define}\n{elsewhere}".lstrip()
    return type_error(f"There is no class `{name}`", span, advice, line=line)


def refuse_self(name: str, span: Span) -> None:
    if name == "self":
        advice = "`self` is always the current object. Choose another name."
        raise type_error("Nothing can be declared as `self`", span, advice)


def _repeated(what: str, name: str, span: Span, first: Span, advice: str) -> LanguageError:
    notes = (Note("It was first defined", first),)
    return type_error(f"The {what} `{name}` is already defined", span, advice, notes)


def _by_name(classes: Sequence[Class]) -> dict[str, Class]:
    nodes: dict[str, Class] = {}
    for node in classes:
        name, span = node.name, node.name_span
        if name in BUILT_IN or name == SELF_TYPE:
            message = f"`{name}` is built in, and cannot be defined again"
            raise type_error(message, span, "Choose another name.")
        if name in nodes:
            raise _repeated("class", name, span, nodes[name].name_span, "Rename one of them.")
        nodes[name] = node
    return nodes


def _check_parent(node: Class, names: set[str]) -> None:
    parent, span = node.parent, node.parent_span
    if parent is None or span is None:
        return
    if parent in BASIC or parent == SELF_TYPE:
        advice = f"Give `{node.name}` an attribute of that type instead."
        raise type_error(f"A class cannot inherit from `{parent}`", span, advice)
    if parent not in names:
        raise undefined_class(parent, span, names)


def _in_order_of_checking(table: ClassTable, classes: Sequence[Class]) -> Iterator[ClassInfo]:
    """Of the classes whose parents are done, the reference takes the first in its hash table."""
    positions = {node.name: position for position, node in enumerate(classes)}
    children: dict[ClassInfo | None, list[str]] = {}
    for info in table.values():
        children.setdefault(info.parent, []).append(info.name)
    ready = [(0, 0, "Object")]
    while ready:
        yield (info := table[heappop(ready)[-1]])
        for name in children.get(info, ()):
            heappush(ready, (_bucket(name), -positions.get(name, -1), name))


def _bucket(name: str) -> int:
    code = 0
    for byte in to_bytes(name):
        code = (code * 19 + byte) & 0x3FFFFFFF
    return code % 255


def _check_features(node: Class, parent: ClassInfo, names: set[str]) -> None:
    """Three passes: each feature by itself, repeated attributes, and overriding methods."""
    methods: dict[str, Method] = {}
    for feature in node.features:
        name, span = feature.name, feature.name_span
        if isinstance(feature, Declaration):
            refuse_self(name, span)
        elif methods.setdefault(name, feature) is not feature:
            advice = "Rename one of them: Cool has no overloading."
            raise _repeated("method", name, span, methods[name].name_span, advice)
        else:
            _check_formals(feature, names)
        _check_defined(feature, names)
    attributes: dict[str, Declaration] = {}
    for feature in node.features:
        if isinstance(feature, Declaration):
            name, span = feature.name, feature.name_span
            if earlier := attributes.get(name) or parent.attribute(name):
                advice = "Choose another name. A class has all its ancestors' attributes."
                raise _repeated("attribute", name, span, earlier.name_span, advice)
            attributes[name] = feature
    for name, method in methods.items():
        if inherited := parent.method(name):
            _check_override(method, inherited)


def _check_defined(node: Declaration | Method, names: set[str]) -> None:
    if node.type != SELF_TYPE and node.type not in names:
        raise undefined_class(node.type, node.type_span, names)


def _check_formals(method: Method, names: set[str]) -> None:
    seen: dict[str, Span] = {}
    for formal in method.formals:
        name, span = formal.name, formal.name_span
        refuse_self(name, span)
        if name in seen:
            raise _repeated("formal", name, span, seen[name], "Rename one of them.")
        seen[name] = span
        if formal.type == SELF_TYPE:
            advice = "Name a class: a caller cannot know the dynamic class of the receiver."
            raise type_error("A formal cannot have the type SELF_TYPE", formal.type_span, advice)
        _check_defined(formal, names)


def _check_override(method: Method, inherited: Method) -> None:
    def mismatch(difference: str, span: Span) -> LanguageError:
        message = f"`{method.name}` overrides a method {difference}"
        advice = f"Keep the very same types, `{inherited.signature}`, or choose another name."
        notes = (Note("That method is", inherited.name_span),) if inherited.body else ()
        return type_error(message, span, advice, notes)

    if method.type != inherited.type:
        raise mismatch(f"that returns {inherited.type}, not {method.type}", method.type_span)
    if len(method.formals) != len(inherited.formals):
        raise mismatch(f"that has {plural(len(inherited.formals), 'formal')}", method.name_span)
    for new, old in zip(method.formals, inherited.formals, strict=True):
        if new.type != old.type:
            raise mismatch(f"that takes {old.type} here, not {new.type}", new.type_span)


def _cycle(node: Class, nodes: dict[str, Class]) -> LanguageError:
    """For a class that does not descend from Object, and so leads into a cycle."""
    path: dict[str, int] = {}
    while node.name not in path:
        path[node.name] = len(path)
        node = nodes[node.parent or ""]
    circle = shorten(" inherits ".join([*list(path)[path[node.name] :], node.name]), 200)
    advice = f"{circle}. Change one `inherits`."
    return type_error(f"`{node.name}` is its own ancestor", node.name_span, advice, line=0)


def outdated(table: ClassTable, redefined: set[str]) -> set[str]:
    """The classes of the table that are, or descend from, one of those being defined."""
    stale: set[str] = set()
    if table.keys() & redefined:
        for info in table.values():
            if info.name in redefined or (info.parent and info.parent.name in stale):
                stale.add(info.name)
    return stale


def holders(table: ClassTable, stale: set[str]) -> set[str]:
    """The static types whose values could be, or could lead to, an object of a stale class."""
    users: dict[str, list[str]] = {}  # for each type, the classes with an attribute of it
    for info in table.values():
        for attribute in info.all_attributes():
            users.setdefault(attribute.type, []).append(info.name)
    found: set[str] = set()
    waiting = list(stale)
    while waiting:
        for info in table[waiting.pop()].lineage():
            if info.name in found:
                break
            found.add(info.name)
            waiting += users.get(info.name, ())
    return found
