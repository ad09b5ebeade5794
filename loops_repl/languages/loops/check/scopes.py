"""Which names each part of a program assigns. It is found before the program runs or is checked."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from typing import assert_never

from loops_repl.core.diagnostics import error
from loops_repl.core.source import Span
from loops_repl.languages.loops.syntax import tree

MAX_NESTING = 250  # of loops, blocks and branches; an `else if` chain counts once


class Scopes:
    def __init__(self, program: tree.Program, earlier_blocks: Mapping[str, Span] = {}) -> None:
        """`earlier_blocks` is the `last_blocks()` of the session's previous input."""
        self.first_assignments: dict[str, Span] = {}  # in the order of the text
        self._earlier_blocks = earlier_blocks
        self._blocks: dict[str, list[Span]] = {}  # that assign each name, in the order of their `}`
        self._assigned: dict[int, dict[str, None]] = {}  # by the identity of a statement
        self._sequence(program.statements, 0)

    def assigned(self, statement: tree.Statement) -> Iterable[str]:
        """The names that a loop or a block assigns, in order, leaving out inner blocks' names."""
        return self._assigned[id(statement)]

    def last_block(self, name: str, before: Span | None = None) -> Span | None:
        """The last block that assigns the name, or the last to end before a place."""
        blocks = self._blocks.get(name, [])
        count = bisect_right(blocks, before.start, key=lambda b: b.end) if before else len(blocks)
        return blocks[count - 1] if count else self._earlier_blocks.get(name)

    def last_blocks(self) -> dict[str, Span]:
        return {**self._earlier_blocks, **{name: each[-1] for name, each in self._blocks.items()}}

    def _sequence(self, statements: tuple[tree.Statement, ...], depth: int) -> dict[str, None]:
        """Records the statements, and returns the names that they assign in their own scope."""
        if depth > MAX_NESTING:
            message = f"Statements are nested more than {MAX_NESTING} deep here"
            raise error("LimitError", message, statements[0].span, "Flatten the outer levels.")
        names: dict[str, None] = {}
        for statement in statements:
            match statement:
                case tree.Assign():
                    self.first_assignments.setdefault(statement.name, statement.span)
                    names[statement.name] = None
                case tree.Print() | tree.Return():
                    pass
                case tree.If():
                    for _, arm in tree.arms(statement):
                        names |= self._sequence(arm, depth + 1)
                case tree.While():
                    in_body = self._sequence(tree.body(statement.body), depth + 1)
                    self._assigned[id(statement)] = in_body
                    names |= in_body
                case tree.Block():
                    self._assigned[id(statement)] = self._sequence(statement.statements, depth + 1)
                    for name in self.assigned(statement):
                        self._blocks.setdefault(name, []).append(statement.span)
                case _:
                    assert_never(statement)
        return names
