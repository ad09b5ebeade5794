"""Translates a loop of the plan to a JavaScript function, `run(entry, fuel)`.

Between calls, the state is in two arrays: `doubles` has each slot's kind and each number that is
not a BigInt, and `bigints` has the rest. A Boolean is 0 or 1. Variables are named by their indices
in those arrays, so no text of the user's appears in the code.

The function starts at the head of the loop numbered `entry`, and returns the number of the point
where it stopped. The points, and the fuel, are as in `native.translation`.

JavaScript cannot jump into a loop, and browsers optimise only loops that have a single entry. So
a run that starts at an inner loop skips forward to it. Loops are numbered from 1 in the order of
the text, and `entry` becomes 0 on arrival. Without its checks and its fuel,
`while s do { a; while t do b; }` becomes:

    for (;;) {
        if (entry <= 1) { entry = 0; if (!s) break; }
        if (entry < 2) { a; }
        entry = 0;
        for (;;) { if (!t) break; b; }
    }
"""

from collections.abc import Sequence
from itertools import zip_longest
from typing import assert_never

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Instruction, Loop, Operation
from loops_repl.languages.loops.run.javascript.arithmetic import Number, Writer, literal
from loops_repl.languages.loops.run.javascript.widths import (
    BIG,
    DOUBLE,
    SMALL,
    Widths,
    part_count,
    width_of,
)
from loops_repl.languages.loops.run.points import Point, after, before
from loops_repl.languages.loops.run.survey import Survey, uncertain_slot
from loops_repl.languages.loops.values import BOOLEAN, INTEGER

FUEL = 1 << 19  # for one call; a round uses as much fuel as its loop's size
_PRINT_FUEL, _BIG_FUEL = 64, 256
# An innermost loop up to _UNROLLED_SIZE runs _COPIES rounds between tests of the fuel.
_UNROLLED_SIZE, _COPIES = 40, 3
_ARITHMETIC, _CONDITIONS = ("+", "-", "*"), ("<=", "==", "and", "not")
OPERATORS = {*_ARITHMETIC, *_CONDITIONS}


