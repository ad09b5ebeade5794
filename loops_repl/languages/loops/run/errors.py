"""Turns a fault into an error, using the checker's messages."""

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.languages.loops.check.errors import unbound, wrong_value
from loops_repl.languages.loops.check.lowering import Lowered
from loops_repl.languages.loops.run.stops import Fault
from loops_repl.languages.loops.values import Environment


def explain(fault: Fault, lowered: Lowered, environment: Environment) -> Diagnostic:
    """The checker foresees every fault, so one of its checks says how the operand was used."""
    check = next(check for check in lowered.checks if check.operand is fault.operand)
    if fault.value is not None:
        return wrong_value(check, fault.value)
    bound = [
        slot.partition("@")[0]
        for scope in environment.outermost_first()
        for slot, value in scope.items()
        if value is not None
    ]
    return unbound("EvalError", check, lowered.scopes, bound)
