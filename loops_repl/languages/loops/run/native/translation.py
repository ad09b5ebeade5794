"""A loop of the plan, as a function in LLVM's assembly language.

    i64 run(i64 values[], i8 kinds[], i8 text[], i64 status[], i64 entry)

A slot is a 64-bit value (0 or 1 for a Boolean) and a kind. The function starts at the head of the
loop numbered `entry`, and returns the number of the point where it stopped: after the loop; before
an instruction that overflows, fails a check or returns; or at the head of a loop, out of fuel. Fuel
bounds both the time until Python can see a Ctrl-C and the text that can pile up.
"""

from collections.abc import Sequence
from typing import assert_never

from loops_repl.languages.loops.check import plan
from loops_repl.languages.loops.check.plan import Expression, Instruction, Loop
from loops_repl.languages.loops.run.chunks import Point, Survey, after, before
from loops_repl.languages.loops.run.native.bounds import safe_limit
from loops_repl.languages.loops.run.native.printing import PRINT, PRINT_BYTES
from loops_repl.languages.loops.values import BOOLEAN, INTEGER

WORD = range(-(2**63), 2**63)
FUEL = 1 << 25  # a round burns its loop's size, so this lasts some milliseconds
TEXT_LENGTH, FUEL_LEFT = 0, 1  # the places in `status`
_PRINT_FUEL = 1 << 11
# An innermost loop up to this size also gets a version without overflow checks, in which it is
# written out several times for each look at its variables and the fuel.
_UNROLLED_SIZE, _COPIES = 60, 6
# Keeping slots in registers costs LLVM far more than linear time. A larger loop works on them in
# memory, and is compiled quickly rather than well.
_OPTIMISED_SIZE, _OPTIMISED_SLOTS = 500, 40
_ARITHMETIC = {"+": "add", "-": "sub", "*": "mul"}
_PREDICATES = {"==": "eq", "<=": "sle"}

_PRELUDE = r"""
declare {i64, i1} @llvm.sadd.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.ssub.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.smul.with.overflow.i64(i64, i64)
!0 = !{!"branch_weights", i32 1, i32 100000}  ; hardly ever
!1 = !{!"branch_weights", i32 30, i32 1}  ; usually
"""


