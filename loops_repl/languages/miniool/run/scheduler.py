"""Interleaving the sides of `|||`.

The scheduler only chooses. It names the next step, and the compiled code runs that step in its own
frame, so a call within `|||` takes no more stack than any other.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Atom, Block, Command, If, Parallel, While

Step: TypeAlias = tree.Simple | Atom | If | While  # the last two stand for their tests


def steps_of(parallel: Parallel) -> list[Step]:
    """Everything within it that runs without interruption."""
    steps: list[Step] = []
    waiting: list[Command | None] = [parallel]
    while waiting:
        command = waiting.pop()
        if isinstance(command, Parallel):
            waiting += (command.right, command.left)
        elif isinstance(command, Block):
            waiting += reversed(command.commands)
        elif command is not None:
            steps.append(command)
            if isinstance(command, If):
                waiting += (command.otherwise, command.then)
            elif isinstance(command, While):
                waiting.append(command.body)
    return steps


class _Thread:
    __slots__ = ("children", "parent", "pending")

    def __init__(self, command: Command, parent: "_Thread | None") -> None:
        self.pending = [command]  # the next one last
        self.parent = parent
        self.children = 0  # how many it is waiting for


class Race:
    """One run of a `|||`. Iterating gives the number of each step to run.

    After running a test, the code sets `passed` to its outcome.
    """

    def __init__(
        self, parallel: Parallel, numbers: Mapping[int, int], choose: Callable[[int], int]
    ) -> None:
        self.passed: object = None
        self._numbers = numbers  # of each step, by its identity
        self._choose = choose
        self._ready = [_Thread(parallel, None)]

    def __iter__(self) -> Iterator[int]:
        ready = self._ready
        while ready:
            chosen = self._choose(len(ready))
            ready[chosen], ready[-1] = ready[-1], ready[chosen]
            pending = ready[-1].pending
            if (step := self._advance(ready[-1])) is None:
                continue
            yield self._numbers[id(step)]
            if isinstance(step, While) and self.passed:
                pending += (step, step.body)
            elif isinstance(step, If) and (branch := step.then if self.passed else step.otherwise):
                pending.append(branch)

    def _advance(self, thread: _Thread) -> Step | None:
        """The next step of the last ready thread, or None if it forks or ends instead."""
        while thread.pending:
            command = thread.pending.pop()
            if isinstance(command, Block):
                thread.pending += reversed(command.commands)
            elif isinstance(command, Parallel):
                thread.children = 2
                self._ready[-1:] = _Thread(command.left, thread), _Thread(command.right, thread)
                return None
            else:
                return command
        self._ready.pop()
        if parent := thread.parent:
            parent.children -= 1
            if not parent.children:
                self._ready.append(parent)
        return None
