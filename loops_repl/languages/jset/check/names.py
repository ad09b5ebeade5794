"""The variables, members and classes of a JSet program, for editors.

A method sees its caller's variables, and an object's class is unknown before running. So all the
variables of one spelling are one family, as are all the fields and all the methods. A use refers to
the likeliest member of its family: the one in the nearest enclosing scope or class, else the first.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from loops_repl.core.names import Names, NameTokens, Occurrence, Symbol, SymbolKind, whole_source
from loops_repl.core.source import Span
from loops_repl.core.text import shorten
from loops_repl.languages.jset.check.classes import ClassTable, valid_classes
from loops_repl.languages.jset.check.members import SET_METHODS
from loops_repl.languages.jset.nodes import Node, children
from loops_repl.languages.jset.syntax import tree as t
from loops_repl.languages.jset.syntax.lexer import JSetLexer
from loops_repl.languages.jset.values import Set

# JSet looks up each sort of name separately, so a field and a variable may share a spelling.
_Sort = Literal["variable", "field", "method", "class", "namespace"]
_SET = "<set>"  # stands for the class of sets


class _Place(NamedTuple):
    """What surrounds a node."""

    scopes: tuple[Span, ...]  # the whole source, then each enclosing scope, method and function
    owner: str | None = None  # the enclosing class


class _Use(NamedTuple):
    family: tuple[_Sort, str]
    span: Span
    homes: Sequence[Span | str]  # the scopes or classes in which to look first, in order
    is_write: bool


class JSetNames(Names):
    clash_reason = (
        "JSet matches names by their spelling while it runs: "
        "a method even sees its caller's variables."
    )

    def __init__(self, program: t.Program) -> None:
        super().__init__()
        self._everywhere = whole_source(program.span)
        self._tokens = NameTokens(JSetLexer(program.span.source), ("NAME", "PRINT"))
        self._linked = dict(valid_classes(ClassTable().with_definitions(program)[0]))
        # For each family, its symbol in each scope or class that defines one.
        self._families: dict[tuple[_Sort, str], dict[Span | str, Symbol]] = {}
        self._uses: list[_Use] = []
        self._targets: set[int] = set()  # the ids of nodes such as `this.x` in `this.x = 1;`
        self._held: dict[str, set[str | None]] = {}  # the classes assigned to each variable
        for name, usage in SET_METHODS.items():
            symbol = Symbol(name, "method", name + usage, is_built_in=True, family=("method", name))
            self._families["method", name] = {_SET: self.add(symbol)}
        waiting: list[tuple[Node, _Place]] = [(program, _Place((self._everywhere,)))]
        while waiting:
            node, place = waiting.pop()
            inner = self._definitions(node, place)
            self._references(node, place)
            waiting += [(child, inner) for child in reversed(children(node))]
        self.occurrences += [Occurrence(u.span, self._resolve(u), u.is_write) for u in self._uses]

    def members(self, receiver: Sequence[str], offset: int) -> list[Symbol]:
        owner = None
        if list(receiver) == ["this"]:
            around = [s for s in self.symbols if s.kind == "class" and _contains(s.extent, offset)]
            owner = around[-1].name if around else None
        elif len(receiver) == 1:
            held = self._held.get(receiver[0], {receiver[0]})
            owner = next(iter(held)) if len(held) == 1 else None
        if owner != _SET and owner not in self._linked:
            return super().members(receiver, offset)
        lineage = self._lineage(owner)
        return [
            homes[home]
            for home in lineage
            for (sort, _), homes in self._families.items()
            if sort in ("field", "method") and home in homes
        ]

    def _definitions(self, node: Node, place: _Place) -> _Place:
        """Records the names that the node defines. Returns the place of the node's children."""
        scope, owner = place.scopes[-1], place.owner or ""
        opened = place._replace(scopes=(*place.scopes, node.span))
        names = self._tokens.within(node.span.start, node.span.end)
        listed = node.span if len(place.scopes) == 1 else None  # the outline omits local variables
        match node:
            case t.Assign(str(name), value):
                self._define(next(names), "variable", "variable", scope, name, listed)
                self._held.setdefault(name, set()).add(_class_of(value))
            case t.Assign(target):
                self._targets.add(id(target))
            case t.DefineMacro():
                self._define(
                    next(names), "variable", "macro", scope, shorten(node.span.text), listed
                )
            case t.Scope(name):
                if name:
                    detail = f"scope {name}"
                    self._define(
                        next(names), "namespace", "namespace", node.span, detail, node.span
                    )
                return opened
            case t.AnonymousFunction():
                self._parameter(next(names), node.span, "a function")
                return opened
            case t.CatchBlock(_, _, str(name)):
                detail = f"{name}  // the reason of {node.className}"
                self._define([*names][1], "variable", "variable", scope, detail)
            case t.Constructor():
                return opened
            case t.Method(name) | t.AbstractMethod(name) | t.InterfaceMethod(name):
                is_concrete = isinstance(node, t.Method) and node.commands
                end = children(node)[0].span.start if is_concrete else node.span.end
                own, *parameters = self._tokens.within(node.span.start, end)
                heading = f"{name}({', '.join(spelling for spelling, _ in parameters)})"
                self._define(own, "method", "method", owner, f"{heading}  // in {owner}", node.span)
                for parameter in parameters:
                    self._parameter(parameter, node.span, heading)
                return opened
            case t.Field() | t.InterfaceField():
                detail = f"{shorten(node.span.text)}  // in {owner}"
                self._define(next(names), "field", "field", owner, detail, node.span)
            case t.ClassDefinition(name) | t.DefineInterface(name) | t.ExceptionClassDef(name):
                kind: SymbolKind = "interface" if isinstance(node, t.DefineInterface) else "class"
                heading = shorten(node.span.text, 200).partition("{")[0].rstrip()
                self._define(next(names), "class", kind, self._everywhere, heading, node.span)
                return place._replace(owner=name)
        return place

    def _parameter(self, token: tuple[str, Span], scope: Span, owner: str) -> None:
        detail = f"{token[0]}  // a parameter of {owner}"
        self._define(token, "variable", "parameter", scope, detail)
        self._held.setdefault(token[0], set()).add(None)

    def _define(
        self,
        token: tuple[str, Span],
        sort: _Sort,
        kind: SymbolKind,
        home: Span | str,
        detail: str,
        extent: Span | None = None,
    ) -> None:
        """Records a definition in a scope or a class. A second one there is an assignment."""
        name, span = token
        homes = self._families.setdefault((sort, name), {})
        if home not in homes:
            scope = home if isinstance(home, Span) else None
            symbol = Symbol(name, kind, detail, span, scope, extent)
            symbol.family = (sort, name)
            homes[home] = self.add(symbol)
        self.occurrences.append(Occurrence(span, homes[home], True))

    def _references(self, node: Node, place: _Place) -> None:
        """Records the names that the node uses, without those of its children."""

        def use(sort: _Sort, start: int, homes: Sequence[Span | str] = ()) -> int:
            """Records the first name from `start`, and returns the end of that name."""
            name, span = next(self._tokens.within(start, node.span.end))
            self._uses.append(_Use((sort, name), span, homes, id(node) in self._targets))
            return span.end

        start, scopes = node.span.start, place.scopes[::-1]
        match node:
            case t.Variable():
                use("variable", start, scopes)
            case t.Parameter():
                use("variable", start)
            case t.SetChange():
                use("method", use("variable", start, scopes))
            case t.ScopeResolvedVariable(name):
                named = [*self._families.get(("namespace", name), ())]
                around = [scope for scope in scopes if scope in named]
                use("variable", use("namespace", start, around), [*around, *named])
            case t.This(_, outer):
                start = use("class", start) if outer else start
                use("field", start, self._lineage(outer or place.owner))
            case t.FieldAccess(receiver):
                use("field", receiver.span.end, self._classes_of(receiver, place))
            case t.Call(receiver) | t.Map(receiver):
                use("method", receiver.span.end, self._classes_of(receiver, place))
            case t.NewObject(_, outer_object):
                use("class", outer_object.span.end if outer_object else start)
            case t.Throw(name) | t.CatchBlock(name) | t.ThisObject(str(name)) if name != t.ANY:
                use("class", start)
            case t.Extends() | t.Implements():
                use("class", start)
            case t.Restore(names):
                for _ in names:
                    start = use("variable", start, scopes)

    def _classes_of(self, receiver: t.Expression, place: _Place) -> list[str]:
        """The classes in which a member of the receiver is likeliest to be defined."""
        if isinstance(receiver, t.ThisObject):
            return self._lineage(receiver.outerClassName or place.owner)
        if isinstance(receiver, t.Variable):
            held = self._held.get(receiver.name, ())
            return self._lineage(next(iter(held))) if len(held) == 1 else []
        return self._lineage(_class_of(receiver))

    def _lineage(self, name: str | None) -> list[str]:
        """The class, then its ancestors from the nearest."""
        if name in self._linked:
            return [*reversed(self._linked[name].lineage)]
        return [name] if name else []

    def _resolve(self, use: _Use) -> Symbol:
        sort, name = use.family
        homes = self._families.setdefault(use.family, {})
        if not homes:
            homes[""] = self.add(Symbol(name, sort, name, family=use.family))
        return next(
            (homes[home] for home in use.homes if home in homes), next(iter(homes.values()))
        )


def _class_of(value: t.Expression) -> str | None:
    """The class of the expression's value, where that is evident."""
    if isinstance(value, t.NewObject):
        return value.className
    is_constant_set = isinstance(value, t.Value) and isinstance(value.datum, Set)
    return _SET if is_constant_set or isinstance(value, t.SetLiteral | t.Map) else None


def _contains(span: Span | None, offset: int) -> bool:
    return span is not None and span.start < offset < span.end


NAMES = JSetNames
