"""Decides when the evaluator hands a `while` over to the compilers.

A `while` that is about to test its condition is the same as one that is about to begin. So compiled
code runs the whole statement on the current variables, and the evaluator continues after it.
"""

from collections import defaultdict

from loops_repl.core.language import Context
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.source import Span
from loops_repl.languages.loops.syntax.tree import While
from loops_repl.languages.loops.values import Environment


def rounds_until_hot(loop: While, is_first: bool) -> int:
    """A loop is hot once the evaluator has spent about as long on it as compiling would take.

    That is the time of 15 rounds, and a fixed time, given here in characters of code evaluated. The
    fixed time is longer for a run's first hot loop, since the compiler must be imported.
    """
    return 15 + (8000 if is_first else 800) // (loop.span.end - loop.span.start)


class HotLoops:
    """Serves one run."""

    def __init__(self, context: Context) -> None:
        self.place: Span | None = None  # the test of the loop that is running as compiled code
        self._context = context
        # Compiled code can keep a step limit, but calls no hooks. A subclass expects those calls.
        self._is_watched = context.hooks is not None and type(context.hooks) is not Hooks
        self._rounds: dict[int, int] = defaultdict(int)  # by the identity of a While
        self._declined: set[int] = set()  # likewise
        self._latest_start = -1  # of the latest loop that compiled code finished
        self._latest_is_long = False  # whether that loop ran long enough for the second tier

    def finish_if_hot(self, loop: While, environment: Environment) -> bool:
        """Counts a round. If the loop is now hot, runs its remaining rounds and returns True."""
        if self._is_watched or id(loop) in self._declined:
            return False
        self._rounds[id(loop)] += 1
        holds_hot_loop = loop.span.start < self._latest_start < loop.span.end
        needed = 0 if holds_hot_loop else rounds_until_hot(loop, is_first=self._latest_start < 0)
        if self._rounds[id(loop)] < needed:
            return False
        from loops_repl.languages.loops.run import compiler, tiers  # here, to keep short runs quick

        if not compiler.accepts(loop):
            self._declined.add(id(loop))
            return False
        self.place = loop.test.span
        compiled = tiers.LoopRun(loop, environment, self._context)
        compiled.run(holds_long_loop=holds_hot_loop and self._latest_is_long)
        self.place, self._latest_start = None, loop.span.start
        self._latest_is_long = compiled.is_long
        del self._rounds[id(loop)]
        return True
