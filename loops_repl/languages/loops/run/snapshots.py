"""The state of a running program, as traces and the stepper show it."""

from loops_repl.core.run.hooks import MAX_FRAMES, Frame, Shown, Snapshot
from loops_repl.languages.loops.values import Environment, Value, in_full


def shown(value: Value) -> Shown:
    return in_full(value) if isinstance(value, bool) else int(value)


def snapshot(environment: Environment) -> Snapshot:
    top_level, *blocks = environment.chain()
    frames = [_frame("top level", top_level)]
    frames += [_frame("block", block) for block in blocks[1 - MAX_FRAMES :]]
    return Snapshot(tuple(frames))


def _frame(title: str, scope: Environment) -> Frame:
    return Frame(title, {name: shown(value) for name, value in scope.bound().items()})
