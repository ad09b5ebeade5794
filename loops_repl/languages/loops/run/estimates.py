"""Estimates the numbers in a loop, so that a backend can choose how wide to make them."""

from collections.abc import Callable
from operator import add, mul, sub
from typing import assert_never

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Operation
from loops_repl.languages.loops.run.survey import Survey
from loops_repl.languages.loops.values import Operator, Slots

# How each operator computes a number. An operator that gives a Boolean has None.
_ARITHMETIC: dict[Operator, Callable[[int, int], int] | None] = {
    "+": add,
    "-": sub,
    "*": mul,
    **dict.fromkeys(("<=", "==", "and", "not")),
}


def estimates(survey: Survey, slots: Slots, max_bits: int) -> list[tuple[str | Operation, int]]:
    """Evaluates each expression on the slots' current values, whether or not it is about to run.

    Lists each sum and product with its result, and each slot with every number that it holds or
    would be given. After an overflow, that covers the expression that overflowed, and most of those
    that soon would. A result of more than `max_bits` bits is left to bytecode, and counts as 0.
    """
    values = {slot: int(slots[slot] or 0) for slot in survey.slots}
    found: list[tuple[str | Operation, int]] = []

    def evaluate(value: Expression) -> int:
        parts = [evaluate(part) for part in plan.operands(value)]
        match value:
            case plan.Constant(number):
                return number
            case plan.Load(slot):
                return values[slot]
            case plan.Checked():
                return parts[0]
            case Operation(operator):
                if (compute := _ARITHMETIC[operator]) is None:
                    return 0
                *_, left, right = 0, *parts
                if operator == "*" and left.bit_length() + right.bit_length() - 1 > max_bits:
                    return 0
                if (number := compute(left, right)).bit_length() > max_bits:
                    return 0
                found.append((value, number))
                return number
            case _:
                assert_never(value)

    for expression, target in survey.expressions:
        number = evaluate(expression)
        if target:
            found.append((target, number))
    return [*found, *values.items()]
