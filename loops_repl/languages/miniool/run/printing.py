"""The text of a value, as `debug` prints it and as the prompt shows it."""

from collections.abc import Callable, Iterable, Iterator

from loops_repl.core.language import Answer
from loops_repl.core.limits import MAX_SHOWN_RESULT
from loops_repl.core.run.digits import abbreviate, to_digits
from loops_repl.languages.miniool.check.closures import boxes_of, procedure_of
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.values import Box, Object, Value

# How many times, in one value's text, an object that has already appeared is written out again.
# Without a limit, shared objects could make the text exponentially long.
_REPEATS_SHOWN = 1000
_LONGEST_PATH = 100


def debug_line(value: Value) -> str:
    if value is None:
        return "Null\n"
    if isinstance(value, int):
        return f"IntValue -> {to_digits(value)}\n"
    if isinstance(value, Object):
        return f"ObjValue -> {''.join(_fragments(value, to_digits))}\n"
    return f"Closure -> arg: {procedure_of(value).node.parameter}\n"


def in_brief(value: Value, max_length: int = 60) -> str:
    """The value as the prompt shows it. An object is cut after about `max_length` characters."""
    text = ""
    for fragment in _fragments(value, abbreviate):
        if len(text) > max_length and fragment != "}":
            return text + "…"
        text += fragment
    return text


def with_sharing(variables: dict[str, Value]) -> dict[str, str]:
    """The variables as text that shows all that can tell two heaps apart, up to a length.

    An object or closure that has appeared before is written as its path: after `q = p`, `q` is
    `same as p`. A closure is followed by the variables that it has captured.
    """
    paths: dict[int, str] = {}

    def text(value: Value | Box, path: str) -> str:
        if value is None or isinstance(value, int):
            return in_brief(value)
        if id(value) in paths:
            return f"same as {paths[id(value)]}"
        if len(path) > _LONGEST_PATH:
            return "…"
        paths[id(value)] = path
        if isinstance(value, list):
            return text(value[0], path)
        if isinstance(value, Object):
            return "{" + fields(value.items(), path) + "}"
        boxes = [(variable.name, box) for variable, box in boxes_of(value).items()]
        source, start, _ = procedure_of(value).node.span
        heading = "{} at {}:{}".format(in_brief(value), *source.locate(start))
        return f"{heading} with [{fields(boxes, path)}]" if boxes else heading

    def fields(named: Iterable[tuple[str, Value | Box]], path: str) -> str:
        return ", ".join([f"{name}: {text(value, f'{path}.{name}')}" for name, value in named])

    return {name: text(value, name) for name, value in variables.items()}


def answer_of(last: tree.Command, value: Value) -> Answer | None:
    """What to show for an input's last command. A call made for its effect shows nothing."""
    if last.span.source.role != "input" or not isinstance(last, tree.Evaluate):
        return None
    if value is None and isinstance(last.value, tree.Call):
        return None
    text = str(value).lower() if isinstance(value, bool) else in_brief(value, MAX_SHOWN_RESULT)
    return Answer(value if value is None or isinstance(value, int) else text, text)


def _fragments(root: Value, digits: Callable[[int], str]) -> Iterator[str]:
    """Yields the text of a value in fragments, so that a caller can stop early.

    An object that contains itself is written `{…}` the second time: `{x: 1, me: {…}}`. The loop
    keeps its own stack, because a linked list can be nested too deeply for recursion.
    """
    # The objects whose `{` is still open, outermost first, each with its unwritten fields.
    path: dict[Object, Iterator[tuple[int, tuple[str, Value]]]] = {}
    seen: set[Object] = set()
    value, repeats = root, 0
    while True:
        if value is None:
            yield "null"
        elif isinstance(value, int):
            yield digits(value)
        elif not isinstance(value, Object):
            node = procedure_of(value).node
            yield f"proc({', '.join(filter(None, (node.parameter, node.result)))})"
        elif value in path or (value in seen and repeats == _REPEATS_SHOWN):
            yield "{…}"
        else:
            repeats += value in seen
            seen.add(value)
            path[value] = enumerate(value.items())
            yield "{"
        while path:
            innermost, fields = path.popitem()
            if field := next(fields, None):
                path[innermost] = fields
                position, (name, value) = field
                yield f", {name}: " if position else f"{name}: "
                break
            yield "}"
        else:
            return
