"""From the instructions of a plan to a Python function, by way of `ast`.

Straight-line code works on the slots directly. Code with loops copies them into local variables,
which are much faster, and back in a `finally`. That `finally` holds no call and no loop, the only
places where CPython delivers a Ctrl-C, so variables are never lost.
"""

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, assert_never, cast

from loops_repl.core.run.codegen import MAX_EXPRESSION_DEPTH, MAX_STATEMENT_DEPTH, At, Module, Parts
from loops_repl.core.run.integers import LARGE_BITS
from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Instruction
from loops_repl.languages.loops.run.chunks import after, before
from loops_repl.languages.loops.values import BOUND, INTEGER

_ARITHMETIC = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult()}
_COMPARISONS = {"==": ast.Eq(), "<=": ast.LtE()}
_INSTRUCTIONS_PER_ROUND = 20  # a round of a longer loop counts as several
_LARGE = 1 << LARGE_BITS


class Style(NamedTuple):
    local_slots: tuple[str, ...]  # the slots to keep in local variables: all of them, or none
    counts_rounds: bool  # pauses at a loop's head once `patience` rounds of loops have run
    wary: bool  # checks the size of every sum and product, because some number is huge


def compile_instructions(
    instructions: Sequence[Instruction], style: Style, helpers: Mapping[str, object]
) -> Callable[[int], None]:
    """A function of `patience` that runs the instructions."""
    compiler = _Compiler(style, Module(helpers))
    names = compiler.module.load([compiler.function(instructions)])
    return cast(Callable[[int], None], names.pop("run"))  # no cycle, so it is freed at once


def _local(slot: str) -> str:
    return f"${slot}"  # no name of Python's or of ours has a `$`


