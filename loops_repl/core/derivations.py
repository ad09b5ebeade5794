"""A language's big-step rules, and the derivation of one run, as data for the views.

A *formula* is mathematics in Unicode, with any code between backquotes: "σ ⊢ `not` e ⇓ ¬b".
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from loops_repl.core.source import Span

MAX_JUDGMENTS = 100_000  # docs/limits.md states this figure

# What a judgment is about. A "rest" is what is left of a sequence after its first statement, and a
# "round" is what is left of a loop after its body has run.
Kind = Literal["expression", "statement", "rest", "round"]


class Rule(NamedTuple):
    name: str
    premises: tuple[str, ...]  # formulas: the judgments, then any side condition
    conclusion: str
    explanation: str


class Semantics(NamedTuple):
    notation: tuple[str, ...]  # paragraphs on how to read the rules
    rules: tuple[Rule, ...]


def read_semantics(text: str) -> Semantics:
    """Reads paragraphs on the notation, and then a paragraph of rules, each in this form:

    Name: An explanation.
        a premise | another premise
        the conclusion
    """
    *notation, table = text.strip().split("\n\n")
    rules = []
    for line in table.replace("\n    ", " | ").split("\n"):
        heading, *premises, conclusion = line.split(" | ")
        name, explanation = heading.split(": ", 1)
        rules.append(Rule(name, tuple(premises), conclusion, explanation))
    return Semantics(tuple(notation), tuple(rules))


class Store(NamedTuple):
    """Only the bindings that differ from an earlier store, so that a long run stays small."""

    earlier: int | None
    bindings: Mapping[str, str]


@dataclass(slots=True)
class Judgment:
    """`before ⊢ code ⇓ value` or, for statements, `⟨code, before⟩ ⇓ after`."""

    rule: str
    span: Span
    code: str  # on one line, and shortened if it is long
    before: int  # an index into the derivation's stores
    output: range  # indices into the derivation's output
    kind: Kind
    premises: list[int] = field(default_factory=list)  # indices into the derivation's judgments
    after: int | None = None  # None if the run ended before this judgment was derived
    value: str | None = None  # of an expression, or the one that a statement returns


@dataclass
class Derivation:
    """The root is the first judgment, and each judgment comes before its premises.

    The tree is as deep as the run is long. It is kept in a list so that nothing needs to recurse
    over it, not even freeing it.
    """

    judgments: list[Judgment] = field(default_factory=list)
    stores: list[Store] = field(default_factory=list)
    output: list[str] = field(default_factory=list)  # the start of each text that was printed
    omits_variables: bool = False  # whether the stores leave out some that the code never names
