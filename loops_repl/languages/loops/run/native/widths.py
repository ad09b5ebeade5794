"""Chooses the widths in native code: how many 64-bit words each slot and each result gets.

Every width starts at one word, and is raised to suit the numbers that occur in the run. Widths
never fall, so a loop whose numbers grow and shrink is not compiled again and again.
"""

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Operation
from loops_repl.languages.loops.run.estimates import estimates
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import INTEGER, Slots

MAX_WORDS = 32  # beyond this, Python's own integers are about as fast


def words_in(number: int) -> int:
    """The fewest words that hold the number, in two's complement."""
    return (number if number >= 0 else ~number).bit_length() // 64 + 1


class Widths:
    def __init__(self, survey: Survey) -> None:
        self.slots = dict.fromkeys(survey.slots, 1)
        self._survey = survey
        self._results: dict[int, int] = {}  # by the identity of an Operation

    def of_result(self, operation: Operation, left: int, right: int) -> int:
        """The width of a sum or a product, given those of its operands."""
        of_sum = max(left, right) + 1
        exact = {"+": of_sum, "-": of_sum, "*": left + right}[operation.operator]
        return min(exact, max(left, right, self._results.get(id(operation), 1)))

    def widen(self, slots: Slots, has_overflowed: bool) -> bool:
        """Raises widths to hold the slots' current values. Returns whether any width changed.

        After an overflow, or if any value needs several words, this also makes room for every
        estimated number. Until then it widens only the results that would overflow at once: their
        expressions may never run, and a wider slot would slow the whole loop.
        """
        earlier = dict(self.slots), dict(self._results)
        is_wide = has_overflowed or any(words_in(slots[slot] or 0) > 1 for slot in self.slots)
        for place, number in estimates(self._survey, slots, 64 * MAX_WORDS):
            if isinstance(place, str):
                if is_wide:
                    self.slots[place] = _width_for(number, self.slots[place])
            elif is_wide or words_in(number) > 1:
                words = _width_for(number, self._results.get(id(place), 1))
                if words > 1:
                    self._results[id(place)] = words
        return earlier != (self.slots, self._results)

    def extra_work(self, survey: Survey) -> int:
        """How many more word operations the surveyed code takes than if every width were 1."""
        work = 0

        def width(value: Expression) -> int:
            nonlocal work
            parts = [width(part) for part in plan.operands(value)]
            match value:
                case plan.Constant(number):
                    return words_in(number)
                case plan.Load(slot):
                    return self.slots[slot]
                case Operation("*"):
                    work += 2 * (parts[0] * parts[1] - 1)
                case _:
                    work += max(parts) - 1
            if isinstance(value, Operation) and plan.kinds(value) == INTEGER:
                return self.of_result(value, parts[0], parts[-1])
            return parts[0] if isinstance(value, plan.Checked) else 1

        for expression, target in survey.expressions:
            copied = max(width(expression), self.slots[target] if target else 1)
            work += copied - 1
        return work


def _width_for(number: int, words: int) -> int:
    """The width for a number whose present width is `words`.

    A width of several words is kept while the number fits. Otherwise the new width has room for a
    sixth more bits, since the number may still be growing.
    """
    bits = number.bit_length()
    if words > 1 and words >= words_in(number):
        return words
    return min((bits + bits // 6) // 64 + 1, MAX_WORDS)
