"""Decides whether a Cool program is *portable*: every correct interpreter must agree on it.

A portable program type-checks and ends soon. It avoids the points on which the course's manual is
silent or differs from the reference, which `docs/interpreters.md` lists. Most of them show only at
run time, so a small evaluator makes a dry run. The expected output never comes from the dry run,
but from the real interpreter.
"""

import operator
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NoReturn

from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.source import Span
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.cool.check.checker import check_file
from loops_repl.languages.cool.check.classes import ClassTable
from loops_repl.languages.cool.run.runtime import MAX_DEPTH
from loops_repl.languages.cool.syntax import tree as t
from loops_repl.languages.cool.values import DEFAULTS, LARGEST
from loops_repl.testing.against.generated.endings import ProgramEnded, Unportable

_MOST_STEPS = 20_000
_LONGEST_STRING = 1000
_PLAIN_STRING = re.compile(r"(?:[ -\[\]-~]|\\[nt])*")  # printable ASCII, with only `\n` and `\t`
_BASIC_CLASSES: dict[type, str] = {int: "Int", bool: "Bool", str: "String"}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_COMPARISONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq}
Variables = dict[str, list[Any]]  # each variable is a list of one value, which scopes can share


@dataclass(eq=False)
class _Object:
    name: str  # of its class
    attributes: Variables


def dry_run(program: t.Program, stdin: str) -> "DryRun":
    """Raises Unportable."""
    with deep_recursion():
        try:
            run = DryRun(check_file(program).table, stdin)
        except LanguageError:
            raise Unportable from None
        strings = [node.text for node in walk(program) if isinstance(node, t.String)]
        if not all(map(_PLAIN_STRING.fullmatch, strings)):
            raise Unportable
        with suppress(ProgramEnded):
            run.main()
    return run


def _class_of(value: Any) -> str:
    return "void" if value is None else _BASIC_CLASSES.get(type(value)) or value.name


def _kind_of(value: Any) -> str:
    return "object" if isinstance(value, _Object) else _class_of(value)


