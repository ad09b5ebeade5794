"""A session as a script, and its objects back from that script.

Cool code cannot rebuild an object: attributes are protected, and `new` runs initialisers, which
may print or read. So objects, and Strings that no literal can spell, are written down in comments
that the session reads:

    head : Node;
    --%saved variables head=Node#1
    --%saved Node#1 name="two%20words" next=Node#1
"""

import re
from collections.abc import Callable, Iterator, Mapping
from urllib.parse import quote, unquote

from loops_repl.core.diagnostics import LanguageError, error
from loops_repl.core.limits import MAX_SOURCE_CHARACTERS
from loops_repl.core.source import Span
from loops_repl.languages.cool.check.classes import BASIC, BUILT_IN, ClassTable
from loops_repl.languages.cool.error_lines import TypedSource
from loops_repl.languages.cool.run.builtins import class_of
from loops_repl.languages.cool.syntax.lexer import LONGEST_STRING, STRING_BODY, WORD
from loops_repl.languages.cool.syntax.tree import SELF_TYPE, Saved
from loops_repl.languages.cool.values import (
    ATTRIBUTE,
    LARGEST,
    SMALLEST,
    Slot,
    attributes_of,
    in_brief,
    is_object,
    to_string,
    to_text,
)

_MARK, _VARIABLES = "--%saved", "variables"
_CONSTANTS = {"void": None, "true": True, "false": False}
_LABEL = re.compile(f"{WORD}#[0-9]+")


def script(
    table: ClassTable, variables: Mapping[str, Slot], top: object, notify: Callable[[str], None]
) -> str:
    """`top` is the `self` of code outside classes."""
    nodes = [info.node for info in table.values() if info.name not in BUILT_IN]
    typed = {node.span.source for node in nodes if isinstance(node.span.source, TypedSource)}
    for name in sorted({source.name for source in typed}):
        notify(f"The classes of {name} have no Cool text to save. Load that file first.")
    lines = [f"{node.span.text};" for node in nodes if node.span.source not in typed]
    unwritten = {}
    for name, slot in variables.items():
        literal = _literal(slot.value)
        lines.append(f"{name} : {slot.type}{f' <- {literal}' if literal else ''};")
        if not literal and slot.value is not None:
            unwritten[name] = slot.value
    if "Main" in table:
        lines.append(f"-- `%load` does not run Main while there is a `{_MARK}` line.")
    if unwritten or "Main" in table:
        lines += _saved_lines(unwritten, top)
    text = to_text(to_string("".join(f"{line}\n" for line in lines)))  # so that it can be encoded
    if len(text) > MAX_SOURCE_CHARACTERS:
        notify(f"The script has over {MAX_SOURCE_CHARACTERS:,} characters, too many to load.")
    return text


def _literal(value: object) -> str | None:
    match value:
        case bool():
            return in_brief(value)
        case int() if value == SMALLEST:
            return f"~{LARGEST} - 1"
        case int():
            return str(value).replace("-", "~")
        case str() if len(value) <= LONGEST_STRING and re.fullmatch(STRING_BODY, value):
            return f'"{to_text(value)}"' if to_text(value).isprintable() else None
    return None


def _saved_lines(variables: Mapping[str, object], top: object) -> list[str]:
    labels = {top: "self"}
    waiting: list[object] = []

    def word(value: object) -> str:
        if isinstance(value, str):
            return f'"{quote(value, encoding="latin-1")}"'
        if not is_object(value):
            return in_brief(value)
        if value not in labels:
            labels[value] = f"{type(value).__name__}#{len(labels)}"
            waiting.append(value)
        return labels[value]

    def line(owner: str, fields: Mapping[str, object]) -> str:
        return " ".join([_MARK, owner, *(f"{name}={word(v)}" for name, v in fields.items())])

    lines = [line(_VARIABLES, variables)]
    for instance in waiting:  # which grows as we go
        lines.append(line(labels[instance], attributes_of(instance)))
    return lines


def check_saved(node: Saved, table: ClassTable, variables: Mapping[str, str]) -> None:
    """Raises unless every value has the type of its place, which compiled code relies on."""
    records = list(_records(node))
    classes = {"self": "IO"}
    for span, owner, _ in records:
        if owner != _VARIABLES:
            name = owner.partition("#")[0]
            if not _LABEL.fullmatch(owner) or name not in table or name in BASIC:
                raise _damaged(f"`{owner}` is not an object of a known class", span)
            classes[owner] = name
    for span, owner, fields in records:
        current = table[classes.get(owner, "IO")]
        for name, word in fields:
            attribute = current.attribute(name)
            wanted = variables.get(name) if owner == _VARIABLES else attribute and attribute.type
            if not wanted:
                raise _damaged(f"There is no `{name}` to restore", span)
            value = None if word in classes else _constant(word, span)
            if word == "void":
                fits = wanted not in BASIC
            else:
                found = table[classes.get(word) or class_of(value).__name__]
                fits = found.descends_from(current.name if wanted == SELF_TYPE else wanted)
            if not fits:
                raise _damaged(f"`{name}` has type {wanted}, and cannot hold {word}", span)


def restore(
    node: Saved, classes: Mapping[str, type], variables: Mapping[str, Slot], top: object
) -> None:
    records = list(_records(node))
    objects = {"self": top}
    for _, owner, _ in records:
        if owner != _VARIABLES:
            objects[owner] = classes[owner.partition("#")[0]]()
    for span, owner, fields in reversed(records):  # the variables last, when all is ready
        for name, word in fields:
            value = objects[word] if word in objects else _constant(word, span)
            if owner == _VARIABLES:
                variables[name].value = value
            else:
                setattr(objects[owner], ATTRIBUTE + name, value)


def _records(node: Saved) -> Iterator[tuple[Span, str, list[tuple[str, str]]]]:
    """Each line, with its owner and the words for that owner's fields."""
    source, start, end = node.span
    for line in re.compile(f"{_MARK} (.*)").finditer(source.text, start, end):
        owner, *fields = line[1].split() or [""]
        pairs = [field.partition("=")[::2] for field in fields]
        yield Span(source, line.start(), line.end()), owner, pairs


def _constant(word: str, span: Span) -> object:
    if word in _CONSTANTS:
        return _CONSTANTS[word]
    if re.fullmatch("-?[0-9]{1,10}", word) and SMALLEST <= int(word) <= LARGEST:
        return int(word)
    if re.fullmatch('"[!-~]*"', word):
        return unquote(word[1:-1], encoding="latin-1")
    raise _damaged(f"`{word}` is not a saved value", span)


def _damaged(message: str, span: Span) -> LanguageError:
    advice = "`%save` wrote this line for the classes and variables above it. Undo any changes."
    return error("TypeError", message, span, advice)
