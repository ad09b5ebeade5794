"""Chooses the widths in JavaScript code: how each slot and each result is represented.

Every width starts as SMALL, and is raised to suit the numbers that occur in the run. Widths never
fall, so a loop whose numbers grow and shrink is not compiled again and again.

A growing number is a 32-bit integer, then a double, then several doubles (its limbs), and past 312
bits a BigInt.
"""

from typing import TypeAlias

from loops_repl.languages.loops.check.plan import Checked, Expression, Load, Operation
from loops_repl.languages.loops.run.estimates import estimates
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Slots

# A width is the most bits that a number's absolute value may have. Each is slower than the last.
Width: TypeAlias = int
SMALL = 31  # an integer that the browser can keep in a 32-bit register
DOUBLE = 53  # a floating-point number, which is exact for integers of this size
LIMB_BITS = 24
IN_LIMBS = range(3 * LIMB_BITS, 14 * LIMB_BITS, LIMB_BITS)  # several doubles; see `arithmetic`
BIG = 4096  # a BigInt
# The last width is `max_bits`. It is a BigInt so long that one operation may take noticeable time.

_EXACT_VERSIONS = 3  # how many versions of a loop get no room for their numbers to grow


def width_of(bits: int, max_bits: int) -> Width:
    """The least width that holds so many bits, or else the last width."""
    return next((width for width in (SMALL, DOUBLE, *IN_LIMBS, BIG) if bits <= width), max_bits)


def has_limbs(width: Width) -> bool:
    return width in IN_LIMBS


def part_count(width: Width) -> int:
    """How many JavaScript variables a number takes."""
    return width // LIMB_BITS if has_limbs(width) else 1


class Widths:
    def __init__(self, survey: Survey, max_bits: int) -> None:
        self.slots = dict.fromkeys(survey.slots, SMALL)
        self.max_bits = max_bits
        self._survey = survey
        self._results: dict[int, Width] = {}  # by the identity of an Operation

    def of_result(self, operation: Operation, left: Width, right: Width) -> Width:
        """The width of a sum or a product, given those of its operands."""
        return max(left, right, self._results.get(id(operation), SMALL))

    def widen(self, slots: Slots, versions: int) -> bool:
        """Raises widths to hold the estimated numbers. Returns whether any width changed.

        `versions` counts the versions compiled so far. Each later one leaves room for an eighth
        more bits, so that many growing numbers do not need a version each.
        """
        earlier = dict(self.slots), dict(self._results)
        eighths = max(versions + 1 - _EXACT_VERSIONS, 0)
        big_operations = []
        for place, number in estimates(self._survey, slots, self.max_bits):
            bits = number.bit_length()
            width = width_of(bits + bits * eighths // 8, self.max_bits)
            if isinstance(place, str):
                self.slots[place] = max(self.slots[place], width)
                continue
            if width > self._results.get(id(place), SMALL):
                self._results[id(place)] = width
            if width >= BIG:
                big_operations.append(place)
        self._replace_limbs([each for operation in big_operations for each in operation.operands])
        return earlier != (self.slots, self._results)

    def _replace_limbs(self, operands: list[Expression]) -> None:
        """Makes a BigInt of each operand that has limbs, and so on for its own operands.

        These are the operands of operations on BigInts. Converting their limbs at each use would
        take longer than the limbs save.
        """
        while operands:
            match operand := operands.pop():
                case Load(slot) if has_limbs(self.slots[slot]):
                    self.slots[slot] = BIG
                case Operation() if has_limbs(self._results.get(id(operand), SMALL)):
                    self._results[id(operand)] = BIG
                    operands += operand.operands
                case Checked(inner):
                    operands.append(inner)
