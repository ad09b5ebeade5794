"""What the SLY parsers share: spans, a limit on depth, and the facts of a syntax error."""

import operator
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, NoReturn, TypeVar

import sly

from loops_repl.core.diagnostics import error
from loops_repl.core.limits import MAX_TREE_DEPTH
from loops_repl.core.source import Role, Source, Span
from loops_repl.core.syntax.lexer import END, Lexer, MadeToken, Token
from loops_repl.core.syntax.tree import node_below

Production = Any  # SLY's view of the symbols that a rule matched
Item = TypeVar("Item")


class _Forgetful:
    """Stands in for SLY's tables of positions, which we never read and it never clears."""

    __setitem__ = staticmethod(operator.is_)  # any cheap function of two arguments


class Parser(sly.Parser):
    """A subclass gives its `lexer`, its `tokens` and its rules. `tree_of` parses a source."""

    lexer: ClassVar[type[Lexer]]
    # If there are any, the tokens begin with INPUT in a source of these roles, and else with FILE.
    input_roles: ClassVar[tuple[Role, ...]] = ()
    # The module whose RULES explain syntax errors: see `advice`. It is imported at the first error.
    advice: ClassVar[str] = ""

    # How errors spell a token type. A type not listed is a keyword: "THEN" is `then`.
    spellings: ClassVar[Mapping[str, str]] = {}
    # Words for whole groups of token types, used when every type of the group could come next.
    phrases: ClassVar[Mapping[str, Iterable[str]]] = {}
    # Each opening token type with its closer, and the types after which a new line is indented.
    brackets: ClassVar[Mapping[str, str]] = {"LPAREN": "RPAREN", "LBRACE": "RBRACE"}
    indents_after: ClassVar[Iterable[str]] = ()
    # The token types to put before and after an expression, to make a program of it.
    around_expression: ClassVar[tuple[Sequence[str], Sequence[str]]] = (), ()
    before_statement: ClassVar[Container[str]] = ("SEMI", "LBRACE", "RBRACE")

    parse: Callable[[Iterator[Token]], Any]
    _line_positions = _index_positions = _Forgetful()
    _lrtable: ClassVar[Any]
    _grammar: ClassVar[Any]

    def __init__(self, source: Source, scanned: list[Token]) -> None:
        self.source = source
        self.scanned = scanned

    @classmethod
    def _build(cls, definitions: object) -> None:
        """SLY builds no tables for a class that defines this, as a base with no rules must."""
        super()._build(definitions)

    @classmethod
    def tokens_of(cls, source: Source) -> list[Token]:
        """A language with tokens that may be left out supplies them here."""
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
            raise error("LimitError", message, node.span, advice)
        return tree

    def span(self, p: Production, first: int = 0, last: int = -1) -> Span:
        """The text of a rule's symbols `first` to `last`. Those two must not match nothing."""
        symbols = p._slice
        return Span(self.source, symbols[first].index, symbols[last].end)

    def error(self, token: Token | None) -> NoReturn:
        from loops_repl.core.syntax.errors import Failure  # only now, for a quick start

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


def extended(items: list[Item], item: Item) -> list[Item]:
    """For a left-recursive rule, whose list grows in place."""
    items.append(item)
    return items