class _Compiler:
    def __init__(self, style: Style, module: Module) -> None:
        self.module = module
        self._style = style
        self._parts = Parts()
        self._products = 0  # how many have been compiled

    def function(self, instructions: Sequence[Instruction]) -> ast.FunctionDef:
        at, slots = self.module.nowhere, self._style.local_slots
        # CPython 3.11 blames an interrupt at a loop's head on the instruction before it, so
        # something has to come first inside the `try`.
        body = [at.assign("rounds", at.name("patience")), *self._instructions(instructions, 0)]
        if slots:
            loads = [at.assign(_local(slot), at.item("slots", slot)) for slot in slots]
            saves = [at.assign(at.item("slots", s, store=True), at.name(_local(s))) for s in slots]
            body = [*loads, at(ast.Try, body, [], [], saves)]
        return at.function("run", ["patience"], self._parts.definitions + body)

    def _instructions(self, instructions: Sequence[Instruction], depth: int) -> list[ast.stmt]:
        if depth < MAX_STATEMENT_DEPTH:
            return [
                statement
                for instruction in instructions
                for statement in self._instruction(instruction, depth)
            ]
        return [
            self._parts.statement(self.module.nowhere, lambda: self._instructions(instructions, 0))
        ]

    def _instruction(self, instruction: Instruction, depth: int) -> list[ast.stmt]:
        at, refer = self.module.at(instruction.span), self.module.refer
        match instruction:
            case plan.Store():
                return self._store(instruction, at)
            case plan.Emit(value, ending):
                text: ast.expr = at.call("in_full", self._value(value, at))
                if ending:
                    text = at(ast.BinOp, text, ast.Add(), at.constant(ending))
                return [at(ast.Expr, at.call("write", text))]
            case plan.Finish(value, is_return):
                finished = at.call("Finished", self._value(value, at), at.constant(is_return))
                return [at(ast.Raise, finished)]
            case plan.Branch(test, then, otherwise):
                yes, no = (
                    self._instructions(then, depth + 1),
                    self._instructions(otherwise, depth + 1),
                )
                return [at(ast.If, self._value(test, at), yes, no)]
            case plan.Loop(test, body):
                inside = self._instructions(body, depth + 1)
                inside += self._count_round(
                    instruction, at, instructions=len(self.module.spans) - at.line
                )
                return [at(ast.While, self._value(test, at), inside, [])]
            case plan.Announce(span):
                return [at(ast.Expr, at.call("begin", refer(span)))]
            case plan.Report():
                return [at(ast.Expr, at.call("done", refer(instruction)))]
            case _:
                assert_never(instruction)

    def _store(self, instruction: plan.Store, at: At) -> list[ast.stmt]:
        products = self._products
        store = at.assign(self._target(instruction.slot, at), self._value(instruction.value, at))
        if (
            self._products == products
            or self._style.wary
            or plan.kinds(instruction.value) != INTEGER
        ):
            return [store]
        # Only a product can make a number much larger: `if not -L < x < L: x = grown(x, point)`.
        stored = self._load(instruction.slot, at)
        small = at(ast.Compare, at.constant(-_LARGE), [ast.Lt()] * 2, [stored, at.constant(_LARGE)])
        grown = at.call("grown", stored, at.constant(after(instruction)))
        replace = at.assign(self._target(instruction.slot, at), grown)
        return [store, at(ast.If, at(ast.UnaryOp, ast.Not(), small), [replace], [])]

    def _count_round(self, loop: plan.Loop, at: At, instructions: int) -> list[ast.stmt]:
        if not self._style.counts_rounds:
            return []
        self._parts.assigned.add("rounds")
        weight = 1 + instructions // _INSTRUCTIONS_PER_ROUND
        pause = at(ast.Raise, at.call("Paused", at.constant(before(loop))))
        return [
            at(ast.AugAssign, at.target("rounds"), ast.Sub(), at.constant(weight)),
            at(ast.If, at.compare(at.name("rounds"), ast.LtE(), at.constant(0)), [pause], []),
        ]

    def _value(self, value: Expression, at: At, depth: int = 0) -> ast.expr:
        refer = self.module.refer
        match value:
            case plan.Constant(constant):
                return at.constant(constant)
            case plan.Load(slot):
                return self._load(slot, at)
            case _ if depth >= MAX_EXPRESSION_DEPTH:
                return self._parts.expression(at, self._value(value, at))
            case plan.Operation():
                return self._operation(value, at, depth + 1)
            case plan.Checked():
                return self._checked(value, at, depth + 1)
            case plan.CheckedEqual(left, right, check):
                sides = self._value(left, at, depth + 1), self._value(right, at, depth + 1)
                return at.call("checked_equal", *sides, refer(check))
            case plan.Watched(operand, report):
                begin = at.call("begin", refer(report.span))
                return at.call("done", refer(report), begin, self._value(operand, at, depth + 1))
            case _:
                assert_never(value)

    def _operation(self, operation: plan.Operation, at: At, depth: int) -> ast.expr:
        operator, products = operation.operator, self._products
        operands = [self._value(operand, at, depth) for operand in operation.operands]
        if len(operands) == 1:
            return at(ast.UnaryOp, ast.Not() if operator == "not" else ast.USub(), *operands)
        left, right = operands
        if operator == "and":
            return at(ast.BoolOp, ast.And(), operands)
        if operator in _COMPARISONS:
            return at.compare(left, _COMPARISONS[operator], right)
        result = at(ast.BinOp, left, _ARITHMETIC[operator], right)
        if operator == "*":
            of_products = self._products > products
            self._products += 1
            if of_products or self._style.wary:
                return at.call("multiply", left, right, self.module.refer(operation.span))
        elif self._style.wary:
            return at.call("within_limit", result, self.module.refer(operation.span))
        return result

    def _checked(self, checked: plan.Checked, at: At, depth: int) -> ast.expr:
        operand, needed = self._value(checked.operand, at, depth), checked.check.needed
        in_full = at.call("checked", operand, self.module.refer(checked.check))
        if not isinstance(checked.operand, plan.Load):
            return in_full
        # A variable that is as usual needs no call.
        if checked.operand.kinds & BOUND & ~needed:
            usual = at.name("int" if needed == INTEGER else "bool")
            is_usual = at.compare(at.attribute(operand, "__class__"), ast.Is(), usual)
        else:
            is_usual = at.compare(operand, ast.IsNot(), at.constant(None))
        return at(ast.IfExp, is_usual, operand, in_full)

    def _load(self, slot: str, at: At) -> ast.expr:
        return at.name(_local(slot)) if self._style.local_slots else at.item("slots", slot)

    def _target(self, slot: str, at: At) -> ast.expr:
        if not self._style.local_slots:
            return at.item("slots", slot, store=True)
        self._parts.assigned.add(_local(slot))
        return at.target(_local(slot))
