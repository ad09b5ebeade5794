"""All that compiled Loops code can call."""

from collections.abc import Callable

from loops_repl.core.language import Context
from loops_repl.core.limits import MAX_INTEGER_BITS
from loops_repl.core.run import integers
from loops_repl.core.run.hooks import Hooks
from loops_repl.languages.loops.check.plan import Check, Report
from loops_repl.languages.loops.run.chunks import Point
from loops_repl.languages.loops.run.snapshots import snapshot
from loops_repl.languages.loops.values import Slots, in_full, kind_of

# While every variable is below this size, no sum or single product can pass the limit on integers.
HUGE_BITS = MAX_INTEGER_BITS // 4


class Finished(Exception):
    def __init__(self, value: int, is_return: bool) -> None:
        self.value = value
        self.is_return = is_return


class Fault(Exception):
    def __init__(self, check: Check, value: int | None) -> None:
        self.check = check
        self.value = value


class Paused(Exception):
    """Bytecode hands back control, so that `tiers` can choose how to go on from the point."""

    def __init__(self, point: Point) -> None:
        self.point = point


def checked(value: int | None, check: Check) -> int | None:
    if not kind_of(value) & check.needed:
        raise Fault(check, value)
    return value


def checked_equal(left: int, right: int, check: Check) -> bool:
    if isinstance(left, bool) != isinstance(right, bool):
        raise Fault(check, right)
    return left == right


def helpers(slots: Slots, context: Context, enlarge: Callable[[int], int]) -> dict[str, object]:
    hooks = context.hooks or Hooks()

    def grown(number: int, after: Point) -> int:
        """Sees a large product that has just been stored."""
        if number.bit_length() > HUGE_BITS:
            raise Paused(after)
        return enlarge(number)

    def done(report: Report, _began: None = None, value: int | None = None) -> int | None:
        if hooks.watching:
            test = None if report.event in ("statement", "leave") else bool(value)
            hooks.done(report.span, report.event, lambda: snapshot(slots, report.scopes), test)
        return value

    return {
        "slots": slots,
        "write": context.output.write,
        "in_full": in_full,
        "checked": checked,
        "checked_equal": checked_equal,
        "multiply": integers.multiply,
        "within_limit": integers.within_limit,
        "grown": grown,
        "begin": hooks.begin,
        "done": done,
        "int": int,
        "bool": bool,
        "Finished": Finished,
        "Paused": Paused,
    }
