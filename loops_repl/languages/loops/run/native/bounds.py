"""Finds how small a loop's variables must be for several rounds to run without overflow.

For example, each round of `x = x + x;` doubles the bound on `x`. Starting from 2**56, six rounds
reach 2**62, which fits a word, so those rounds need no overflow checks.
"""

from collections.abc import Callable, Sequence
from math import prod
from typing import assert_never

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Instruction, Loop
from loops_repl.languages.loops.values import Operator

_WORD_LIMIT = 2**63
_LIMITS = [2**bits for bits in (56, 48, 40, 30, 20, 15)]
# For each operator, a bound on its result, given the bounds on its operands.
_BOUNDS: dict[Operator, Callable[[list[int]], int]] = {
    "+": sum,
    "-": sum,
    "*": prod,
    **dict.fromkeys(("<=", "==", "and", "not"), lambda operands: 1),
}

Bounds = dict[str, int]  # for each slot, a bound on its absolute value


class _MayOverflow(Exception):
    pass


def safe_limit(loop: Loop, slots: Sequence[str], rounds: int) -> int | None:
    """A limit such that `rounds` rounds cannot overflow, if no slot's magnitude starts above it.

    The limit is a power of two, or None if none is found. A nest of loops never has one.
    """
    for limit in _LIMITS:
        bounds = dict.fromkeys(slots, limit)
        try:
            for _ in range(rounds):
                _bound(loop.test, bounds)
                bounds = _bounds_after(loop.body, bounds)
        except _MayOverflow:
            continue
        return limit
    return None


def _bounds_after(instructions: Sequence[Instruction], bounds: Bounds) -> Bounds:
    for instruction in instructions:
        match instruction:
            case plan.Store(slot, value):
                bounds = bounds | {slot: _bound(value, bounds)}
            case plan.Emit(value):
                _bound(value, bounds)
            case plan.Finish():
                pass  # bytecode computes its value
            case plan.Branch(test, then, otherwise):
                _bound(test, bounds)
                yes, no = _bounds_after(then, bounds), _bounds_after(otherwise, bounds)
                bounds = {slot: max(yes[slot], no[slot]) for slot in bounds}
            case plan.Loop():
                raise _MayOverflow
            case _:
                assert_never(instruction)
    return bounds


def _bound(value: Expression, bounds: Bounds) -> int:
    """A bound on the expression's absolute value. Raises _MayOverflow if it exceeds a word."""
    match value:
        case plan.Constant(constant):
            bound = abs(constant)
        case plan.Load(slot):
            bound = bounds[slot]
        case plan.Checked(operand):
            bound = _bound(operand, bounds)
        case plan.Operation(operator, operands):
            bound = _BOUNDS[operator]([_bound(operand, bounds) for operand in operands])
        case _:
            assert_never(value)
    if bound >= _WORD_LIMIT:
        raise _MayOverflow
    return bound
