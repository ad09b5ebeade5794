"""The base of the SLY parsers: spans, a limit on depth, and raising syntax errors."""

import operator
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import sly

from loops_repl.core.diagnostics import error
from loops_repl.core.freeing import free_in_order
from loops_repl.core.limits import MAX_TREE_DEPTH
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.grammar import Grammar
from loops_repl.core.syntax.lexer import MadeToken, Token
from loops_repl.core.syntax.tree import node_below, walk
from loops_repl.core.systems import IN_BROWSER

if TYPE_CHECKING:
    from loops_repl.core.syntax.errors import Failure

Production = Any  # SLY's view of the symbols that a rule matched
Item = TypeVar("Item")


class _DiscardingTable:
    """Replaces SLY's tables of positions, which we never read and SLY never clears."""

    __setitem__ = staticmethod(operator.is_)  # any cheap function of two arguments


class Parser(Grammar, sly.Parser):
    """A subclass gives its `lexer`, its `tokens` and its rules. `tree_of` parses a source."""

    parse: Callable[[Iterator[Token]], Any]
    _line_positions = _index_positions = _DiscardingTable()

    def __init__(self, source: Source, scanned: list[Token]) -> None:
        self.source = source
        self.scanned = scanned

    @classmethod
    def _build(cls, definitions: object) -> None:
        """SLY skips building tables for a class that defines `_build`. This base has no rules."""
        super()._build(definitions)

    @classmethod
    def tokens_of(cls, source: Source) -> list[Token]:
        """The tokens to parse. A language overrides this to add tokens that users may omit."""
        tokens = cls.lexer(source).scan()
        if cls.input_roles:
            mark = "INPUT" if source.role in cls.input_roles else "FILE"
            tokens.insert(0, MadeToken(mark, source.start))
        return tokens

    @classmethod
    def tree_of(cls, source: Source) -> Any:
        tokens = cls.tokens_of(source)
        tree = cls(source, tokens).parse(iter(tokens))
        if len(tokens) > MAX_TREE_DEPTH and (node := node_below(tree, MAX_TREE_DEPTH)) is not None:
            message = f"This is nested more than {MAX_TREE_DEPTH:,} levels deep"
            advice = "Each operator of a chain is a level. Work it out in several steps."
            span = node.span
            if IN_BROWSER:
                nodes = list(walk(tree))
                del tree, node
                free_in_order(nodes)
            raise error("LimitError", message, span, advice)
        return tree

    def span(self, p: Production, first: int = 0, last: int = -1) -> Span:
        """The span of a rule's symbols `first` to `last`. Neither of those two may be empty."""
        symbols = p._slice
        return Span(self.source, symbols[first].index, symbols[last].end)

    @classmethod
    def failure_at(cls, name: Span) -> "Failure":
        """As if the parse had stopped at this name, so that a checker can use the syntax advice."""
        from loops_repl.core.syntax.errors import Failure

        tokens = cls.tokens_of(name.source)
        position = next(at for at, token in enumerate(tokens) if token.end == name.end)
        return Failure(cls(name.source, tokens), name.source, tokens, position)

    def error(self, token: Token | None) -> NoReturn:
        # Imported at the first error, which keeps start-up quick.
        from loops_repl.core.syntax.errors import Failure
        from loops_repl.core.syntax.explanation import syntax_error

        position = len(self.scanned) if token is None else self.scanned.index(token)
        raise syntax_error(Failure(self, self.source, self.scanned, position))


def extended(items: list[Item], item: Item) -> list[Item]:
    """Appends the item and returns the same list, so that a left-recursive rule copies nothing."""
    items.append(item)
    return items
