"""Translates a loop of the plan to a function in LLVM's assembly language.

    i64 run(i64 values[], i8 kinds[], i8 text[], i64 status[], i64 entry)

Each slot has one or more words in `values` (0 or 1 for a Boolean), and one entry in `kinds`. Output
is appended to `text`. The function starts at the head of the loop numbered `entry`, and returns the
number of the point where it stopped, which is one of these:

    after the loop, when the loop has ended
    before an instruction that would overflow, fail a check or return
    at the head of a loop, when the fuel has run out

Fuel is a count of work that each round and each print reduces. It bounds both the time until Python
can see a Ctrl-C, and the amount of output in one call.
"""

from collections.abc import Sequence
from typing import assert_never

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Instruction, Loop, Operation
from loops_repl.languages.loops.run.native.arithmetic import Assembler, Words, literal
from loops_repl.languages.loops.run.native.bounds import safe_limit
from loops_repl.languages.loops.run.native.printing import PRINT, PRINT_BYTES, PRINT_WIDE
from loops_repl.languages.loops.run.native.widths import MAX_WORDS, Widths, words_in
from loops_repl.languages.loops.run.points import Point, after, before
from loops_repl.languages.loops.run.survey import Survey, uncertain_slot
from loops_repl.languages.loops.values import BOOLEAN, INTEGER

FUEL = 1 << 25  # a round uses as much fuel as its loop's size, so this lasts milliseconds
TEXT_LENGTH, FUEL_LEFT = 0, 1  # indices into `status`
_PRINT_FUEL, _WORD_FUEL = 1 << 11, 4
# An innermost loop up to _UNROLLED_SIZE also gets a version without overflow checks. That version
# runs _COPIES rounds between tests of the variables' magnitudes and of the fuel.
_UNROLLED_SIZE, _COPIES = 60, 6
# The time that LLVM takes to put slots in registers grows much faster than the loop's size. A loop
# beyond these limits keeps its slots in memory, and is compiled without optimisation.
_OPTIMISED_SIZE, _OPTIMISED_SLOTS = 500, 40
_OPTIMISED_EXTRA_WORK = 1500
_REGISTER_WIDTH = 2  # a wider slot always stays in memory
_ARITHMETIC = {"+": "add", "-": "sub", "*": "mul"}
_CONDITIONS = "<=", "==", "and", "not"
OPERATORS = {*_ARITHMETIC, *_CONDITIONS}
_PRELUDE = r"""
declare {i64, i1} @llvm.sadd.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.ssub.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.smul.with.overflow.i64(i64, i64)
!0 = !{!"branch_weights", i32 1, i32 100000}  ; hardly ever
!1 = !{!"branch_weights", i32 30, i32 1}  ; usually
"""


