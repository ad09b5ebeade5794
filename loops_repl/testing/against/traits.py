"""Lists a program's *traits*: the kinds of construct and of value that it has.

Shrinking may not give a program a new trait, and only programs with the same traits are folded.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from enum import IntEnum
from typing import Any, NamedTuple

from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.source import Source
from loops_repl.core.syntax.tree import children, walk
from loops_repl.languages.cool.check.checker import check_file
from loops_repl.languages.cool.check.classes import BUILT_IN
from loops_repl.languages.cool.syntax import tree as cool
from loops_repl.languages.loops.values import in_full
from loops_repl.languages.loops.vocabulary import PRINTS, VOCABULARY
from loops_repl.testing.against.edits import tree_of
from loops_repl.testing.against.generated.cool import portability as cool_portability
from loops_repl.testing.against.generated.endings import Unportable
from loops_repl.testing.against.generated.loops import portability as loops_portability
from loops_repl.testing.against.generated.loops.layout import tidy, tokens
from loops_repl.testing.against.samples import Sample

PLAIN_NAMES = tuple("xyzijk")
# Traits that nearly any small program needs in order to show something. They do not tell one fault
# from another. The same holds for the traits that begin with "runs".
_INCIDENTAL = {
    *("return", *PRINTS, ";", "(", ")", "several statements", "number", "zero", "several digits"),
    *("name", "="),
    *("Program", "Class", "Method", "Block", "Variable", "Integer", "String", "Boolean literal"),
    *("out_int", "out_string", "Dispatch", "Declaration", "negative"),
}
_LITERALS: dict[type, str] = {int: "Integer", bool: "Boolean literal", str: "String"}
_BUILT_IN_METHODS = {name for info in BUILT_IN.values() for name in info.methods}


class Standing(IntEnum):
    """How sound a program is. Each level includes the one before."""

    TEXT = 0
    PARSES = 1
    TYPE_CHECKS = 2  # only Cool is checked
    PORTABLE = 3


class Traits(NamedTuple):
    standing: Standing
    written: frozenset[str]  # such as `while`, or "comment"
    run: frozenset[str] = frozenset()  # such as "wraps"; known only for a portable program

    @property
    def telling(self) -> frozenset[str]:
        """The traits that can tell one fault from another."""
        found = (self.written | self.run) - _INCIDENTAL
        return frozenset(trait for trait in found if not trait.startswith("runs "))

    def allow(self, candidate: "Traits") -> bool:
        """Whether a program with these traits may be shrunk to the candidate."""
        if candidate.standing < self.standing:
            return False
        run = candidate.run if self.standing == Standing.PORTABLE else frozenset()
        return candidate.written | run <= self.written | self.run


def traits_of(sample: Sample) -> Traits:
    if sample.language == "loops":
        with suppress(Unportable):
            return _of_portable_loops(sample.source)
    tree = tree_of(sample.source)
    symbols = frozenset(re.findall(r"[^\w\s]", sample.source.text))
    if tree is None or not any(children(tree)):
        return Traits(Standing.TEXT, symbols)
    if sample.language == "loops":
        return Traits(Standing.PARSES, _written_in_loops(sample.source.text))
    if sample.language == "cool":
        return _of_cool(tree, sample.stdin)
    return Traits(Standing.PARSES, symbols | {type(node).__name__ for node in walk(tree)})


def shown_in(output: str) -> set[str]:
    """The kinds of value that a program's output shows."""
    kinds = {"number": "[0-9]", "negative": "-[0-9]", "Boolean": "true|false"}
    return {kind for kind, pattern in kinds.items() if re.search(pattern, output)}


def _of_portable_loops(source: Source) -> Traits:
    """Raises Unportable."""
    run = loops_portability.dry_run(source)
    values = tokens(" ".join(map(in_full, run.values.values())))
    found = {trait for word in set(values) for trait in of_loops_token(word)}
    kinds = run.kinds_run()
    found |= {f"runs {kind}" for kind in kinds}
    if "Name" in kinds:
        found.add("reads a variable")
    if "Return" not in kinds:
        found.add("runs no return")
    return Traits(Standing.PORTABLE, _written_in_loops(source.text), frozenset(found))


def _written_in_loops(text: str) -> frozenset[str]:
    words = tokens(text)
    written = {trait for word in set(words) for trait in of_loops_token(word)}
    if words.count(";") > 1:
        written.add("several statements")
    if "//" in text:
        written.add("comment")
    if text != tidy(text):
        written.add("layout")
    return frozenset(written)


def of_loops_token(word: str) -> list[str]:
    if word.isdigit():
        sizes = {"zero": word == "0", "several digits": len(word) > 1, "large": len(word) > 4}
        return ["number", *(size for size, holds in sizes.items() if holds)]
    if word in VOCABULARY.constants:
        return ["Boolean"]
    if word.isalnum() and word not in VOCABULARY.keywords:
        return ["name"] + ["unusual name"] * (word not in PLAIN_NAMES)
    return [word]


def _of_cool(program: cool.Program, stdin: str) -> Traits:
    written = frozenset(trait for node in walk(program) for trait in _of_cool_node(node))
    with suppress(Unportable):
        run = cool_portability.dry_run(program, stdin)
        found = {*run.events, *(f"runs {kind}" for kind in run.kinds_run), run.error}
        # Any expression may be replaced by a literal of its value.
        found |= {_LITERALS[type(value)] for value in run.values.values()}
        return Traits(Standing.PORTABLE, written, frozenset(found - {""}))
    try:
        check_file(program)
    except LanguageError:
        return Traits(Standing.PARSES, written)
    return Traits(Standing.TYPE_CHECKS, written)


def _of_cool_node(node: Any) -> Iterator[str]:
    match node:
        case cool.Integer(value) | cool.Boolean(value) | cool.String(value):
            yield _LITERALS[type(value)]
        case cool.Unary(operator) | cool.Binary(operator):
            yield operator
        case cool.Dispatch(receiver, ancestor, method):
            yield "Dispatch"
            if method in _BUILT_IN_METHODS:
                yield method
            if ancestor:
                yield "@"
            elif receiver:
                yield "receiver"
        case cool.New(kind):
            yield "new SELF_TYPE" if kind == cool.SELF_TYPE else "new"
        case cool.Method(formals=formals) if formals:
            yield "formals"
        case _:
            yield type(node).__name__
