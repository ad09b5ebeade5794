"""Compiles the plan of a hot loop to a Python function, by building its `ast`.

The function copies the slots into local variables, which are much faster, and copies them back in a
`finally`. CPython delivers a Ctrl-C only at a call or a loop, and copying back has neither, so a
Ctrl-C never loses a variable.

A function may be given a budget of steps or of rounds (passes through a loop's body). It counts the
budget down in the variable `left`, and raises `Paused` at the end of the round in which `left`
reaches zero. The budget is a float because CPython subtracts floats fastest.
"""

import ast
import sys
from collections.abc import Callable, Container, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias, assert_never, cast

from loops_repl.core.run.codegen import (
    MAX_EXPRESSION_DEPTH,
    MAX_STATEMENT_DEPTH,
    At,
    HelperFunctions,
    Module,
)
from loops_repl.core.run.gmp import LARGE_BITS
from loops_repl.core.syntax.tree import walk
from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Instruction
from loops_repl.languages.loops.run.points import after, before
from loops_repl.languages.loops.run.survey import CONSTANTS
from loops_repl.languages.loops.syntax import tree
from loops_repl.languages.loops.values import BOUND, INTEGER, Operator

_UNARY: dict[Operator, ast.unaryop] = {"-": ast.USub(), "not": ast.Not()}
_ARITHMETIC: dict[Operator, ast.operator] = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult()}
_COMPARISONS: dict[Operator, ast.cmpop] = {"==": ast.Eq(), "<=": ast.LtE()}
_LOGIC: dict[Operator, ast.boolop] = {"and": ast.And()}
_OPERATORS: dict[type, Container[Operator]] = {
    tree.Unary: _UNARY,
    tree.Binary: {*_ARITHMETIC, *_COMPARISONS, *_LOGIC},
}
_STATEMENTS = tree.Assign, tree.Print, tree.Return, tree.If, tree.While, tree.Block
_INSTRUCTIONS_PER_ROUND = 5  # a round costs 1 more for about every 5 instructions in it

# The unit of a budget. With "each step", the budget is a step limit, tested before every step.
Counts: TypeAlias = Literal["rounds", "steps", "each step"]


class Style(NamedTuple):
    """The options for compiling one function."""

    slots: tuple[str, ...]
    counts: Counts | None
    huge: frozenset[str]  # arithmetic on these slots could pass the limit on integers
    multiplied: frozenset[str]  # a product stored in these could be multiplied again


def accepts(loop: tree.While) -> bool:
    """Whether this compiler knows every node and operator in the loop."""
    return all(
        type(node) in (*_STATEMENTS, tree.Literal, tree.Name)
        or (type(node) in _OPERATORS and node.operator in _OPERATORS[type(node)])
        for node in walk(loop)
    )


def compile_instructions(
    instructions: Sequence[Instruction], style: Style, helpers: Mapping[str, object]
) -> Callable[[float], None]:
    """Returns a function that takes a budget and runs the instructions."""
    compiler = _Compiler(style, Module(helpers))
    names = compiler.module.load([compiler.function(instructions)])
    # `pop` avoids a cycle between the function and its globals, so both are freed promptly.
    return cast(Callable[[float], None], names.pop("run"))


def _local(slot: str) -> str:
    return f"${slot}"  # the `$` prevents a clash with any name of Python's or of ours


