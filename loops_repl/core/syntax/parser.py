"""What the SLY parsers share: spans, a limit on depth, and the facts of a syntax error."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, TypeVar

from loops_repl.core.diagnostics import Diagnostic, error
from loops_repl.core.limits import MAX_TREE_DEPTH
from loops_repl.core.source import Source, Span
from loops_repl.core.syntax.lexer import Token

if TYPE_CHECKING:
    from loops_repl.core.syntax.errors import Failure

    Rule = TypeVar("Rule")

    def _(*patterns: str) -> Callable[[Rule], Rule]:
        """SLY's decorator, which exists only inside the body of a lexer or parser."""


Production = Any  # SLY's view of the symbols that a rule matched
END = "$end"


class _Forgetful:
    """Stands in for SLY's tables of positions, which we never read and it never clears."""

    __setitem__ = staticmethod(operator.is_)  # any cheap function of two arguments


class ParserBase:
    """Comes before `sly.Parser` among a parser's bases. Use a parser for one source only."""

    # How errors spell a token type. A type not listed is a keyword: "THEN" is `then`.
    spellings: ClassVar[Mapping[str, str]] = {}
    # Words for whole groups of token types, used when every type of the group could come next.
    phrases: ClassVar[Mapping[str, Iterable[str]]] = {}
    # Each opening token type with its closer, and the types after which a new line is indented.
    brackets: ClassVar[Mapping[str, str]] = {"LPAREN": "RPAREN", "LBRACE": "RBRACE"}
    indents_after: ClassVar[Iterable[str]] = ()
    lacks: ClassVar[Iterable[str]] = ()  # what advice must not offer in place of `≥` and the like

    parse: Callable[[Iterator[Token]], Any]
    _line_positions = _index_positions = _Forgetful()
    _lrtable: ClassVar[Any]
    _grammar: ClassVar[Any]

    def __init__(self, source: Source, scanned: list[Token]) -> None:
        self.source = source
        self.scanned = scanned

    def tree(self) -> Any:
        tree = self.parse(iter(self.scanned))
        if len(self.scanned) > MAX_TREE_DEPTH:
            from loops_repl.core.syntax.tree import node_below

            if (node := node_below(tree, MAX_TREE_DEPTH)) is not None:
                message = f"This is nested more than {MAX_TREE_DEPTH:,} levels deep"
                advice = "Each operator of a chain is a level. Work it out in several steps."
                raise error("LimitError", message, node.span, advice)
        return tree

    def span(self, p: Production, first: int = 0, last: int = -1) -> Span:
        """The text of a rule's symbols `first` to `last`. Those two must not match nothing."""
        symbols = p._slice
        return Span(self.source, symbols[first].index, symbols[last].end)

    def advise(self, failure: "Failure") -> Diagnostic | None:
        """The language's own explanation of a syntax error, if it has a better one."""
        return None

    def error(self, token: Token | None) -> NoReturn:
        from loops_repl.core.syntax.errors import Failure

        position = len(self.scanned) if token is None else self.scanned.index(token)
        raise Failure(self, position).exception()

    @classmethod
    def accepts(cls, types: Iterable[str]) -> bool:
        """Whether tokens of these types begin a program, or with END last, are one."""
        stack = [0]
        return all(cls._shift(stack, kind) for kind in types)

    @classmethod
    def followers(cls, types: Iterable[str]) -> set[str]:
        """The token types that can come after these.

        The table's row for a state offers too much, such as `)` with nothing open, so each
        candidate is tried on a copy of the stack.
        """
        stack = [0]
        for kind in types:
            cls._shift(stack, kind)
        return {kind for kind in (*cls._grammar.Terminals, END) if cls._shift(stack[:], kind)}

    @classmethod
    def _shift(cls, stack: list[int], kind: str) -> bool:
        """Moves a stack of parser states over one token, if the grammar allows it."""
        while (action := cls._lrtable.lr_action[stack[-1]].get(kind)) is not None:
            if action >= 0:
                stack.append(action)
                return True
            rule = cls._grammar.Productions[-action]
            del stack[len(stack) - rule.len :]
            stack.append(cls._lrtable.lr_goto[stack[-1]][rule.name])
        return False
