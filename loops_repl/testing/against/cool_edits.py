"""Edits that simplify Cool programs which type-check. Many results will not, and are discarded."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import permutations

from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.tree import children, walk
from loops_repl.languages.cool.syntax import tree as t
from loops_repl.testing.against import edits
from loops_repl.testing.against.edits import Edit, nodes, replaced, tree_of, without
from loops_repl.testing.against.generated.cool.layout import TOKEN, tidy, tokens
from loops_repl.testing.against.generated.cool.portability import dry_run
from loops_repl.testing.against.generated.endings import Unportable

_WIDEST_LINE = 120
_CONSTANTS = ("0", "1", "self", '""', "true", "false")


def edits_with(stdin: str) -> tuple[Edit, ...]:
    """The edits for a program that reads this input."""
    shorteners: tuple[Edit, ...] = (
        *(_drop_unused, _hoist, partial(_substitute_values, stdin), _substitute_constants),
        *(_drop_details, _drop_formals, _inline_calls, _inline_variables, _merge_classes),
        _print_directly,
    )
    return (
        *(edits.drop_comments, edits.drop_blanks, _drop_unused, edits.drop_list_items),
        *map(_only_shorter, shorteners),
        *(_loosen_types, _lower_literals, _tidy),
    )


def _only_shorter(edit: Edit) -> Edit:
    """Wraps an edit to keep only results with fewer tokens, so that shrinking ends."""

    def shorter(source: Source) -> Iterator[str]:
        size = len(tokens(source.text))
        return (text for text in edit(source) if len(tokens(text)) < size)

    return shorter


def _expressions(source: Source) -> list[t.Expression]:
    return [node for node in nodes(source) if isinstance(node, t.Expression)]


def _rewritten(whole: Span, changes: Iterable[tuple[Span, str]]) -> str:
    """The text of `whole`, with each of these spans in it replaced. The spans must not overlap."""
    text = whole.text
    for span, new in sorted(changes, key=lambda change: -change[0].start):
        text = text[: span.start - whole.start] + new + text[span.end - whole.start :]
    return text


def _without_all(text: str, spans: Iterable[Span]) -> str:
    for span in sorted(spans, key=lambda span: -span.start):
        text = without(text, span.start, span.end)
    return text


def _operand(expression: t.Expression) -> str:
    """The expression's text, in parentheses if it could group otherwise in another place."""
    text = expression.span.text
    return f"({text})" if isinstance(expression, t.Assign | t.Let | t.Binary | t.Unary) else text


def _drop_unused(source: Source) -> Iterator[str]:
    """Removes all the classes that nothing names, or all such features."""
    if (program := tree_of(source)) is None:
        return
    counts = Counter([*tokens(source.text), "Main", "main"])
    for items in (program.classes, [f for node in program.classes for f in node.features]):
        declared = Counter(item.name for item in items)
        if unused := [item.span for item in items if counts[item.name] == declared[item.name]]:
            yield _without_all(source.text, unused)


def _hoist(source: Source) -> Iterator[str]:
    """Replaces an expression by one inside it: `f(a + b)` becomes `a + b`, or `a`."""
    for node in _expressions(source):
        below = list(children(node))
        for inner in below + [inner for child in below for inner in children(child)]:
            if isinstance(inner, t.Expression):
                yield replaced(node.span, inner.span.text)
        if (text := node.span.text).startswith("(") and text.endswith(")"):
            yield replaced(node.span, f" {text[1:-1]} ")


def _print_directly(source: Source) -> Iterator[str]:
    """Replaces a call that prints by one that prints an expression inside it."""
    for node in _expressions(source):
        if isinstance(node, t.Dispatch) and node.method in ("out_int", "out_string"):
            for inner in list(walk(node))[1:]:
                if isinstance(inner, t.Expression):
                    for method in ("out_int", "out_string"):
                        yield replaced(node.span, f"{method}({inner.span.text})")


def _substitute_values(stdin: str, source: Source) -> Iterator[str]:
    """Replaces an expression by the first value that it had: `2 + 3` becomes `5`."""
    with suppress(Unportable):
        values = dry_run(tree_of(source), stdin).values
        for span in sorted(values, key=lambda span: span.start - span.end):
            value = values[span]
            literal = f'"{value}"' if isinstance(value, str) else str(value).lower()
            yield replaced(span, re.sub("^-(.*)", r"(~\1)", literal))


def _substitute_constants(source: Source) -> Iterator[str]:
    for node in _expressions(source):
        yield from (replaced(node.span, constant) for constant in _CONSTANTS)


def _drop_details(source: Source) -> Iterator[str]:
    """Removes an initialiser, an `inherits`, a receiver or an `@Class`."""

    def cut(start: int, end: int) -> str:
        return source.text[:start] + source.text[end:]

    for node in nodes(source):
        match node:
            case t.Declaration(value=value) if value:
                yield cut(node.type_span.end, value.span.end)
            case t.Class(parent_span=parent) if parent:
                yield cut(node.name_span.end, parent.end)
            case t.Dispatch(receiver) if receiver:
                yield cut(receiver.span.start, node.method_span.start)
                if node.ancestor_span:
                    yield cut(receiver.span.end, node.ancestor_span.end)