class Translation(Writer):
    def __init__(self, survey: Survey, widths: Widths) -> None:
        super().__init__()
        self.widths = dict(widths.slots)
        self.kinds = {slot: index for index, slot in enumerate(survey.slots)}  # in `doubles`
        self.indices: dict[str, range] = {}  # of each slot's parts, in `doubles` or `bigints`
        self.double_count, self.bigint_count = len(self.kinds), 0
        for slot, width in self.widths.items():
            if width >= BIG:
                self.indices[slot] = range(self.bigint_count, self.bigint_count + 1)
                self.bigint_count += 1
            else:
                start = self.double_count
                self.double_count += part_count(width)
                self.indices[slot] = range(start, self.double_count)
        self.entries = {before(inner): number for number, inner in enumerate(survey.loops, 1)}
        # The head of a loop has the same number as an exit and as an entry.
        self._exits = {after(survey.loop): 0, **self.entries}
        self._widths = widths
        self._loops_written = 0
        self._function(survey.loop, survey)
        self.exits = list(self._exits)
        self.source = "\n".join(self.lines)

    def _function(self, loop: Loop, survey: Survey) -> None:
        emit = self.lines.append
        for width in (BIG, self._widths.max_bits):
            emit(f"const above{width} = 1n << {width}n, below{width} = -above{width};")
        emit("function run(entry, fuel) {\nif (entry === 0) return 0;\nlet exit = 0;")
        saves = []
        for slot, width in self.widths.items():
            for variable, index in zip(self._load(slot).parts, self.indices[slot], strict=True):
                home = f"{'bigints' if width >= BIG else 'doubles'}[{index}]"
                # `| 0` tells the browser that the variable is a 32-bit integer from the start.
                emit(f"let {variable} = {home}{' | 0' if width == SMALL else ''};")
                saves += [f"{home} = {variable};"] * (slot in survey.stored)
        emit("stop: {")
        self._loop(loop)
        self.lines += ["}", *saves, "state.fuelLeft = fuel;\nreturn exit;\n}"]

    def _instructions(self, instructions: Sequence[Instruction]) -> None:
        """Writes the instructions, with a way to skip those that precede the entry's loop."""
        start = len(self.lines)
        for instruction in instructions:
            position, next_loop = len(self.lines), self._loops_written + 1
            self.lines.append("{")  # lets the browser reuse the space of the temporary variables
            self._instruction(instruction)
            self.lines.append("}")
            if self._loops_written >= next_loop and position > start:
                self.lines[start] = f"if (entry < {next_loop}) {{ {self.lines[start]}"
                self.lines[position - 1] += " }"
                start = position

    def _instruction(self, instruction: Instruction) -> None:
        emit = self.lines.append
        self.stop = self._exit(before(instruction))
        match instruction:
            case plan.Store(slot, value, earlier):
                number = self.converted(self._value(value), self.widths[slot])
                for variable, part in zip_longest(
                    self._load(slot).parts, number.parts, fillvalue="0"
                ):
                    emit(f"{variable} = {part};")
                if not (earlier == plan.kinds(value) and earlier in (INTEGER, BOOLEAN)):
                    emit(f"doubles[{self.kinds[slot]}] = {self._kind(value)};")
            case plan.Emit(value, ending):
                self._print(self._value(value), self._kind(value), ending)
            case plan.Branch():
                self._branch(instruction)
            case plan.Loop():
                self._loop(instruction)
            case plan.Finish():
                emit(self.stop)
            case _:
                assert_never(instruction)

    def _branch(self, branch: plan.Branch) -> None:
        emit, end, otherwise = self.lines.append, self.name(), self.name()
        emit(f"{end}: {{ {otherwise}: {{")
        test_start, loops_before = len(self.lines), self._loops_written
        emit("{")
        self._require(branch.test, otherwise)
        emit("}")
        self._instructions(branch.then)
        last_in_then = self._loops_written
        emit(f"break {end}; }}")
        self._instructions(branch.otherwise)
        emit("}")
        if self._loops_written > loops_before:  # the entry, not the test, may choose the arm
            choice = f"if (entry > {last_in_then}) break {otherwise};"
            self.lines[test_start] = f"{choice} if (entry === 0) {{"

    def _loop(self, loop: Loop) -> None:
        emit, survey, label = self.lines.append, Survey(loop), self.name()
        self._loops_written += 1
        if len(survey.loops) > 1:
            head, copies = f"if (entry <= {self._loops_written}) {{ entry = 0;", 1
        else:
            emit("entry = 0;")
            is_narrow = all(self.widths[slot] <= DOUBLE for slot in survey.slots)
            head, copies = "{", _COPIES if is_narrow and survey.size <= _UNROLLED_SIZE else 1
        emit(f"{label}: for (;;) {{")
        for _ in range(copies):
            emit(head)
            self.stop = self._exit(before(loop))
            self._require(loop.test, label)
            emit("}")
            self._instructions(loop.body)
        emit(f"if ((fuel -= {copies * survey.size}) < 0) {self._exit(before(loop))}\n}}")

    def _print(self, number: Number, kind: str, ending: str) -> None:
        emit, first = self.lines.append, number.parts[0]
        if number.width <= DOUBLE:
            integer = f"print{'Small' if number.width == SMALL else 'Double'}({first})"
        else:
            integer = f"printText(`${{{self.converted(number, max(number.width, BIG)).parts[0]}}}`)"
        emit(f"if ({kind} === {BOOLEAN}) printText({first} ? 'true' : 'false'); else {integer};")
        if ending:
            emit(f"printByte({ord(ending)});")
        self._use_fuel(FUEL if number.width > BIG else _PRINT_FUEL * number.width // SMALL)

    def _value(self, value: Expression) -> Number:
        match value:
            case plan.Constant(constant):
                return literal(
                    int(constant), width_of(constant.bit_length(), self._widths.max_bits)
                )
            case plan.Load(slot):
                return self._load(slot)
            case Operation(operator, operands) if operator in _ARITHMETIC:
                *_, left, right = [literal(0, SMALL), *[self._value(each) for each in operands]]
                return self._arithmetic(value, left, right)
            case Operation(operator):
                assert operator in _CONDITIONS
                truth, end = self.name(), self.name()
                self.lines.append(f"let {truth} = 0;\n{end}: {{")
                self._require(value, end)
                self.lines.append(f"{truth} = 1; }}")
                return Number(SMALL, [truth])
            case plan.Checked(operand, check):
                number = self._value(operand)
                self.stop_if(f"({self._kind(operand)} & {check.needed}) === 0")
                return number
            case _:
                assert_never(value)

    def _arithmetic(self, operation: Operation, left: Number, right: Number) -> Number:
        width = self._widths.of_result(operation, left.width, right.width)
        if width == BIG:
            self._use_fuel(_BIG_FUEL)
        elif width > BIG:
            self._use_fuel(FUEL if operation.operator == "*" else FUEL // 16)
        return self.operation(operation.operator, left, right, width)

    def _require(self, value: Expression, label: str) -> None:
        """Evaluates a Boolean expression, and leaves the labelled statement if it is false."""
        emit = self.lines.append
        match value:
            case Operation("and", (left, right)):
                self._require(left, label)
                self._require(right, label)
            case Operation("not", (operand,)):
                is_false = self.name()
                emit(f"{is_false}: {{")
                self._require(operand, is_false)
                emit(f"break {label}; }}")
            case Operation("<=" | "==" as operator, (left, right)):
                holds = self.comparison(operator, self._value(left), self._value(right))
                if value.same_kind:
                    self.stop_if(f"{self._kind(left)} !== {self._kind(right)}")
                emit(f"if (!({holds})) break {label};")
            case _:
                emit(f"if (!{self._value(value).parts[0]}) break {label};")

    def _load(self, slot: str) -> Number:
        prefix = "big" if self.widths[slot] >= BIG else "v"
        return Number(self.widths[slot], [f"{prefix}{index}" for index in self.indices[slot]])

    def _kind(self, value: Expression) -> str:
        """The value's kind: a constant if inference knows it, and otherwise an array's element."""
        slot = uncertain_slot(value)
        return f"doubles[{self.kinds[slot]}]" if slot else str(plan.kinds(value))

    def _use_fuel(self, fuel: int) -> None:
        self.lines.append(f"fuel -= {fuel};")

    def _exit(self, point: Point) -> str:
        return f"{{ exit = {self._exits.setdefault(point, len(self._exits))}; break stop; }}"