class Translation(Assembler):
    def __init__(self, survey: Survey, widths: Widths) -> None:
        super().__init__()
        self.slots = {slot: number for number, slot in enumerate(survey.slots)}
        self.words: dict[str, range] = {}  # each slot's indices in `values`
        self.word_count = 0
        for slot, width in widths.slots.items():
            self.words[slot] = range(self.word_count, self.word_count + width)
            self.word_count += width
        self.entries = {before(inner): number for number, inner in enumerate(survey.loops)}
        self.is_optimised = (
            survey.size <= _OPTIMISED_SIZE
            and len(self.slots) <= _OPTIMISED_SLOTS
            and widths.extra_work(survey) <= _OPTIMISED_EXTRA_WORK
        )
        self._widths = widths
        self._exits: dict[Point, int] = {}
        self._prints: list[int] = []  # the width of the value in each print
        self._may_overflow = True
        self._stop_label = ""  # where to jump if the current instruction must be left to bytecode
        self._function(survey.loop)
        self.exits = list(self._exits)
        routines = (PRINT, PRINT_WIDE)[: max(self._prints, default=0)]
        self.assembly = "\n".join([_PRELUDE, *routines, *self.lines])
        # Fuel is tested only between rounds, so each print may run once more after it runs out.
        printed = FUEL // _PRINT_FUEL + sum(self._prints) if self._prints else 0
        self.text_size = printed * PRINT_BYTES

    def _function(self, loop: Loop) -> None:
        emit = self.lines.append
        arrays = ", ".join(f"ptr noalias %{name}" for name in ("values", "kinds", "text", "status"))
        emit(f"define i64 @run({arrays}, i64 %first) nounwind {{")
        emit(f"%printed = alloca [{MAX_WORDS} x i64]")
        # LLVM turns these cells into registers.
        for cell, initial in (("fuel", FUEL), ("entry", "%first"), ("exit", 0)):
            emit(f"%{cell} = alloca i64\nstore i64 {initial}, ptr %{cell}")
        for n in self.slots.values():
            emit(f"%kind{n} = getelementptr i8, ptr %kinds, i64 {n}")
        in_registers = []
        for words in self.words.values():
            for n in words:
                home = f"getelementptr i64, ptr %values, i64 {n}"
                if self.is_optimised and len(words) <= _REGISTER_WIDTH:
                    emit(f"%home{n} = {home}\n%word{n} = alloca i64")
                    emit(f"store i64 {self.let(f'load i64, ptr %home{n}')}, ptr %word{n}")
                    in_registers.append(n)
                else:
                    emit(f"%word{n} = {home}")
        self._loop(loop)
        emit(f"br label %{self._exit(after(loop))}")
        for number in self._exits.values():
            emit(f"exit{number}:\nstore i64 {number}, ptr %exit\nbr label %stop")
        emit("stop:")
        for n in in_registers:
            emit(f"store i64 {self.let(f'load i64, ptr %word{n}')}, ptr %home{n}")
        place = self.let(f"getelementptr i64, ptr %status, i64 {FUEL_LEFT}")
        emit(f"store i64 {self.let('load i64, ptr %fuel')}, ptr {place}")
        emit(f"ret i64 {self.let('load i64, ptr %exit')}\n}}")

    def _instructions(self, instructions: Sequence[Instruction]) -> None:
        emit = self.lines.append
        for instruction in instructions:
            self._stop_label = self._exit(before(instruction))
            match instruction:
                case plan.Store(slot, value, earlier):
                    self._store(slot, self._fitted(self._value(value), len(self.words[slot])))
                    if not (earlier == plan.kinds(value) and earlier in (INTEGER, BOOLEAN)):
                        emit(f"store i8 {self._kind(value)}, ptr %kind{self.slots[slot]}")
                case plan.Emit(value, ending):
                    self._print(self._value(value), self._kind(value), ord(ending or "\0"))
                case plan.Branch(test, then, otherwise):
                    yes, no, join = self.label(), self.label(), self.label()
                    emit(f"br i1 {self._condition(test)}, label %{yes}, label %{no}")
                    for label, arm in ((yes, then), (no, otherwise)):
                        emit(f"{label}:")
                        self._instructions(arm)
                        emit(f"br label %{join}")
                    emit(f"{join}:")
                case plan.Loop():
                    self._loop(instruction)
                case plan.Finish():
                    self._stop_if("true")
                case _:
                    assert_never(instruction)

    def _loop(self, loop: Loop) -> None:
        """Emits a loop, with a way to start the run at the head of any loop nested in it.

        A run that starts at an inner loop jumps there through the head of each enclosing loop. So
        every loop has a single entry, which LLVM needs in order to optimise it.
        """
        emit, survey = self.lines.append, Survey(loop)
        number, head, end = self.entries[before(loop)], self.label(), self.label()
        emit(f"br label %enter{number}\nenter{number}:")
        if len(survey.loops) > 1:
            emit(f"br label %{head}\n{head}:")
            entry, usual = self.let("load i64, ptr %entry"), self.label()
            emit(f"switch i64 {entry}, label %{usual} [{self._entry_cases(survey)}]")
            emit(f"{usual}:\nstore i64 -1, ptr %entry")
        else:
            emit("store i64 -1, ptr %entry")
            if self.is_optimised and survey.size <= _UNROLLED_SIZE:
                self._unchecked_loop(loop, survey, end)
            emit(f"br label %{head}\n{head}:")
        self._rounds(loop, 1, survey.size + _WORD_FUEL * self._widths.extra_work(survey), head, end)
        emit(f"{end}:")

    def _unchecked_loop(self, loop: Loop, survey: Survey, end: str) -> None:
        """Runs several rounds at a time with no overflow checks, while the numbers stay small."""
        limit = safe_limit(loop, list(survey.slots), _COPIES)
        if limit is None or any(len(self.words[slot]) > 1 for slot in survey.slots):
            return
        emit = self.lines.append
        head, small, large = self.label(), self.label(), self.label()
        for slots, onward in ((survey.slots.keys() - survey.stored, head), (survey.stored, small)):
            bits = "0"
            for slot in sorted(slots, key=self.slots.__getitem__):
                # `freeze` hides the counters from LLVM's strength reduction, which would spend a
                # register on each copy of each.
                value = self.let(f"freeze i64 {self._load(slot)[0]}")
                self._store(slot, [value])
                bits = self.let(f"or i64 {bits}, {self.let(f'add i64 {value}, {limit}')}")
            is_large = self.let(f"icmp uge i64 {bits}, {2 * limit}")
            emit(f"br i1 {is_large}, label %{large}, label %{onward}, !prof !0\n{onward}:")
        self._may_overflow = False
        self._rounds(loop, _COPIES, survey.size, head, end)
        self._may_overflow = True
        emit(f"{large}:")

    def _rounds(self, loop: Loop, count: int, size: int, head: str, end: str) -> None:
        """Emits `count` copies of the loop's test and body, then a test of the fuel."""
        emit = self.lines.append
        for _ in range(count):
            self._stop_label, inside = self._exit(before(loop)), self.label()
            emit(f"br i1 {self._condition(loop.test)}, label %{inside}, label %{end}, !prof !1")
            emit(f"{inside}:")
            self._instructions(loop.body)
        is_empty = self.let(f"icmp slt i64 {self._use_fuel(size * count)}, 0")
        emit(f"br i1 {is_empty}, label %{self._exit(before(loop))}, label %{head}, !prof !0")

    def _entry_cases(self, survey: Survey) -> str:
        """Cases of a `switch` that send each nested loop's entry to the child loop holding it."""
        through: dict[int, int] = {}
        for inner in survey.loops[1:]:
            if (number := self.entries[before(inner)]) not in through:
                nested = range(number, number + len(Survey(inner).loops))
                through |= dict.fromkeys(nested, number)
        return " ".join(f"i64 {entry}, label %enter{via}" for entry, via in through.items())

    def _print(self, number: Words, kind: str, ending: int) -> None:
        emit, to = self.lines.append, "ptr %text, ptr %status"
        narrow, wide, join = self.label(), self.label(), self.label()
        if len(number) > 1:
            emit(
                f"br i1 {self.differ(number, number[:1])}, label %{wide}, label %{narrow}\n{wide}:"
            )
            is_negative = self.let(f"icmp slt i64 {number[-1]}, 0")
            for n, (word, negated) in enumerate(
                zip(number, self.sum("sub", ["0"], number), strict=False)
            ):
                size = self.let(f"select i1 {is_negative}, i64 {negated}, i64 {word}")
                emit(
                    f"store i64 {size}, ptr {self.let(f'getelementptr i64, ptr %printed, i64 {n}')}"
                )
            what = f"ptr %printed, i64 {2 * len(number)}, i1 {is_negative}"
            emit(f"call void @print.wide({to}, {what}, i8 {ending})\nbr label %{join}\n{narrow}:")
        emit(f"call void @print({to}, i64 {number[0]}, i8 {kind}, i8 {ending}, i1 false)")
        emit(f"br label %{join}\n{join}:")
        self._use_fuel(_PRINT_FUEL * len(number))
        self._prints.append(len(number))

    def _load(self, slot: str) -> Words:
        return [self.let(f"load i64, ptr %word{n}") for n in self.words[slot]]

    def _store(self, slot: str, number: Words) -> None:
        for n, word in zip(self.words[slot], number, strict=True):
            self.lines.append(f"store i64 {word}, ptr %word{n}")

    def _fitted(self, number: Words, width: int) -> Words:
        """The number in exactly `width` words. The code stops if the number does not fit."""
        if len(number) > width:
            self._stop_if(self.differ(number[width - 1 :], [number[width - 1]]))
        return self.extended(number[:width], width)

    def _value(self, value: Expression) -> Words:
        match value:
            case plan.Constant(constant):
                return literal(constant, words_in(constant))
            case plan.Load(slot):
                return self._load(slot)
            case Operation(operator, operands) if operator in _ARITHMETIC:
                *_, left, right = [["0"], *[self._value(operand) for operand in operands]]
                return self._arithmetic(value, left, right)
            case Operation(operator):
                assert operator in _CONDITIONS
                return [self.let(f"zext i1 {self._condition(value)} to i64")]
            case plan.Checked(operand, check):
                result = self._value(operand)
                allowed = self.let(f"and i8 {self._kind(operand)}, {check.needed}")
                self._stop_if(self.let(f"icmp eq i8 {allowed}, 0"))
                return result
            case _:
                assert_never(value)

    def _arithmetic(self, operation: Operation, left: Words, right: Words) -> Words:
        name = _ARITHMETIC[operation.operator]
        if not self._may_overflow:
            return [self.let(f"{name} nsw i64 {left[0]}, {right[0]}")]
        if (width := self._widths.of_result(operation, len(left), len(right))) > 1:
            exact = self.product(left, right) if name == "mul" else self.sum(name, left, right)
            return self._fitted(exact, width)
        intrinsic = f"@llvm.s{name}.with.overflow.i64"
        pair = self.let(f"call {{i64, i1}} {intrinsic}(i64 {left[0]}, i64 {right[0]})")
        self._stop_if(self.let(f"extractvalue {{i64, i1}} {pair}, 1"))
        return [self.let(f"extractvalue {{i64, i1}} {pair}, 0")]

    def _condition(self, value: Expression) -> str:
        """Evaluates a Boolean expression into a one-bit register."""
        match value:
            case Operation("not", (operand,)):
                return self.let(f"xor i1 {self._condition(operand)}, true")
            case Operation("and", (left, right)):
                skip, go, went, join = (self.label() for _ in range(4))
                emit = self.lines.append
                emit(f"br i1 {self._condition(left)}, label %{go}, label %{skip}")
                emit(f"{skip}:\nbr label %{join}\n{go}:")
                second = self._condition(right)
                emit(f"br label %{went}\n{went}:\nbr label %{join}\n{join}:")
                return self.let(f"phi i1 [false, %{skip}], [{second}, %{went}]")
            case Operation("<=", (left, right)):
                return self.at_most(self._value(left), self._value(right))
            case Operation("==", (left, right)):
                differ = self.differ(self._value(left), self._value(right))
                if value.same_kind:
                    self._stop_if(self.let(f"icmp ne i8 {self._kind(left)}, {self._kind(right)}"))
                return self.let(f"xor i1 {differ}, true")
            case _:
                return self.let(f"icmp ne i64 {self._value(value)[0]}, 0")

    def _kind(self, value: Expression) -> str:
        """The value's kind: a constant if inference knows it, and otherwise a load from `kinds`."""
        if slot := uncertain_slot(value):
            return self.let(f"load i8, ptr %kind{self.slots[slot]}")
        return str(plan.kinds(value))

    def _use_fuel(self, fuel: int) -> str:
        left = self.let(f"sub i64 {self.let('load i64, ptr %fuel')}, {fuel}")
        self.lines.append(f"store i64 {left}, ptr %fuel")
        return left

    def _stop_if(self, condition: str) -> None:
        """Emits a conditional stop before the current instruction, which bytecode then runs."""
        onward = self.label()
        self.lines.append(
            f"br i1 {condition}, label %{self._stop_label}, label %{onward}, !prof !0"
        )
        self.lines.append(f"{onward}:")

    def _exit(self, point: Point) -> str:
        return f"exit{self._exits.setdefault(point, len(self._exits))}"
