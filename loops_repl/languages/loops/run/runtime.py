"""The functions and exceptions that compiled bytecode uses."""

from loops_repl.core.language import Context
from loops_repl.core.run import integers
from loops_repl.core.run.hooks import Hooks
from loops_repl.languages.loops.check.plan import Check
from loops_repl.languages.loops.run.large_numbers import LargeNumbers
from loops_repl.languages.loops.run.points import Point
from loops_repl.languages.loops.run.stops import Fault, Returned
from loops_repl.languages.loops.values import Slots, in_full, kind_of


class Paused(Exception):
    """Bytecode has stopped at a point, so that `tiers` can choose how to continue."""

    def __init__(self, point: Point) -> None:
        self.point = point


def checked(value: int | None, check: Check) -> int | None:
    if not kind_of(value) & check.needed:
        raise Fault(check.operand, value)
    return value


def checked_equal(left: int, right: int, check: Check) -> bool:
    if isinstance(left, bool) != isinstance(right, bool):
        raise Fault(check.operand, right)
    return left == right


def helpers(slots: Slots, context: Context, numbers: LargeNumbers) -> dict[str, object]:
    """The global names of compiled code. It can reach nothing else."""
    hooks = context.hooks or Hooks()

    def count_steps(steps: float) -> None:
        hooks.steps += int(steps)

    def check_product(number: int, after: Point, uncounted_steps: int) -> int:
        """Returns a large product, which has just been stored, in its fastest type.

        If the product is huge, pauses instead, so that the code is compiled again with size checks.
        """
        if number.bit_length() > numbers.huge_bits:
            count_steps(uncounted_steps)
            raise Paused(after)
        return numbers.best_type(number)

    return {
        "slots": slots,
        "write": context.output.write,
        "in_full": in_full,
        "checked": checked,
        "checked_equal": checked_equal,
        "multiply": integers.multiply,
        "within_limit": integers.within_limit,
        "check_product": check_product,
        "count_steps": count_steps,
        "past_limit": hooks.past_limit,
        "int": int,
        "bool": bool,
        "Returned": Returned,
        "Paused": Paused,
    }
