"""A tree as text that parses back to the same tree, on one line."""

from collections.abc import Sequence
from typing import assert_never

from loops_repl.languages.jset.nodes import Node
from loops_repl.languages.jset.notation import (
    NO_ALIASES,
    Aliases,
    in_brief,
    in_full,
    spelled,
    too_long,
)
from loops_repl.languages.jset.syntax import tree as s
from loops_repl.languages.jset.syntax.free_names import without_homes
from loops_repl.languages.jset.syntax.tree import Command, Expression
from loops_repl.languages.jset.values import MAX_TEXT_LENGTH

_LEVELS = {kind.symbol: level for level, kinds in enumerate(s.PRECEDENCE, 1) for kind in kinds}
_CONDITIONAL, _UNARY, _OPERAND = 0, len(s.PRECEDENCE) + 1, len(s.PRECEDENCE) + 2


class _Enough(Exception):
    """A brief text has reached its length."""


def source_of(tree: Expression, aliases: Aliases = NO_ALIASES) -> str:
    printer = _Printer(tree, aliases)
    printer.expression(tree)
    return "".join(printer.pieces)


def brief_source_of(tree: Expression, most: int = 60) -> str:
    printer = _Printer(tree, NO_ALIASES, most)
    try:
        printer.expression(tree)
    except _Enough:
        return "".join(printer.pieces)[:most] + "…"
    return "".join(printer.pieces)


def _level(tree: Expression) -> int:
    """How tightly the expression holds together."""
    match tree:
        case s.IfElseExpression():
            return _CONDITIONAL
        case s.Binary():
            return _LEVELS[tree.symbol]
        case s.Not() | s.Negate():
            return _UNARY
        case s.Value(datum=int(number) | float(number)) if number < 0:
            return _UNARY
        case _:
            return _OPERAND


class _Printer:
    def __init__(self, whole: Node, aliases: Aliases, most: int | None = None) -> None:
        self.pieces: list[str] = []
        self._span = whole.span
        self._aliases = aliases
        self._most = most
        self._length = 0

    def put(self, text: str) -> None:
        self.pieces.append(text)
        self._length += len(text)
        if self._length > (self._most or MAX_TEXT_LENGTH):
            raise _Enough if self._most else too_long(self._span)

    def expression(self, tree: Expression, least: int = _CONDITIONAL, then: str = "") -> None:
        """Writes it, in parentheses if it is looser than `least`, and `then` some text."""
        is_loose = _level(tree) < least
        self.put("(" * is_loose)
        match tree:
            case s.Value(datum=datum):
                most = self._most
                self.put(
                    in_brief(datum, most) if most else in_full(datum, self._span, self._aliases)
                )
            case s.Variable(name):
                self.put(spelled(name))
            case s.ScopeResolvedVariable(scope, name):
                self.put(f"{spelled(scope)}::{spelled(name)}")
            case s.SetLiteral(elements):
                self.listed("{", elements, "}")
            case s.PairLiteral(first, second):
                self.listed("(", (first, second), ")")
            case s.Binary(left, right):
                if isinstance(tree, s.CheckIfContains):
                    left, right = right, left
                self.expression(left, _level(tree), f" {tree.symbol} ")
                self.expression(right, _level(tree) + 1)
            case s.Not(operand) | s.Negate(operand):
                self.put("!" if isinstance(tree, s.Not) else "-")
                self.expression(operand, _UNARY)
            case s.IfElseExpression(condition, if_true, if_false):
                self.expression(condition, _CONDITIONAL + 1, " ? ")
                self.expression(if_true, then=" : ")
                self.expression(if_false)
            case s.Map() if tree.home:
                self.expression(without_homes(tree))
            case s.Map(source, function):
                self.expression(source, _OPERAND, f".map({spelled(function.parameter)} -> ")
                if function.formula:
                    self.expression(function.formula)
                else:
                    self.block(function.commands or [s.Return(s.Value(None))])
                self.put(")")
            case s.ThisObject(outer):
                self.put(f"{spelled(outer)}.this" if outer else "this")
            case s.This(name, outer):
                self.expression(s.FieldAccess(s.ThisObject(outer), name))
            case s.FieldAccess(receiver, name):
                self.expression(receiver, _OPERAND, f".{spelled(name)}")
            case s.NewObject(name, outer_object):
                if outer_object:
                    self.expression(outer_object, _OPERAND, ".")
                self.put(f"new {spelled(name)}()")
            case s.Call(receiver, name, arguments):
                self.expression(receiver, _OPERAND, f".{spelled(name)}")
                self.listed("(", arguments, ")")
            case _:
                assert_never(tree)
        self.put(")" * is_loose + then)

    def listed(self, opener: str, items: Sequence[s.Argument], closer: str) -> None:
        self.put(opener)
        for index, item in enumerate(items):
            self.put(", " if index else "")
            if isinstance(item, s.Parameter):
                self.put(f"{spelled(item.name)}: ")
                item = item.exp
            self.expression(item)
        self.put(closer)

    def block(self, commands: Sequence[Command], after: str = "") -> None:
        self.put(after + "{ ")
        for command in commands:
            self.command(command)
            self.put(" ")
        self.put("}")

    def command(self, tree: Command) -> None:
        match tree:
            case s.Assign(target, value):
                self.expression(s.Variable(target) if isinstance(target, str) else target)
                self.put(" = ")
                self.expression(value, then=";")
            case s.Evaluate(value):
                self.expression(value, then=";")
            case s.SetChange(name, elements):
                self.listed(f"{spelled(name)}.{tree.verb}(", elements, ");")
            case s.DefineMacro(name, value):
                self.listed(f"macro {spelled(name)} = ", [value], ";")
            case s.Print(value):
                self.listed("print(", [value], ");")
            case s.Display(message, name):  # text has nothing closer
                self.listed("print(", [s.PairLiteral(s.Value(message), s.Variable(name))], ");")
            case s.Assert(value):
                self.listed("assert(", [value], ");")
            case s.Return(value):
                self.listed("return ", [value], ";")
            case s.Throw(name, value):
                self.listed(f"throw {spelled(name)}(", [value], ");")
            case s.CreateNewSet() | s.InvokeMethod():
                self.command(tree.spelled_out())
            case s.If(test, commands) | s.While(test, commands):
                self.listed("if (" if isinstance(tree, s.If) else "while (", [test], ") ")
                self.block(commands)
            case s.IfElse(test, if_true, if_false):
                self.command(s.If(test, *if_true))
                self.block(if_false, " else ")
            case s.Scope(scope, commands):
                self.block(commands, f"scope {spelled(scope)} " if scope else "scope ")
            case s.Restore(names, commands):
                self.block(commands, f"restore {', '.join(map(spelled, names))} ")
            case s.Try(attempted, handlers, last):
                self.block(attempted, "try ")
                for handler in handlers:
                    words = map(spelled, filter(None, (handler.className, handler.variable)))
                    caught = "" if handler.className == s.ANY else f"({' '.join(words)}) "
                    self.block(handler.commands, f" catch {caught}")
                if last.commands or not handlers:
                    self.block(last.commands, " finally ")
            case s.ClassDefinition() | s.DefineInterface() | s.ExceptionClassDef():
                self.put(tree.span.text)  # a fault in a function, which is all that we print
            case _:
                assert_never(tree)
