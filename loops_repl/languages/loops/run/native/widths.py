"""How many 64-bit words native code gives each slot and each result.

Everything starts as one word. Widths are raised to suit the numbers that a run really has, and
never fall, so a loop whose numbers come and go settles on one version.
"""

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Operation
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Slots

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
        exact = left + right if operation.operator == "*" else max(left, right) + 1
        return min(exact, max(left, right, self._results.get(id(operation), 1)))

    def widen(self, slots: Slots, has_overflowed: bool) -> bool:
        """Makes room for the slots' values. Says whether any width has changed.

        Unless all has been narrow so far, it also makes room for what each expression would come
        to now. That covers the one that overflowed, and most of those that are about to.
        """
        earlier = dict(self.slots), dict(self._results)
        values = {slot: int(slots[slot] or 0) for slot in self.slots}
        if has_overflowed or any(words_in(value) > 1 for value in values.values()):
            for expression, target in self._survey.expressions:
                estimate = self._estimate(expression, values)
                if target:
                    self.slots[target] = _holding(estimate, self.slots[target])
            for slot, value in values.items():
                self.slots[slot] = _holding(value, self.slots[slot])
        return earlier != (self.slots, self._results)

    def extra_work(self, survey: Survey) -> int:
        """How many more operations on words a part of the loop takes than if all were narrow."""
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
            if isinstance(value, Operation) and value.operator in ("+", "-", "*"):
                return self.of_result(value, parts[0], parts[-1])
            return parts[0] if isinstance(value, plan.Checked) else 1

        for expression, target in survey.expressions:
            copied = max(width(expression), self.slots[target] if target else 1)
            work += copied - 1
        return work

    def _estimate(self, value: Expression, values: dict[str, int]) -> int:
        """What an Integer expression comes to, or 0 if it is too wide for native code anyway."""
        parts = [self._estimate(part, values) for part in plan.operands(value)]
        match value:
            case plan.Constant(number):
                return number
            case plan.Load(slot):
                return values[slot]
            case plan.Checked():
                return parts[0]
            case Operation("+" | "-" | "*" as operator):
                *_, left, right = 0, *parts
                number = {"+": left + right, "-": left - right, "*": left * right}[operator]
                if words_in(number) > MAX_WORDS:
                    return 0
                if (words := _holding(number, self._results.get(id(value), 1))) > 1:
                    self._results[id(value)] = words
                return number
        return 0


def _holding(number: int, words: int) -> int:
    """The width, raised if the number fills most of it, since that number may still be growing."""
    bits = number.bit_length()
    if words > 1 and words >= words_in(number):
        return words
    return min((bits + bits // 6) // 64 + 1, MAX_WORDS)
