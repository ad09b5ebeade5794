"""The state of a running program, as traces and the stepper show it."""

from loops_repl.core.run.hooks import MAX_FRAMES, Frame, Shown, Snapshot
from loops_repl.languages.loops.check.plan import Scopes
from loops_repl.languages.loops.values import Slots, in_full, top_level


def snapshot(slots: Slots, scopes: Scopes) -> Snapshot:
    def shown(value: int) -> Shown:
        return in_full(value) if isinstance(value, bool) else int(value)

    frames = [Frame("top level", {name: shown(v) for name, v in top_level(slots).items()})]
    for scope in scopes[1 - MAX_FRAMES :]:
        values = {name: slots.get(slot) for name, slot in scope.items()}
        frames.append(Frame("block", {n: shown(v) for n, v in values.items() if v is not None}))
    return Snapshot(tuple(frames))