class Translation:
    def __init__(self, loop: Loop, survey: Survey) -> None:
        self.slots = {slot: number for number, slot in enumerate(survey.slots)}
        self.entries = {before(inner): number for number, inner in enumerate(survey.loops)}
        self.is_optimised = survey.size <= _OPTIMISED_SIZE and len(self.slots) <= _OPTIMISED_SLOTS
        self._exits: dict[Point, int] = {}
        self._lines: list[str] = []
        self._prints = 0
        self._names = 0
        self._may_overflow = True
        self._bail = ""  # the label to stop at if the current instruction cannot be done
        self._function(loop)
        self.exits = list(self._exits)
        self.assembly = _PRELUDE + (PRINT if self._prints else "") + "\n".join(self._lines)
        # Fuel is looked at only between rounds, so each print may run once more on an empty tank.
        self.text_size = (FUEL // _PRINT_FUEL + self._prints) * PRINT_BYTES if self._prints else 0

    def _function(self, loop: Loop) -> None:
        emit = self._lines.append
        arrays = ", ".join(f"ptr noalias %{name}" for name in ("values", "kinds", "text", "status"))
        emit(f"define i64 @run({arrays}, i64 %first) nounwind {{")
        # LLVM turns these cells into registers.
        for cell, initial in (("fuel", FUEL), ("entry", "%first"), ("exit", 0)):
            emit(f"%{cell} = alloca i64\nstore i64 {initial}, ptr %{cell}")
        for n in self.slots.values():
            emit(f"%kind{n} = getelementptr i8, ptr %kinds, i64 {n}")
            home = f"getelementptr i64, ptr %values, i64 {n}"
            if self.is_optimised:
                emit(f"%home{n} = {home}\n%slot{n} = alloca i64")
                emit(f"store i64 {self._let(f'load i64, ptr %home{n}')}, ptr %slot{n}")
            else:
                emit(f"%slot{n} = {home}")
        self._loop(loop)
        emit(f"br label %{self._exit(after(loop))}")
        for number in self._exits.values():
            emit(f"exit{number}:\nstore i64 {number}, ptr %exit\nbr label %stop")
        emit("stop:")
        for n in self.slots.values() if self.is_optimised else ():
            emit(f"store i64 {self._let(f'load i64, ptr %slot{n}')}, ptr %home{n}")
        place = self._let(f"getelementptr i64, ptr %status, i64 {FUEL_LEFT}")
        emit(f"store i64 {self._let('load i64, ptr %fuel')}, ptr {place}")
        emit(f"ret i64 {self._let('load i64, ptr %exit')}\n}}")

    def _instructions(self, instructions: Sequence[Instruction]) -> None:
        emit = self._lines.append
        for instruction in instructions:
            self._bail = self._exit(before(instruction))
            match instruction:
                case plan.Store(slot, value, earlier):
                    number, kinds = self.slots[slot], plan.kinds(value)
                    emit(f"store i64 {self._value(value)}, ptr %slot{number}")
                    if not (earlier == kinds and kinds in (INTEGER, BOOLEAN)):
                        emit(f"store i8 {self._kind(value)}, ptr %kind{number}")
                case plan.Emit(value, ending):
                    what = f"i64 {self._value(value)}, i8 {self._kind(value)}"
                    code = ord(ending or "\0")
                    emit(f"call void @print(ptr %text, ptr %status, {what}, i8 {code})")
                    self._burn(_PRINT_FUEL)
                    self._prints += 1
                case plan.Branch(test, then, otherwise):
                    yes, no, join = self._label(), self._label(), self._label()
                    emit(f"br i1 {self._condition(test)}, label %{yes}, label %{no}")
                    for label, arm in ((yes, then), (no, otherwise)):
                        emit(f"{label}:")
                        self._instructions(arm)
                        emit(f"br label %{join}")
                    emit(f"{join}:")
                case plan.Loop():
                    self._loop(instruction)
                case plan.Finish() | plan.Announce() | plan.Report():
                    self._bail_if("true")
                case _:
                    assert_never(instruction)

    def _loop(self, loop: Loop) -> None:
        """To start inside, a run goes from head to head inward, so each loop keeps one way in."""
        emit, survey = self._lines.append, Survey([loop])
        number, head, end = self.entries[before(loop)], self._label(), self._label()
        emit(f"br label %enter{number}\nenter{number}:")
        if len(survey.loops) > 1:
            emit(f"br label %{head}\n{head}:")
            entry, usual = self._let("load i64, ptr %entry"), self._label()
            emit(f"switch i64 {entry}, label %{usual} [{self._ways_inward(survey)}]")
            emit(f"{usual}:\nstore i64 -1, ptr %entry")
        else:
            emit("store i64 -1, ptr %entry")
            if self.is_optimised and survey.size <= _UNROLLED_SIZE:
                self._unchecked_loop(loop, survey, end)
            emit(f"br label %{head}\n{head}:")
        self._rounds(loop, 1, survey.size, head, end)
        emit(f"{end}:")

    def _unchecked_loop(self, loop: Loop, survey: Survey, end: str) -> None:
        """Runs several rounds at a time with no overflow checks, while the numbers stay small."""
        limit = safe_limit(loop, list(survey.slots), _COPIES)
        if limit is None:
            return
        emit = self._lines.append
        head, small, large = self._label(), self._label(), self._label()
        for slots, onward in ((survey.slots.keys() - survey.stored, head), (survey.stored, small)):
            bits = "0"
            for number in sorted(self.slots[slot] for slot in slots):
                value = self._let(f"load i64, ptr %slot{number}")
                # `freeze` hides the counters from LLVM's strength reduction, which would spend a
                # register on each copy of each.
                value = self._let(f"freeze i64 {value}")
                emit(f"store i64 {value}, ptr %slot{number}")
                bits = self._let(f"or i64 {bits}, {self._let(f'add i64 {value}, {limit}')}")
            is_large = self._let(f"icmp uge i64 {bits}, {2 * limit}")
            emit(f"br i1 {is_large}, label %{large}, label %{onward}, !prof !0\n{onward}:")
        self._may_overflow = False
        self._rounds(loop, _COPIES, survey.size, head, end)
        self._may_overflow = True
        emit(f"{large}:")

    def _rounds(self, loop: Loop, count: int, size: int, head: str, end: str) -> None:
        emit = self._lines.append
        for _ in range(count):
            self._bail, inside = self._exit(before(loop)), self._label()
            emit(f"br i1 {self._condition(loop.test)}, label %{inside}, label %{end}, !prof !1")
            emit(f"{inside}:")
            self._instructions(loop.body)
        is_empty = self._let(f"icmp slt i64 {self._burn(size * count)}, 0")
        emit(f"br i1 {is_empty}, label %{self._exit(before(loop))}, label %{head}, !prof !0")

    def _ways_inward(self, survey: Survey) -> str:
        """For each loop within this one, the directly nested loop to go through."""
        through: dict[int, int] = {}
        for inner in survey.loops[1:]:
            if (number := self.entries[before(inner)]) not in through:
                nested = range(number, number + len(Survey([inner]).loops))
                through |= dict.fromkeys(nested, number)
        return " ".join(f"i64 {entry}, label %enter{via}" for entry, via in through.items())

    def _value(self, value: Expression) -> str:
        match value:
            case plan.Constant(constant):
                if int(constant) not in WORD:
                    self._bail_if("true")
                    return "0"
                return str(int(constant))
            case plan.Load(slot):
                return self._let(f"load i64, ptr %slot{self.slots[slot]}")
            case plan.Operation(operator, operands) if operator in _ARITHMETIC:
                *_, left, right = ["0", *[self._value(operand) for operand in operands]]
                if not self._may_overflow:
                    return self._let(f"{_ARITHMETIC[operator]} nsw i64 {left}, {right}")
                intrinsic = f"@llvm.s{_ARITHMETIC[operator]}.with.overflow.i64"
                pair = self._let(f"call {{i64, i1}} {intrinsic}(i64 {left}, i64 {right})")
                self._bail_if(self._let(f"extractvalue {{i64, i1}} {pair}, 1"))
                return self._let(f"extractvalue {{i64, i1}} {pair}, 0")
            case plan.Operation():
                return self._let(f"zext i1 {self._condition(value)} to i64")
            case plan.Checked(operand, check):
                result = self._value(operand)
                allowed = self._let(f"and i8 {self._kind(operand)}, {check.needed}")
                self._bail_if(self._let(f"icmp eq i8 {allowed}, 0"))
                return result
            case plan.CheckedEqual(left_side, right_side):
                same = self._let(f"icmp eq i64 {self._value(left_side)}, {self._value(right_side)}")
                kinds = f"{self._kind(left_side)}, {self._kind(right_side)}"
                self._bail_if(self._let(f"icmp ne i8 {kinds}"))
                return self._let(f"zext i1 {same} to i64")
            case plan.Watched():
                raise AssertionError("a run with hooks stays in bytecode")
            case _:
                assert_never(value)

    def _condition(self, value: Expression) -> str:
        """A Boolean as one bit."""
        match value:
            case plan.Operation("not", (operand,)):
                return self._let(f"xor i1 {self._condition(operand)}, true")
            case plan.Operation("and", (left, right)):
                skip, go, went, join = (self._label() for _ in range(4))
                emit = self._lines.append
                emit(f"br i1 {self._condition(left)}, label %{go}, label %{skip}")
                emit(f"{skip}:\nbr label %{join}\n{go}:")
                second = self._condition(right)
                emit(f"br label %{went}\n{went}:\nbr label %{join}\n{join}:")
                return self._let(f"phi i1 [false, %{skip}], [{second}, %{went}]")
            case plan.Operation(operator, (left, right)) if operator in _PREDICATES:
                sides = f"{self._value(left)}, {self._value(right)}"
                return self._let(f"icmp {_PREDICATES[operator]} i64 {sides}")
            case _:
                return self._let(f"icmp ne i64 {self._value(value)}, 0")

    def _kind(self, value: Expression) -> str:
        """Only a variable's kind can be unknown until the run."""
        kinds = plan.kinds(value)
        variable = value.operand if isinstance(value, plan.Checked) else value
        if kinds in (INTEGER, BOOLEAN) or not isinstance(variable, plan.Load):
            return str(kinds)
        return self._let(f"load i8, ptr %kind{self.slots[variable.slot]}")

    def _burn(self, fuel: int) -> str:
        left = self._let(f"sub i64 {self._let('load i64, ptr %fuel')}, {fuel}")
        self._lines.append(f"store i64 {left}, ptr %fuel")
        return left

    def _bail_if(self, condition: str) -> None:
        onward = self._label()
        self._lines.append(f"br i1 {condition}, label %{self._bail}, label %{onward}, !prof !0")
        self._lines.append(f"{onward}:")

    def _exit(self, point: Point) -> str:
        return f"exit{self._exits.setdefault(point, len(self._exits))}"

    def _let(self, instruction: str) -> str:
        name = f"%{self._label()}"
        self._lines.append(f"{name} = {instruction}")
        return name

    def _label(self) -> str:
        self._names += 1
        return f"n{self._names}"