class _Compiler:
    def __init__(self, style: Style, module: Module) -> None:
        self.module = module
        self._style = style
        self._helper_functions = HelperFunctions()
        self._products = self._huge_operands = 0  # counts of those compiled so far
        # Steps compiled on this path that no code has yet subtracted from the budget.
        self._uncounted = 0

    def function(self, instructions: Sequence[Instruction]) -> ast.FunctionDef:
        at, slots = self.module.nowhere, self._style.slots
        loads = [at.assign(_local(slot), at.item("slots", slot)) for slot in slots]
        saves: list[ast.stmt] = [
            at.assign(at.item("slots", slot, store=True), at.name(_local(slot))) for slot in slots
        ]
        if self._style.counts in ("steps", "each step"):
            spent = at(ast.BinOp, at.name("budget"), ast.Sub(), at.name("left"))
            # This comes after the slots are saved, because a Ctrl-C can arrive during a call.
            saves.append(at(ast.Expr, at.call("count_steps", spent)))
        # CPython 3.11 attributes an interrupt at a loop's head to the instruction before the loop.
        # That instruction must be inside the `try`, so the body never begins with a loop.
        start = at.assign("left", at.name("budget"))
        body = [start, *self._instructions(instructions, 0), *self._spend(at, self._uncounted)]
        if saves:
            body = [*loads, at(ast.Try, body, [], [], saves)]
        return at.function("run", ["budget"], self._helper_functions.definitions + body)

    def _instructions(self, instructions: Sequence[Instruction], depth: int) -> list[ast.stmt]:
        if depth < MAX_STATEMENT_DEPTH:
            return [line for each in instructions for line in self._instruction(each, depth)]
        at = self.module.nowhere
        return [self._helper_functions.statement(at, lambda: self._instructions(instructions, 0))]

    def _instruction(self, instruction: Instruction, depth: int) -> list[ast.stmt]:
        at = self.module.at(instruction.span)
        match instruction:
            case plan.Store():
                step = self._step(at) if instruction.is_step else []
                return [*step, *self._store(instruction, at)]
            case plan.Emit(value, ending):
                text: ast.expr = at.call("in_full", self._value(value, at))
                if ending:
                    text = at(ast.BinOp, text, ast.Add(), at.constant(ending))
                return [*self._step(at), at(ast.Expr, at.call("write", text))]
            case plan.Finish(value):
                return [*self._step(at), at(ast.Raise, at.call("Returned", self._value(value, at)))]
            case plan.Branch():
                return [*self._step(at), *self._branch(instruction, at, depth + 1)]
            case plan.Loop():
                return self._loop(instruction, at, depth + 1)
            case _:
                assert_never(instruction)

    def _step(self, at: At) -> list[ast.stmt]:
        """Counts a step that is about to begin, and returns any code that must precede the step."""
        self._uncounted += self._style.counts == "steps"
        if self._style.counts != "each step":
            return []
        error = at.call("past_limit", self.module.refer(self.module.spans[at.line]))
        return [self._raise_if_spent(at, error), *self._spend(at, 1)]

    def _raise_if_spent(self, at: At, exception: ast.expr) -> ast.stmt:
        is_spent = at.compare(at.name("left"), ast.LtE(), at.constant(0.0))
        return at(ast.If, is_spent, [at(ast.Raise, exception)], [])

    def _store(self, store: plan.Store, at: At) -> list[ast.stmt]:
        products, slot = self._products, store.slot
        assign = at.assign(self._target(slot, at), self._value(store.value, at))
        is_product = self._products > products and plan.kinds(store.value) == INTEGER
        if not is_product or slot in self._style.huge or slot not in self._style.multiplied:
            return [assign]
        # Only a product can make a number much larger, so test the size of a stored product:
        # `if x.bit_length() > LARGE_BITS: x = check_product(x, …)`.
        stored = at.name(_local(slot))
        bits = at.call(at.attribute(stored, "bit_length"))
        check_product = at.call(
            "check_product", stored, at.constant(after(store)), at.constant(self._uncounted)
        )
        replace = at.assign(self._target(slot, at), check_product)
        return [
            assign,
            at(ast.If, at.compare(bits, ast.Gt(), at.constant(LARGE_BITS)), [replace], []),
        ]

    def _branch(self, branch: plan.Branch, at: At, depth: int) -> list[ast.stmt]:
        """Compiles an `if`, with at most one subtraction from the budget.

        If the arms take 2 and 5 steps, the longer arm subtracts 3. The 2 steps that both arms take
        are subtracted later, together with the steps that follow.
        """
        test, start = self._value(branch.test, at), self._uncounted
        arms = []
        for arm in (branch.then, branch.otherwise):
            self._uncounted = start
            arms.append((self._instructions(arm, depth), self._uncounted))
        self._uncounted = min(uncounted for _, uncounted in arms)
        yes, no = (code + self._spend(at, uncounted - self._uncounted) for code, uncounted in arms)
        return [at(ast.If, test, yes, no)]

    def _loop(self, loop: plan.Loop, at: At, depth: int) -> list[ast.stmt]:
        """`while True`, because CPython 3.11 optimises only loops with an unconditional jump."""
        first, self._uncounted = self._spend(at, self._uncounted), 0
        is_over = at(ast.UnaryOp, ast.Not(), self._value(loop.test, at))
        body = [*self._step(at), at(ast.If, is_over, [at(ast.Break)], [])]
        last_test = self._uncounted
        body += self._instructions(loop.body, depth)
        if self._style.counts in ("rounds", "steps"):
            rounds = 1 + (len(self.module.spans) - at.line) // _INSTRUCTIONS_PER_ROUND
            body += self._spend(at, self._uncounted if self._style.counts == "steps" else rounds)
            body.append(self._raise_if_spent(at, at.call("Paused", at.constant(before(loop)))))
        if sys.version_info >= (3, 12) and isinstance(body[-1], ast.If | ast.While):
            # Later CPythons leave a conditional jump to a loop's head out of the enclosing `try`,
            # so an interrupt there would lose the variables. An idle last statement avoids that.
            body.append(at(ast.Expr, at.name("left")))
        self._uncounted = last_test
        return [*first, at(ast.While, at.constant(True), body, [])]

    def _spend(self, at: At, amount: int) -> list[ast.stmt]:
        """Code that subtracts the amount from the budget."""
        if not amount:
            return []
        self._helper_functions.assigned.add("left")
        return [at(ast.AugAssign, at.target("left"), ast.Sub(), at.constant(float(amount)))]

    def _value(self, value: Expression, at: At, depth: int = 0) -> ast.expr:
        match value:
            case plan.Constant(constant):
                self._huge_operands += CONSTANTS in self._style.huge
                return at.constant(constant)
            case plan.Load(slot):
                self._huge_operands += slot in self._style.huge
                return at.name(_local(slot))
            case _ if depth >= MAX_EXPRESSION_DEPTH:
                return self._helper_functions.expression(at, self._value(value, at))
            case plan.Operation():
                return self._operation(value, at, depth + 1)
            case plan.Checked():
                return self._checked(value, at, depth + 1)
            case _:
                assert_never(value)

    def _operation(self, operation: plan.Operation, at: At, depth: int) -> ast.expr:
        operator, huge_operands = operation.operator, self._huge_operands
        operands = [self._value(operand, at, depth) for operand in operation.operands]
        if len(operands) == 1:
            return at(ast.UnaryOp, _UNARY[operator], *operands)
        left, right = operands
        if operation.same_kind:
            return at.call("checked_equal", left, right, self.module.refer(operation.same_kind))
        if operator in _LOGIC:
            return at(ast.BoolOp, _LOGIC[operator], operands)
        if operator in _COMPARISONS:
            return at.compare(left, _COMPARISONS[operator], right)
        self._products += operator == "*"
        result = at(ast.BinOp, left, _ARITHMETIC[operator], right)
        if self._huge_operands == huge_operands:
            return result
        if operator == "*":
            return at.call("multiply", left, right, self.module.refer(operation.span))
        return at.call("within_limit", result, self.module.refer(operation.span))

    def _checked(self, checked: plan.Checked, at: At, depth: int) -> ast.expr:
        operand, needed = self._value(checked.operand, at, depth), checked.check.needed
        full_check = at.call("checked", operand, self.module.refer(checked.check))
        if not isinstance(checked.operand, plan.Load):
            return full_check
        # Test a variable inline, and call `checked` only if that quick test fails.
        if checked.operand.kinds & BOUND & ~needed:
            valid_class = at.name("int" if needed == INTEGER else "bool")
            is_valid = at.compare(at.attribute(operand, "__class__"), ast.Is(), valid_class)
        else:
            is_valid = at.compare(operand, ast.IsNot(), at.constant(None))
        return at(ast.IfExp, is_valid, operand, full_check)

    def _target(self, slot: str, at: At) -> ast.expr:
        self._helper_functions.assigned.add(_local(slot))
        return at.target(_local(slot))
