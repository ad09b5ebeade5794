"""Learns what a Loops interpreter has chosen where the definition leaves a choice.

Each habit is learned from tiny programs, when a comparison first depends on it.
"""

import re
from collections.abc import Callable
from functools import cached_property

from loops_repl.testing.against.interpreter import TheirRun

ONLY_VALUES = re.compile(r"(?:[-0-9\s]|true|false)*+", re.IGNORECASE)  # all that Loops can print
# Each value is computed, so that `cat` does not show it, and in two ways, in case one is faulty.
_RETURNED = {"4300 + 21": "4321", "29 * 149": "4321", "not false": "true", "1 <= 2": "true"}
_WELL_TYPED = "x = 1; return 1; x = 2; return x;"
_MIXES_TYPES = "x = 1; return 1; x = true; return x;"
_MISTAKE_THAT_NEVER_RUNS = (
    "x = 0; while x <= 2 do x = x + 1; if x == 3 then return 1; else return ghost + true;"
)


class Habits:
    def __init__(self, run: Callable[[str], TheirRun]) -> None:
        self._run = run

    @cached_property
    def checks_first(self) -> bool:
        """Whether it may reject a program before it runs any of it."""
        return not self._returns_one(_MISTAKE_THAT_NEVER_RUNS)

    @cached_property
    def fixes_types(self) -> bool:
        """Whether its checker allows a variable, or a program's result, only one type."""
        return self._returns_one(_WELL_TYPED) and not self._returns_one(_MIXES_TYPES)

    def without_fixed_text(self, text: str) -> str:
        """Removes what the interpreter writes when all is well, such as `Result:` or a greeting."""
        if not ONLY_VALUES.fullmatch(text):
            for piece in self._fixed_text:
                text = re.sub(re.escape(piece) + r"\s*", "", text, count=1)
        return text

    def _returns_one(self, program: str) -> bool:
        run = self._run(program)
        return not run.status and self.without_fixed_text(run.output).strip() == "1"

    @cached_property
    def _fixed_text(self) -> list[str]:
        lines = []
        for expression, value in _RETURNED.items():
            run = self._run(f"return {expression};")
            if value in run.output and not (run.status or run.limit):
                lines += f"{run.output}\n{run.errors}".replace(value, "\n").split("\n")
        pieces = dict.fromkeys(line.strip() for line in lines)
        return [piece for piece in pieces if not ONLY_VALUES.fullmatch(piece)]
