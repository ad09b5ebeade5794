"""Keeps a hot loop's large numbers fast, and within the limit on the size of integers.

A number above LARGE_BITS is *large*, and is converted to gmpy2's faster type if possible.

A number is *huge* if the loop's longest product could take it near the limit. If that product is
`x * y * z`, a number is huge above a sixth of the limit's bits. Arithmetic is checked against the
limit only where a huge number can reach it.
"""

from collections.abc import Callable
from functools import cached_property

from loops_repl.core.limits import MAX_INTEGER_BITS
from loops_repl.core.run.gmp import LARGE_BITS, large_type
from loops_repl.languages.loops.run.survey import CONSTANTS, Survey
from loops_repl.languages.loops.values import Slots


class LargeNumbers:
    def __init__(self, survey: Survey, slots: Slots) -> None:
        self._survey = survey
        self._slots = slots
        self.huge_bits = MAX_INTEGER_BITS // (2 * max(survey.degree, 2))

    @cached_property
    def best_type(self) -> Callable[[int], int]:
        return large_type(MAX_INTEGER_BITS, len(self._survey.slots) + self._survey.max_temporaries)

    def prepare(self) -> frozenset[str]:
        """Converts each slot's number to its fastest type.

        Returns the slots that hold a huge number, or can be computed from one.
        """
        huge = [CONSTANTS] if self._survey.constant_bits > self.huge_bits else []
        for slot in self._survey.slots:
            if (value := self._slots[slot]) is not None and not isinstance(value, bool):
                bits = value.bit_length()
                self._slots[slot] = self.best_type(value) if bits > LARGE_BITS else int(value)
                huge += [slot] * (bits > self.huge_bits)
        if self.huge_bits < LARGE_BITS:  # bytecode notices only large products, so assume the worst
            huge = [CONSTANTS, *self._survey.slots]
        return self._survey.downstream(huge)

    def release(self) -> None:
        """Converts the numbers back to int, as only `best_type` checks that gmpy2 has room."""
        for slot in self._survey.slots:
            if (value := self._slots[slot]) is not None and not isinstance(value, bool):
                self._slots[slot] = int(value)
