"""Learns what a Loops interpreter has chosen where the definition leaves a choice.

Each habit is learned from a tiny program, when a comparison first depends on it.
"""

import re
from collections.abc import Callable
from functools import cached_property

from loops_repl.testing.against.interpreter import TheirRun

_RETURNED = {"return 4300 + 21;": "4321", "return not false;": "true"}
_MISTAKE_THAT_NEVER_RUNS = (
    "x = 0; while x <= 2 do x = x + 1; if x == 3 then return 1; else return ghost + true;"
)
_LONGEST_ENDING = 1000  # characters of a returned value with its label


class Habits:
    def __init__(self, run: Callable[[str], TheirRun]) -> None:
        self._run = run

    @cached_property
    def checks_first(self) -> bool:
        """Whether it may reject a program before it runs any of it."""
        run = self._run(_MISTAKE_THAT_NEVER_RUNS)
        return bool(run.status) or self.unlabelled(run.output).strip() != "1"

    def unlabelled(self, output: str) -> str:
        """The output without the text around a returned value, as in `Result: 5` or `Int(5)`."""
        if re.search(r"[^-\d\s]", re.sub("true|false", "", output)):
            for label in self._labels:
                if found := label.search(output, max(len(output) - _LONGEST_ENDING, 0)):
                    return output[: found.start()] + found[1]
        return output

    @cached_property
    def _labels(self) -> list[re.Pattern[str]]:
        labels = []
        for program, value in _RETURNED.items():
            before, shown, after = map(str.strip, self._run(program).output.partition(value))
            if shown and (before or after):
                pattern = rf"{re.escape(before)}\s*(-?\d+|true|false)\s*{re.escape(after)}\s*\Z"
                labels.append(re.compile(pattern))
        return labels
