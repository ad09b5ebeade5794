"""How small a loop's variables must be for several rounds to be certain not to overflow."""

from collections.abc import Sequence

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Instruction, Loop

_WORD_LIMIT = 2**63
_LIMITS = [2**bits for bits in (56, 48, 40, 30, 20, 15)]

Sizes = dict[str, int]  # for each slot, a bound on its absolute value


class _MayOverflow(Exception):
    pass


def safe_limit(loop: Loop, slots: Sequence[str], rounds: int) -> int | None:
    """A power of two: while no slot is larger, the rounds of this innermost loop are safe."""
    for limit in _LIMITS:
        sizes = dict.fromkeys(slots, limit)
        try:
            for _ in range(rounds):
                _size(loop.test, sizes)
                sizes = _after(loop.body, sizes)
        except _MayOverflow:
            continue
        return limit
    return None


def _after(instructions: Sequence[Instruction], sizes: Sizes) -> Sizes:
    for instruction in instructions:
        if isinstance(instruction, plan.Store):
            sizes = sizes | {instruction.slot: _size(instruction.value, sizes)}
        elif isinstance(instruction, plan.Emit):
            _size(instruction.value, sizes)
        elif isinstance(instruction, plan.Branch):
            _size(instruction.test, sizes)
            yes, no = _after(instruction.then, sizes), _after(instruction.otherwise, sizes)
            sizes = {slot: max(yes[slot], no[slot]) for slot in sizes}
    return sizes


def _size(value: Expression, sizes: Sizes) -> int:
    match value:
        case plan.Constant(constant):
            size = abs(constant)
        case plan.Load(slot):
            size = sizes[slot]
        case plan.Checked(operand) | plan.Watched(operand):
            size = _size(operand, sizes)
        case plan.CheckedEqual(left, right):
            size = max(_size(left, sizes), _size(right, sizes), 1)
        case plan.Operation("*", (left, right)):
            size = _size(left, sizes) * _size(right, sizes)
        case plan.Operation(operator, operands):
            total = sum([_size(operand, sizes) for operand in operands])
            size = total if operator in ("+", "-") else 1
    if size >= _WORD_LIMIT:
        raise _MayOverflow
    return size
