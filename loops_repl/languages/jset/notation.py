"""Values and names as JSet writes them."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType

from loops_repl.core.diagnostics import LanguageError, error
from loops_repl.core.run.integers import abbreviate, to_digits
from loops_repl.core.source import Span
from loops_repl.core.syntax.lexer import continues_name, is_letter
from loops_repl.core.text import plural
from loops_repl.languages.jset.values import (
    MAX_TEXT_LENGTH,
    Compound,
    Datum,
    Flag,
    Member,
    Object,
    Pair,
    Set,
    type_name,
    weigh,
)
from loops_repl.languages.jset.vocabulary import VOCABULARY

RESERVED = frozenset(VOCABULARY.keywords + VOCABULARY.constants)
ESCAPES = {"\\": "\\", "n": "\n", "t": "\t"}  # besides the quotation mark
_MAX_PRINTED_VALUES = 10_000_000
# Text to write in place of certain sets, pairs and objects, by their `id`.
Aliases = Mapping[int, str]
NO_ALIASES: Aliases = MappingProxyType({})


def in_full(datum: Datum, span: Span, aliases: Aliases = NO_ALIASES) -> str:
    if not aliases and isinstance(datum, Compound) and weigh(datum.members) > _MAX_PRINTED_VALUES:
        raise too_long(span)
    pieces, length = [], 0
    for piece in _pieces(datum, None, aliases):
        pieces.append(piece)
        if (length := length + len(piece)) > MAX_TEXT_LENGTH:
            raise too_long(span)
    return "".join(pieces)


def in_brief(datum: Datum, most: int = 60) -> str:
    """About `most` characters at most, at a cost that does not grow with the value."""
    if type(datum) is int:
        return abbreviate(datum)
    text = ""
    for piece in _pieces(datum, most, NO_ALIASES):
        if len(text := text + piece) > most:
            size = f" ({plural(len(datum), 'element')})" if isinstance(datum, Set) else ""
            return f"{text[:most]}…{size}"
    return text


def described(datum: Datum) -> str:
    """For errors: "the Integer `3`"."""
    if datum is None:
        return "`null`"
    return f"the {'object' if isinstance(datum, Object) else type_name(datum)} `{in_brief(datum)}`"


def spelled(name: str) -> str:
    """A name as the lexer reads it: in backquotes unless it is an ordinary word."""
    from unicodedata import is_normalized

    is_word = (name[:1] == "_" or is_letter(name[:1])) and all(map(continues_name, name))
    is_plain = is_word and name not in RESERVED and is_normalized("NFC", name)
    return name if is_plain else _quoted(name, "`")


def too_long(span: Span) -> LanguageError:
    advice = f"Text may have {MAX_TEXT_LENGTH:,} characters, and {_MAX_PRINTED_VALUES:,} values."
    return error("LimitError", "This would be too much text", span, advice)


def _pieces(datum: Datum, most: int | None, aliases: Aliases) -> Iterator[str]:
    """Keeps its own stack, since sets nest to any depth."""
    opened: list[tuple[Iterator[tuple[int, Member]], str]] = [(enumerate([datum]), "")]
    while opened:
        for index, member in opened[-1][0]:
            comma = ", " if index else ""
            if id(member) in aliases:
                yield comma + aliases[id(member)]
            elif isinstance(member, Compound):
                opener, closer = ("(", ")") if isinstance(member, Pair) else ("{", "}")
                yield comma + opener
                opened.append((enumerate(member.members), closer))
                break
            else:
                yield comma + _atom(member, most)
        else:
            yield opened.pop()[1]


def _atom(member: Member, most: int | None) -> str:
    match member:
        case bool() | Flag():
            return "true" if member in (True, Flag.TRUE) else "false"
        case int():
            return abbreviate(member) if most else to_digits(member)
        case str():
            return _quoted(member[:most], '"')
        case float():
            return _decimal(member)
        case None:
            return "null"
        case _:
            return repr(member)


def _decimal(number: float) -> str:
    """The shortest digits that read back the same, without an exponent: JSet has none."""
    if "e" not in (text := repr(number)):
        return text
    from decimal import Decimal

    text = format(Decimal(text), "f")
    return text if "." in text else text + ".0"


def _quoted(text: str, mark: str) -> str:
    for letter, character in (*ESCAPES.items(), (mark, mark)):
        text = text.replace(character, "\\" + letter)
    return mark + text + mark