class DryRun:
    def __init__(self, table: ClassTable, stdin: str) -> None:
        self.values: dict[Span, int | str] = {}  # each expression's first Int, Bool or String
        self.events: set[str] = set()  # what happened, such as "wraps" or "case on Int"
        self.kinds_run: set[str] = set()  # the kinds of node that ran
        self.error = ""  # how the program failed, if it did
        self._table, self._steps = table, 0
        self._lines = re.findall(r".*\n|.+", stdin)
        self._may_read = True
        # The reference counts a call from before its arguments, and allows 1,000 calls. The manual
        # counts the bodies that are running, and allows 999. From the first overflow by one rule to
        # the overflow by both, a portable program stays on one line and has no effect.
        self._calls = self._bodies = 0
        self._overflow_line: int | None = None

    def main(self) -> None:
        self._calls = 2
        main = self._new("Main")
        self._calls = 1
        self._call(main, "Main", "main", [])
        self._have_effect()

    def _have_effect(self) -> None:
        if self._overflow_line is not None:
            raise Unportable

    def _fail(self, error: str, node: t.Expression | None = None) -> NoReturn:
        self._have_effect()
        if node and "\n" in node.span.text:  # interpreters may differ on which line to report
            raise Unportable
        self.error = error
        raise ProgramEnded

    def _evaluate(self, node: t.Expression, names: Variables) -> Any:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise Unportable
        self.kinds_run.add(type(node).__name__)
        value: Any = None
        match node:
            case t.Integer() | t.Boolean():
                return node.value
            case t.String():
                return node.text
            case t.Variable():
                value = names[node.name][0]
            case t.New() | t.Dispatch():
                value = self._activate(node, names)
            case t.Binary():
                value = self._binary(node, names)
            case t.If(test, then, otherwise):
                value = self._evaluate(then if self._evaluate(test, names) else otherwise, names)
            case t.Assign():
                value = names[node.name][0] = self._evaluate(node.value, names)
            case t.While(test, body):
                while self._evaluate(test, names):
                    self._evaluate(body, names)
            case t.Block(expressions):
                for inner in expressions:
                    value = self._evaluate(inner, names)
            case t.Let(bindings, body):
                for binding in bindings:
                    names = names | {binding.name: [self._first_value(binding, names)]}
                value = self._evaluate(body, names)
            case t.Case():
                value = self._case(node, names)
            case t.Unary("~", operand):
                value = self._wrapped(-self._evaluate(operand, names))
            case t.Unary("not", operand):
                value = not self._evaluate(operand, names)
            case t.Unary(_, operand):
                value = self._evaluate(operand, names) is None
        if isinstance(value, int | str):
            self.values.setdefault(node.span, value)
        return value

    def _first_value(self, binding: t.Declaration, names: Variables) -> Any:
        if binding.name in names:
            self.events.add("shadows")
        if binding.value is not None:
            return self._evaluate(binding.value, names)
        self.events.add(f"default {_kind_of(DEFAULTS.get(binding.type))}")
        return DEFAULTS.get(binding.type)

    def _wrapped(self, number: int) -> int:
        wrapped = (number + LARGEST + 1) % 2**32 - LARGEST - 1
        if wrapped != number:
            self.events.add("wraps")
        if wrapped < 0:
            self.events.add("negative")
        return wrapped

    def _binary(self, node: t.Binary, names: Variables) -> int:
        left, right = self._evaluate(node.left, names), self._evaluate(node.right, names)
        if node.operator in _COMPARISONS:
            self.events |= {f"compares {_kind_of(side)}" for side in (left, right)}
            if type(left) is type(right) and type(left) in _BASIC_CLASSES:
                return bool(_COMPARISONS[node.operator](left, right))
            if node.operator != "=":
                raise Unportable
            return left is right
        if node.operator in _ARITHMETIC:
            return self._wrapped(_ARITHMETIC[node.operator](left, right))
        if right == 0:
            self._fail("division by zero", node)
        if (quotient := int(left / right)) > LARGEST:
            raise Unportable
        return self._wrapped(quotient)

    def _case(self, node: t.Case, names: Variables) -> Any:
        subject = self._evaluate(node.subject, names)
        if subject is None:
            self._fail("case on void", node)
        self.events.add(f"case on {_kind_of(subject)}")
        branches = {branch.type: branch for branch in node.branches}
        for ancestor in self._table[_class_of(subject)].lineage():
            if branch := branches.get(ancestor.name):
                return self._evaluate(branch.body, names | {branch.name: [subject]})
        return self._fail("no branch", node)

    # Calls and objects

    def _activate(self, node: t.New | t.Dispatch, names: Variables) -> Any:
        self._calls += 1
        if self._calls >= MAX_DEPTH:
            if "\n" in node.span.text or self._overflow_line not in (None, node.span.line):
                raise Unportable
            self._overflow_line = node.span.line
        this = names["self"][0]
        if isinstance(node, t.New):
            value = self._new(this.name if node.type == t.SELF_TYPE else node.type)
        else:
            arguments = [self._evaluate(argument, names) for argument in node.arguments]
            receiver = this if node.receiver is None else self._evaluate(node.receiver, names)
            if receiver is None:
                self._fail("dispatch on void", node)
            owner = node.ancestor or _class_of(receiver)
            value = self._call(receiver, owner, node.method, arguments)
        self._calls -= 1
        return value

    def _run_body(self, body: t.Expression, this: _Object, formals: Variables) -> Any:
        self._bodies += 1
        if self._bodies > MAX_DEPTH:
            self.error = "stack overflow"
            raise ProgramEnded
        if self._bodies == MAX_DEPTH // 10:
            self.events.add("deep calls")
        value = self._evaluate(body, this.attributes | formals | {"self": [this]})
        self._bodies -= 1
        return value

    def _new(self, name: str) -> Any:
        if name in DEFAULTS:
            return DEFAULTS[name]
        attributes = self._table[name].all_attributes()
        new = _Object(name, {a.name: [DEFAULTS.get(a.type)] for a in attributes})
        for attribute in attributes:
            variable = new.attributes[attribute.name]
            if attribute.value is not None:
                variable[0] = self._run_body(attribute.value, new, {})
            elif variable[0] != DEFAULTS.get(attribute.type):
                raise Unportable  # an interpreter may set it to its default again here
        return new

    def _call(self, receiver: Any, owner: str, name: str, arguments: list[Any]) -> Any:
        method = self._table[owner].method(name)
        assert method
        if method.body is None:
            return self._built_in(receiver, name, arguments)
        formals = {f.name: [value] for f, value in zip(method.formals, arguments, strict=True)}
        return self._run_body(method.body, receiver, formals)

    def _built_in(self, receiver: Any, name: str, arguments: list[Any]) -> Any:
        self._have_effect()
        self.kinds_run.add(name)
        match name, arguments:
            case "abort", _:
                self._fail("abort")
            case "type_name", _:
                return _class_of(receiver)
            case "copy", _ if isinstance(receiver, _Object):
                return _Object(receiver.name, {n: [*v] for n, v in receiver.attributes.items()})
            case "length", _:
                return len(receiver)
            case "concat", [other]:
                return _plain(receiver + other)
            case "substr", [start, length]:
                if start < 0 or length < 0 or start + length > len(receiver):
                    self._fail("substr out of range")
                if start == len(receiver):
                    raise Unportable
                return _plain(receiver[start : start + length])
            case "in_string", _:
                return self._read_line()
            case "in_int", _:
                return self._read_int()
        return receiver

    # Input

    def _read_line(self) -> str:
        if not self._may_read:
            raise Unportable
        if not self._lines:
            self.events.add("end of input")
            return ""
        line = self._lines.pop(0)
        if not line.endswith("\n"):
            raise Unportable
        return _plain(line[:-1])

    def _read_int(self) -> int:
        is_at_end, line = not self._lines, self._read_line()
        if number := re.match(r" *(-?[1-9][0-9]{0,17}|0)(?: |$)", line):
            return int(number[1]) if -LARGEST - 1 <= int(number[1]) <= LARGEST else 0
        if not (is_at_end or line.isalpha()):
            raise Unportable
        self._may_read = is_at_end  # an interpreter may leave a line of letters unread
        return 0


def _plain(string: str) -> str:
    if len(string) > _LONGEST_STRING or not _PLAIN_STRING.fullmatch(string):
        raise Unportable
    return string
