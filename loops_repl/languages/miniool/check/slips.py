"""Warnings for code that runs, but hardly as it was meant to."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from itertools import islice
from types import FunctionType
from typing import Any, NamedTuple

from loops_repl.core.diagnostics import Diagnostic, Note
from loops_repl.core.source import Span
from loops_repl.core.syntax.indentation import column, endings, misleading, starts_line
from loops_repl.core.syntax.tree import children, walk
from loops_repl.core.text import shorten
from loops_repl.languages.miniool.check.errors import result_is_no_argument
from loops_repl.languages.miniool.check.resolver import Resolution, Variable
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Name, Proc, Program
from loops_repl.languages.miniool.values import Value, boxes_of, procedure_of, reachable

_OWNERS: Mapping[type, str] = {tree.While: "while", tree.If: "if", Proc: "proc"}
_VALUES_SEARCHED = 1000  # for the closures of earlier inputs

Key = Variable | str  # a variable of the top level is known by its name


class _Mention(NamedTuple):
    name: Name
    parent: Any  # the node that it is a part of
    procedures: tuple[tuple[Proc, Key | None], ...]  # around it, each with the variable given it
    loop: tree.While | None  # the outermost around it in its own procedure

    @property
    def is_target(self) -> bool:
        is_change = isinstance(self.parent, tree.Declare | tree.Assign | tree.Malloc)
        return is_change and self.parent.variable is self.name


def warnings(resolution: Resolution, top: Mapping[str, Value]) -> Iterator[Diagnostic]:
    program, mentions = resolution.program, _mentions(resolution)
    yield from misleading(program, tree.Block, _OWNERS)
    shown = next(reversed([*tree.ungrouped(program.commands)]), None)
    for node in walk(program):
        match node:
            case tree.If(otherwise=None):
                yield from _dangling_else(node)
            case tree.Evaluate(tree.Comparison("<", Name(name), tree.Negate(value))) if (
                "<-" in node.span.text
            ):
                advice = f"To assign, write `{name} = {shorten(value.span.text)}`."
                yield Diagnostic("Warning", "`<-` compares with a negative", node.span, advice)
            case tree.Evaluate(value) if node is not shown and not isinstance(value, tree.Call):
                yield _unused(node)
            case Proc(parameter, result) if parameter == result:
                advice = "The second is for the result. Give it a name of its own."
                message = f"Both parameters are called `{parameter}`"
                yield Diagnostic("Warning", message, node.span, advice)
            case Proc(_, str(result)):
                uses = mentions.get(resolution.procedures[id(node)].variables[result], [])
                if uses and not any(use.is_target for use in uses):
                    message = f"`{result}` is always null"
                    advice = result_is_no_argument(node)
                    yield Diagnostic("Warning", message, uses[0].name.span, advice)
    for key in mentions:
        yield from islice(_shared_by_closures(key, mentions, top), 1)


def _unused(command: tree.Evaluate) -> Diagnostic:
    text = shorten(command.span.text)
    advice = f"To show it, write `debug({text})`. To return it, assign the second parameter."
    if text.startswith("-") and starts_line(command.span):
        advice = "To carry on the line above, put the `-` at the end of that line."
    return Diagnostic("Warning", "Nothing uses this value", command.span, advice)


def _dangling_else(outer: tree.If) -> Iterator[Diagnostic]:
    source = outer.span.source
    for inner, last in endings(outer):
        if isinstance(inner, tree.If) and inner.otherwise:
            gap = inner.then.span.end, last.span.start
            if word := re.compile(r"\n[ \t]*(else)\b").search(source.text, *gap):
                span = Span(source, *word.span(1))
                if column(span) == column(outer.span) < column(inner.span):
                    message = "This `else` belongs to the inner `if`, not the one it stands under"
                    advice = "Put `{ }` around the inner `if`, or indent the `else` like it."
                    yield Diagnostic("Warning", message, span, advice)
            return


def _mentions(resolution: Resolution) -> dict[Key, list[_Mention]]:
    """Every mention of each variable, in the order of the text."""

    def key(name: Name) -> Key:
        return resolution.variables.get(id(name), name.name)

    found: dict[Key, list[_Mention]] = {}
    waiting: list[tuple[Any, Any, Any, Any]] = [(resolution.program, None, (), None)]
    while waiting:
        node, parent, procedures, loop = waiting.pop()
        if isinstance(node, Name):
            found.setdefault(key(node), []).append(_Mention(node, parent, procedures, loop))
        elif isinstance(node, Proc):
            holder = (
                key(parent.variable) if isinstance(parent, tree.Declare | tree.Assign) else None
            )
            procedures, loop = (*procedures, (node, holder)), None
        elif isinstance(node, tree.While):
            loop = loop or node
        waiting += [(child, node, procedures, loop) for child in reversed([*children(node)])]
    return found


def _shared_by_closures(
    key: Key, mentions: Mapping[Key, list[_Mention]], top: Mapping[str, Value]
) -> Iterator[Diagnostic]:
    """Each `var` that seems to make a new variable, but changes one that a procedure has."""
    depth = key.owner.depth if isinstance(key, Variable) else 0
    captors: dict[Key | None, Proc] = {}  # by the variable that holds each
    is_argument = isinstance(key, Variable) and key.name == key.owner.node.parameter
    has_value, declaration = is_argument or key in top, None
    for mention in mentions[key]:
        command = mention.parent
        if len(mention.procedures) > depth:
            procedure, holder = mention.procedures[depth]
            if holder == key:
                continue
            captors.setdefault(holder, procedure)
            loop = declaration.loop if declaration else None
            if declaration and loop and _escapes(procedure, mentions.get(holder or ""), loop):
                yield _one_for_all_rounds(declaration.name, procedure)
        elif isinstance(command, tree.Declare) and mention.is_target:
            # To define a procedure again in a later input is the way to correct it.
            if key in top and not declaration and not isinstance(command.value, Proc):
                captors |= _earlier_captors(mention.name.name, top)
            for holder, procedure in captors.items() if has_value else ():
                if not _is_replaced(mentions.get(holder or "", []), command.span):
                    yield _repeated(command, procedure)
            declaration, has_value = mention, has_value or command.value is not None
        else:
            has_value = has_value or mention.is_target


def _earlier_captors(name: str, top: Mapping[str, Value]) -> dict[Key | None, Proc]:
    holders = {value: holder for holder, value in top.items() if isinstance(value, FunctionType)}
    captors: dict[Key | None, Proc] = {}
    for value in islice(reachable(top.values()), _VALUES_SEARCHED):
        if isinstance(value, FunctionType) and holders.get(value) != name:
            node = procedure_of(value).node
            if name in node.span.text and all(v.name != name for v in boxes_of(value)):
                alone = Program((tree.Evaluate(node, node.span),), node.span)
                if name in Resolution(alone, top).shared:
                    captors[holders.get(value)] = node
    return captors


def _is_replaced(holder: list[_Mention], after: Span) -> bool:
    """Whether the variable gets another value before it is next used."""
    following = bisect_left(holder, after.end, key=lambda mention: mention.name.span.start)
    return following < len(holder) and holder[following].is_target


def _escapes(procedure: Proc, holder: list[_Mention] | None, loop: tree.While) -> bool:
    """Whether a procedure is made in the loop, and can outlast the round that made it."""

    def is_inside(span: Span) -> bool:
        return loop.span.start <= span.start < loop.span.end

    def is_called(use: _Mention) -> bool:
        return isinstance(use.parent, tree.Call) and use.parent.procedure is use.name

    uses = [use for use in holder or () if not use.is_target]
    stays = holder and all(is_called(use) and is_inside(use.name.span) for use in uses)
    return is_inside(procedure.span) and not stays


def _repeated(command: tree.Declare, captor: Proc) -> Diagnostic:
    name = command.variable.name
    value = shorten(command.value.span.text) if command.value else "null"
    return Diagnostic(
        "Warning",
        f"This `var` makes no new `{name}`, and a procedure will see the change",
        command.span,
        f"For a new variable, choose another name. To change this one, write `{name} = {value}`.",
        (Note("The procedure is", captor.span),),
    )


def _one_for_all_rounds(variable: Name, captor: Proc) -> Diagnostic:
    name, result = variable.name, f"{variable.name}_closure"
    return Diagnostic(
        "Warning",
        f"Every round of this loop has the same `{name}`, so its procedures all see the last value",
        variable.span,
        "A parameter is new at each call. In place of the procedure, write\n"
        f"`(proc({name}, {result}): {result} = {shorten(captor.span.text)})({name})`",
        (Note("The procedure is", captor.span),),
    )
