"""What some instructions of a plan contain, at any depth."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Branch, Expression, Instruction, Loop

CONSTANTS = ""  # stands among the slots for all the constants


class Survey:
    def __init__(self, instructions: Sequence[Instruction]) -> None:
        self.slots: dict[str, None] = {}  # in order of first mention
        self.stored: set[str] = set()
        self.loops: list[Loop] = []
        # Each whole expression, with the slot that it is stored in, if any.
        self.expressions: list[tuple[Expression, str | None]] = []
        self.size = 0  # in instructions and parts of expressions
        self.constant_bits = 0  # of the largest constant
        self.degree = 0  # the most factors in any product
        self.most_waiting = 0  # left operands that are kept at once, for their right ones
        self._factors: set[str] = set()  # the slots that are read within a product
        self._flows: set[tuple[str, str]] = set()  # from a slot to one that is computed from it
        self._instructions(instructions)

    def downstream(self, sources: Iterable[str]) -> frozenset[str]:
        """These slots, and all that their values can flow into."""
        return _reached(sources, self._flows)

    @cached_property
    def multiplied(self) -> frozenset[str]:
        """The slots whose values can flow into a product."""
        return _reached(self._factors, ((target, source) for source, target in self._flows))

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

    def _expression(self, value: Expression, target: str | None = None) -> None:
        self.expressions.append((value, target))
        self._part(value, target, 0, is_factor=False)

    def _part(self, value: Expression, target: str | None, waiting: int, is_factor: bool) -> int:
        """Gives its degree."""
        self.size += 1
        if isinstance(value, plan.Load):
            source = value.slot
            self.slots[source] = None
        elif isinstance(value, plan.Constant):
            source = CONSTANTS
            self.constant_bits = max(self.constant_bits, value.value.bit_length())
        else:
            is_product = isinstance(value, plan.Operation) and value.operator == "*"
            degrees = [
                self._part(part, target, waiting + n, is_factor or is_product)
                for n, part in enumerate(plan.operands(value))
            ]
            degree = sum(degrees) if is_product else max(degrees)
            self.degree = max(self.degree, degree)
            self.most_waiting = max(self.most_waiting, waiting + 1)
            return degree
        if target:
            self._flows.add((source, target))
        if is_factor:
            self._factors.add(source)
        return 1


def _reached(starts: Iterable[str], edges: Iterable[tuple[str, str]]) -> frozenset[str]:
    found, onward = set(starts), defaultdict(list)
    for source, target in edges if found else ():
        onward[source].append(target)
    waiting = list(found)
    while waiting:
        new = set(onward[waiting.pop()]) - found
        found |= new
        waiting += new
    return frozenset(found)
