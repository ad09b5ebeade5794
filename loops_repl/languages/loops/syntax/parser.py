"""Loops tokens to a tree. The grammar is the course's, plus the two comforts of an input."""

from typing import TYPE_CHECKING, cast

import sly

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.run.integers import from_digits
from loops_repl.core.source import Source
from loops_repl.core.syntax.lexer import MadeToken, Token
from loops_repl.core.syntax.parser import ParserBase, Production
from loops_repl.languages.loops.syntax import lexer
from loops_repl.languages.loops.syntax.tree import (
    Assign,
    Binary,
    Block,
    Expression,
    If,
    Literal,
    Name,
    Print,
    Program,
    Return,
    Statement,
    Unary,
    While,
)

if TYPE_CHECKING:
    from loops_repl.core.syntax.errors import Failure
    from loops_repl.core.syntax.parser import _

ENDS_EXPRESSION = {"NAME", "NUMBER", "TRUE", "FALSE", "RPAREN"}


def parse(source: Source) -> Program:
    tokens = _with_omitted_tokens(lexer.LoopsLexer(source).scan(), source)
    return cast(Program, LoopsParser(source, tokens).tree())


def _with_omitted_tokens(written: list[Token], source: Source) -> list[Token]:
    """Marks an input as one, and supplies the `;` that may be left out before `}` or its end."""
    is_input = source.role == "input"
    tokens: list[Token] = [MadeToken("INPUT" if is_input else "FILE", source.start)]
    for token in written:
        if token.type == "RBRACE" and tokens[-1].type in ENDS_EXPRESSION:
            tokens.append(MadeToken("SEMI", tokens[-1].end))
        tokens.append(token)
    if is_input and tokens[-1].type in ENDS_EXPRESSION:
        tokens.append(MadeToken("SEMI", tokens[-1].end))
    return tokens


class LoopsParser(ParserBase, sly.Parser):
    tokens = lexer.TOKENS | {"INPUT", "FILE"}
    precedence = (
        ("left", "AND"),
        ("right", "NOT"),
        ("left", "EQ", "LE"),
        ("left", "PLUS", "MINUS"),
        ("left", "TIMES"),
        ("right", "NEGATE"),
    )
    spellings = {"ASSIGN": "`=`", "EQ": "`==`", "LE": "`<=`"}
    phrases = {
        "a statement": "NAME IF WHILE LBRACE RETURN PRINT PRINT_SPACE PRINT_ENDLINE".split(),
        "an expression": "NAME NUMBER TRUE FALSE MINUS NOT LPAREN".split(),
        "an operator": "PLUS MINUS TIMES EQ LE AND".split(),
    }
    indents_after = ("THEN", "ELSE", "DO")
    lacks = (">=", "!=", "/", "or", '"', "'")

    def advise(self, failure: "Failure") -> Diagnostic | None:
        from loops_repl.languages.loops.syntax.advice import advise

        return advise(failure)

    @_("FILE statements", "INPUT statements")
    def program(self, p: Production) -> Program:
        return Program(tuple(p[1]), None, self.source.beginning())

    @_("INPUT statements expression SEMI")
    def program(self, p: Production) -> Program:
        return Program(tuple(p[1]), p[2], self.source.beginning())

    @_("")
    def statements(self, p: Production) -> list[Statement]:
        return []

    @_("statements statement")
    def statements(self, p: Production) -> list[Statement]:
        p[0].append(p[1])
        return cast(list[Statement], p[0])

    @_("NAME ASSIGN expression SEMI")
    def statement(self, p: Production) -> Statement:
        return Assign(p[0], p[2], self.span(p))

    @_("PRINT expression SEMI", "PRINT_SPACE expression SEMI", "PRINT_ENDLINE expression SEMI")
    def statement(self, p: Production) -> Statement:
        return Print(p[0], p[1], self.span(p))

    @_("RETURN expression SEMI")
    def statement(self, p: Production) -> Statement:
        return Return(p[1], self.span(p))

    @_("IF expression THEN statement ELSE statement")
    def statement(self, p: Production) -> Statement:
        return If(p[1], p[3], p[5], self.span(p))

    @_("WHILE expression DO statement")
    def statement(self, p: Production) -> Statement:
        return While(p[1], p[3], self.span(p))

    @_("LBRACE statements statement RBRACE")
    def statement(self, p: Production) -> Statement:
        return Block((*p[1], p[2]), self.span(p))

    @_(
        "expression AND expression",
        "expression EQ expression",
        "expression LE expression",
        "expression PLUS expression",
        "expression MINUS expression",
        "expression TIMES expression",
    )
    def expression(self, p: Production) -> Expression:
        return Binary(p[1], p[0], p[2], self.span(p))

    @_("NOT expression", "MINUS expression %prec NEGATE")
    def expression(self, p: Production) -> Expression:
        return Unary(p[0], p[1], self.span(p))

    @_("LPAREN expression RPAREN")
    def expression(self, p: Production) -> Expression:
        return cast(Expression, p[1])

    @_("NUMBER")
    def expression(self, p: Production) -> Expression:
        span = self.span(p)
        return Literal(from_digits(p[0], span), span)

    @_("TRUE", "FALSE")
    def expression(self, p: Production) -> Expression:
        return Literal(p[0] == "true", self.span(p))

    @_("NAME")
    def expression(self, p: Production) -> Expression:
        return Name(p[0], self.span(p))
