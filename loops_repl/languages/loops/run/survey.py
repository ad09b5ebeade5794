"""Summarises the plan of a loop: its slots, inner loops, operators, size and data flow."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import assert_never

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Branch, Expression, Instruction, Loop
from loops_repl.languages.loops.values import BOOLEAN, INTEGER, Operator

CONSTANTS = ""  # a pretend slot that stands for every constant in the data flow
# For each operator, how many times as long as a variable its result can be, given the same of its
# operands. This is the *degree*: 1 for `x + y`, 3 for `x * y * z + x`.
_DEGREES: dict[Operator, Callable[[list[int]], int]] = {
    "*": sum,
    **dict.fromkeys(("+", "-", "<=", "==", "and", "not"), max),
}


class Survey:
    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.slots: dict[str, None] = {}  # in order of first mention
        self.stored: set[str] = set()
        self.loops: list[Loop] = []  # outer before inner, starting with `loop`
        self.operators: set[Operator] = set()
        # Each whole expression, with the slot that it is stored in, if any.
        self.expressions: list[tuple[Expression, str | None]] = []
        self.size = 0  # the number of instructions and expression nodes
        self.constant_bits = 0  # of the largest constant
        self.degree = 0  # the most factors in any product
        # The most left operands held at once while their right operands are computed.
        self.max_temporaries = 0
        self._factors: set[str] = set()  # the slots that are read within a product
        # A pair (source, target) for each slot `target` that is computed from `source`.
        self._flows: set[tuple[str, str]] = set()
        self._instructions([loop])

    def downstream(self, sources: Iterable[str]) -> frozenset[str]:
        """The given slots, and every slot that their values can flow into."""
        return _reachable(sources, self._flows)

    @cached_property
    def multiplied(self) -> frozenset[str]:
        """The slots whose values can flow into a product."""
        return _reachable(self._factors, ((target, source) for source, target in self._flows))

    def _instructions(self, instructions: Sequence[Instruction]) -> None:
        self.size += len(instructions)
        for instruction in instructions:
            match instruction:
                case plan.Store(slot, value):
                    self._expression(value, slot)
                    self.slots[slot] = None
                    self.stored.add(slot)
                case Branch(test, then, otherwise):
                    self._expression(test)
                    self._instructions(then)
                    self._instructions(otherwise)
                case Loop(test, body):
                    self.loops.append(instruction)
                    self._expression(test)
                    self._instructions(body)
                case plan.Emit(value) | plan.Finish(value):
                    self._expression(value)
                case _:
                    assert_never(instruction)

    def _expression(self, value: Expression, target: str | None = None) -> None:
        self.expressions.append((value, target))
        self._subexpression(value, target, 0, is_factor=False)

    def _subexpression(
        self, value: Expression, target: str | None, pending: int, is_factor: bool
    ) -> int:
        """Records the expression, and returns its degree.

        `pending` is the number of left operands that are held while this expression is computed.
        """
        self.size += 1
        if isinstance(value, plan.Load):
            source = value.slot
            self.slots[source] = None
        elif isinstance(value, plan.Constant):
            source = CONSTANTS
            self.constant_bits = max(self.constant_bits, value.value.bit_length())
        else:
            combine: Callable[[list[int]], int] = max  # for a check
            if isinstance(value, plan.Operation):
                self.operators.add(value.operator)
                combine = _DEGREES[value.operator]
            degrees = [
                self._subexpression(part, target, pending + n, is_factor or combine is not max)
                for n, part in enumerate(plan.operands(value))
            ]
            degree = combine(degrees)
            self.degree = max(self.degree, degree)
            self.max_temporaries = max(self.max_temporaries, pending + 1)
            return degree
        if target:
            self._flows.add((source, target))
        if is_factor:
            self._factors.add(source)
        return 1


def uncertain_slot(value: Expression) -> str | None:
    """The slot that the expression reads, if only a run can tell the kind of its value."""
    variable = value.operand if isinstance(value, plan.Checked) else value
    if isinstance(variable, plan.Load) and plan.kinds(value) not in (INTEGER, BOOLEAN):
        return variable.slot
    return None


def _reachable(starts: Iterable[str], edges: Iterable[tuple[str, str]]) -> frozenset[str]:
    found, onward = set(starts), defaultdict(list)
    for source, target in edges if found else ():
        onward[source].append(target)
    pending = list(found)
    while pending:
        new = set(onward[pending.pop()]) - found
        found |= new
        pending += new
    return frozenset(found)
