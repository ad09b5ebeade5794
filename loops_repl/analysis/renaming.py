"""Renaming a symbol, but only where every name keeps its meaning.

The language says which names matter in themselves, such as Cool's `Main`. For the rest, we rename
in a copy and analyse the copy: every name must still refer to the same thing. Where a program
prints a name, as MiniOOL's `debug` prints an object's fields, it then prints the new name.
"""

import re
from collections.abc import Hashable

from loops_repl import languages
from loops_repl.analysis.index import Index
from loops_repl.analysis.revision import Revision
from loops_repl.core.edits import Edit, apply
from loops_repl.core.names import Occurrence
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.source import Span
from loops_repl.core.syntax.lexer import continues_name
from loops_repl.core.text import printable, shorten


class Refusal(Exception):
    """Why a name cannot be renamed. The message is for the user."""


def renamable(index: Index, offset: int) -> Occurrence:
    """The name at the offset. Raises Refusal if no new name would be safe."""
    if index.present.tree is None:
        raise Refusal(
            "The file does not parse, so its names cannot all be found. Correct it first."
        )
    occurrence = index.occurrence_at(offset)
    if occurrence is None:
        raise Refusal("There is no name here to rename.")
    if reason := _obstacle(index, occurrence):
        raise Refusal(f"`{shorten(occurrence.symbol.name)}` cannot be renamed. {reason}")
    return occurrence


def rename(index: Index, offset: int, new_name: str) -> list[Span]:
    """The spans to replace by the new name. Raises Refusal."""
    chosen, old = renamable(index, offset), index.present
    spans = [occurrence.span for occurrence in index.family_of(chosen.symbol)]
    _check_spelling(old, new_name)
    new = old.with_text(apply(old.text, [Edit(span.start, span.end, new_name) for span in spans]))
    renamed, old_name = Index(new, new), chosen.symbol.name
    reason = (
        _misplaced(index, renamed, old_name, new_name)
        or _confusion(index, renamed)
        or _new_error(old, new, old_name, new_name)
        or _obstacle(renamed, renamed.occurrences[index.occurrences.index(chosen)])
    )
    if reason:
        raise Refusal(f"`{shorten(old_name)}` cannot be renamed to `{shorten(new_name)}`. {reason}")
    return spans


def _obstacle(index: Index, occurrence: Occurrence) -> str:
    symbol = occurrence.symbol
    family = [other for other in index.names.symbols if other.family == symbol.family]
    if any(other.is_built_in for other in family):
        return "That name is built in."
    if not any(other.definition for other in family):
        return "This file does not define that name."
    with deep_recursion():
        return index.names.obstacle_to_renaming(symbol)


def _check_spelling(revision: Revision, name: str) -> None:
    words, shown = languages.vocabulary(revision.language), printable(shorten(name))
    if name in words.reserved or (words.ignores_case and name.lower() in words.keywords):
        raise Refusal(f"`{shown}` is a keyword of {words.title}.")
    if not name or name[0].isdigit() or not all(map(continues_name, name)):
        raise Refusal(f"`{shown}` is not a name. Use a letter, then letters, digits or `_`.")


# Each of the following gives a reason why the renamed program differs, or "".


def _misplaced(old: Index, new: Index, old_name: str, new_name: str) -> str:
    if new.present.tree is not None and len(old.occurrences) == len(new.occurrences):
        return ""
    words = languages.vocabulary(old.present.language)
    if words.has_type_names and old_name[0].isupper() != new_name[0].isupper():
        return "A class's name begins with a capital, and no other name does."
    return f"{words.title} does not allow that name."


def _confusion(old: Index, new: Index) -> str:
    """The families of the two programs must correspond one to one."""
    becomes: dict[Hashable, Hashable] = {}
    came_from: dict[Hashable, Hashable] = {}
    for before, after in zip(old.occurrences, new.occurrences, strict=True):
        was, now = before.symbol.family, after.symbol.family
        if becomes.setdefault(was, now) != now or came_from.setdefault(now, was) != was:
            line, name = after.span.line, shorten(after.symbol.name)
            clash = f"It would be confused with another `{name}`, first on line {line}."
            return f"{clash} {old.names.clash_reason}".rstrip()
    return ""


def _new_error(old: Revision, new: Revision, old_name: str, new_name: str) -> str:
    """Messages may quote the name, so they are compared without it."""
    name = re.compile(rf"\b({re.escape(old_name)}|{re.escape(new_name)})\b")
    known = {name.sub("", each.message) for each in old.findings}
    for each in new.findings:
        if each.kind != "Warning" and name.sub("", each.message) not in known:
            return f"Line {each.line} would have an error: {each.message}."
    return ""