def _drop_formals(source: Source) -> Iterator[str]:
    """Removes one formal from the methods of one name, and its argument from their calls."""
    lists: dict[str, list[tuple[t.Declaration | t.Expression, ...]]] = {}
    for node in nodes(source):
        if isinstance(node, t.Method):
            lists.setdefault(node.name, []).append(node.formals)
    for node in nodes(source):
        if isinstance(node, t.Dispatch) and node.method in lists:
            lists[node.method].append(node.arguments)
    for same_name in lists.values():
        for items in zip(*same_name, strict=False):
            yield _without_all(source.text, (item.span for item in items))


def _uses(name: str, scope: object) -> list[Span]:
    return [node.span for node in walk(scope) if isinstance(node, t.Variable) and node.name == name]


def _without_feature(
    source: Source, feature: t.Method | t.Declaration, changes: list[tuple[Span, str]]
) -> Iterator[str]:
    """The program with these changes made, and with the feature and its `;` removed."""
    start, end = feature.span.start, source.text.index(";", feature.span.end) + 1
    if not any(start <= span.start < end for span, _ in changes):
        everything = Span(source, 0, len(source.text))
        yield _rewritten(everything, [*changes, (Span(source, start, end), "")])


def _inline_calls(source: Source) -> Iterator[str]:
    """Replaces a call by the method's body, and removes the method."""
    methods = [node for node in nodes(source) if isinstance(node, t.Method)]
    for call in _expressions(source):
        for method in methods:
            if isinstance(call, t.Dispatch) and call.method == method.name and method.body:
                changes = [
                    (use, _operand(argument))
                    for formal, argument in zip(method.formals, call.arguments, strict=False)
                    for use in _uses(formal.name, method.body)
                ]
                body = _rewritten(method.body.span, changes)
                yield from _without_feature(source, method, [(call.span, f"({body})")])


def _inline_variables(source: Source) -> Iterator[str]:
    """Replaces an attribute or a `let` variable by its initialiser, wherever it is used."""
    for node in nodes(source):
        match node:
            case t.Let((t.Declaration(name, _, value),), body) if value:
                inlined = _rewritten(
                    body.span, ((use, _operand(value)) for use in _uses(name, body))
                )
                yield replaced(node.span, f"({inlined})")
            case t.Class(features=features):
                for feature in features:
                    if isinstance(feature, t.Declaration) and feature.value:
                        uses = _uses(feature.name, tree_of(source))
                        changes = [(use, _operand(feature.value)) for use in uses]
                        yield from _without_feature(source, feature, changes)


def _merge_classes(source: Source) -> Iterator[str]:
    """Removes a class, and names another in its place, which takes the features that it lacks."""
    for gone, kept in permutations(tree_of(source).classes, 2):
        own = {(type(feature), feature.name) for feature in kept.features}
        moved = [f"{f.span.text};" for f in gone.features if (type(f), f.name) not in own]
        parent = gone.parent if kept.parent == gone.name else kept.parent
        heading = f"class {kept.name}" + f" inherits {parent}" * bool(parent)
        features = " ".join(moved + [f"{feature.span.text};" for feature in kept.features])
        others = [
            c.span.text for c in tree_of(source).classes if c.name not in (gone.name, kept.name)
        ]
        text = "".join(f"{item};\n" for item in [*others, f"{heading} {{ {features} }}"])
        old, new = (kept.name, "Main") if gone.name == "Main" else (gone.name, kept.name)
        yield _renamed(text, old, new)
    for gone in tree_of(source).classes:
        text = without(source.text, gone.span.start, gone.span.end)
        yield _renamed(text, gone.name, gone.parent or "Object")


def _renamed(text: str, old: str, new: str) -> str:
    return TOKEN.sub(lambda token: new if token[0] == old else token[0], text)


def _loosen_types(source: Source) -> Iterator[str]:
    """Makes `Object` the type of the features of one name, so that a block in them can be cut."""
    features = [feature for node in tree_of(source).classes for feature in node.features]
    with_blocks = [f for f in features if any(isinstance(c, t.Block) for c in children(f))]
    for name in dict.fromkeys(feature.name for feature in with_blocks):
        changes = [(feature.type_span, "Object") for feature in features if feature.name == name]
        yield _rewritten(Span(source, 0, len(source.text)), changes)


def _lower_literals(source: Source) -> Iterator[str]:
    for node in _expressions(source):
        if isinstance(node, t.Integer):
            yield from (replaced(node.span, str(n)) for n in (0, 1, 2) if n < node.value)
        elif isinstance(node, t.String):
            shorter = (text for text in ("", node.text[:1]) if len(text) < len(node.text))
            yield from (replaced(node.span, f'"{text}"') for text in shorter)


def _tidy(source: Source) -> Iterator[str]:
    """Lays the program out again, unless it has comments or that would make a long line."""
    if not any(edits.drop_comments(source)):
        text = tidy(source.text)
        if max(map(len, text.splitlines())) <= _WIDEST_LINE:
            yield text
