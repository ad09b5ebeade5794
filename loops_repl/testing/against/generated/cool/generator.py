"""Generates portable Cool programs, each with its standard input.

Of every three programs, two come from `patterns`, which are taken in turn, and `writer` writes the
third at random.
"""

import re
from contextlib import suppress
from random import Random

from loops_repl.core.source import Source
from loops_repl.languages.cool.syntax.parser import parse
from loops_repl.testing.against.generated.cool.layout import tidy
from loops_repl.testing.against.generated.cool.patterns import PATTERNS, Pattern
from loops_repl.testing.against.generated.cool.portability import dry_run
from loops_repl.testing.against.generated.cool.writer import ProgramWriter, printing
from loops_repl.testing.against.generated.endings import Unportable

NOT_COVERED = (
    "lexical, syntax and type errors, comments, long runs, unusual characters, "
    "the exact stack limit and `<` on objects"
)
_STRIDE = 37  # a prime, so that a short run samples every group of patterns
_WORDS = ('"apple"', '"Hello"', '"x1y2z"', '"bring"')
_LINES = ("7", "-12", " 40", "0", "5 more", "2147483647")
_LONGEST = 1500  # characters


def program(seed: int, number: int) -> tuple[str, str]:
    """The text and the standard input of a seed's program number `number`."""
    random = Random(f"{seed} {number}")
    if number % 3:
        return _filled(pattern_for(seed, number), random)
    may_fail = random.random() < 0.2
    while True:
        text = ProgramWriter(random).program()
        lines = random.choices(_LINES, k=3) if "in_" in text else []
        stdin = "".join(f"{line}\n" for line in lines)
        if len(text) > _LONGEST:
            continue
        text = tidy(text)
        with suppress(Unportable):
            run = dry_run(parse(Source("<generated>", text, "file")), stdin)
            if may_fail or not run.error:
                return text, stdin


def pattern_for(seed: int, number: int) -> Pattern:
    turn = seed + number - number // 3  # every third program is random, and takes no turn
    return PATTERNS[turn * _STRIDE % len(PATTERNS)]


def _filled(pattern: Pattern, random: Random) -> tuple[str, str]:
    numbers = sorted(random.sample(range(2, 13), 3))
    holes = dict(zip("123", map(str, numbers), strict=True))
    holes |= {"word": random.choice(_WORDS), "next": "(n <- n + 1)"}

    def fill(text: str) -> str:
        return re.sub(r"\$(\w+)", lambda hole: holes[hole[1]], text)

    steps = ""
    for step in pattern.steps.split(" | "):
        kind, _, expression = step.partition(" ")
        steps += printing(kind, expression) if kind in ("Int", "Bool", "String") else f"{step};"
    parent = "Base" if "class Base" in pattern.classes else "IO"
    main = (
        f"class Main inherits {parent} {{ {pattern.features} main() : Object {{{{{steps}}}}}; }};"
    )
    return tidy(fill(pattern.classes + main)), fill(pattern.stdin)
