"""Has the browser compile one translated loop, and runs that loop on the slots."""

import pkgutil
from array import array
from functools import cache
from typing import Any

from js import Function
from pyodide.ffi import JsException

from loops_repl.core.limits import MAX_INTEGER_BITS
from loops_repl.core.run.bigint import has_long_bigints
from loops_repl.core.run.output import Output
from loops_repl.languages.loops.run.javascript.arithmetic import parts_of
from loops_repl.languages.loops.run.javascript.translation import FUEL, Translation
from loops_repl.languages.loops.run.javascript.widths import BIG
from loops_repl.languages.loops.run.points import Point
from loops_repl.languages.loops.values import BOOLEAN, INTEGER, Slots, kind_of

_PORTABLE_BITS = 2**19 - 64  # every browser allows a BigInt of twice this size


def max_bits() -> int:
    """The most bits that a number may have, so that the browser can multiply any two numbers."""
    return MAX_INTEGER_BITS if has_long_bigints() else _PORTABLE_BITS


@cache
def _runtime() -> str:
    """The text of runtime.js without its `export`s, which the body of a function cannot have."""
    module = pkgutil.get_data(__name__, "runtime.js")
    assert module is not None
    return module.decode().replace("\nexport ", "\n")


def compile_loop(translation: Translation) -> "JavaScriptLoop | None":
    """Returns None if the page may not compile code, or if the code is nested too deeply."""
    body = f"""'use strict';
{_runtime()}
const doubles = new Float64Array({translation.double_count}), bigints = [];
{translation.source}
return new Runner(run, doubles, bigints);"""
    try:
        return JavaScriptLoop(translation, Function.new(body)())
    except JsException:
        return None


class JavaScriptLoop:
    def __init__(self, translation: Translation, runner: Any) -> None:
        self._translation = translation
        self._runner = runner  # a Runner of runtime.js
        self._state = runner.state

    def can_hold(self, slots: Slots) -> bool:
        widths = self._translation.widths
        return all((slots[slot] or 0).bit_length() <= width for slot, width in widths.items())

    def run(self, point: Point, slots: Slots, output: Output) -> tuple[Point, int]:
        """Runs from the head of a loop. Returns the point where it stopped, and the fuel used."""
        self._copy_in(slots)
        try:
            # A separate method, since CPython 3.14 lets an interrupt in a `while` escape its `try`.
            outcome = self._run_slices(point, output)
            self._copy_back(slots)
        except BaseException:  # both of these are safe to repeat, if an interrupt cut them short
            self._copy_back(slots)
            self._take_output(output)
            raise
        return outcome

    def _run_slices(self, point: Point, output: Output) -> tuple[Point, int]:
        """Between slices, Python passes on the output and can deliver a Stop."""
        entries, fuel_used = self._translation.entries, 0
        while True:
            point = self._translation.exits[self._runner.slice(entries[point], len(entries), FUEL)]
            fuel_used += self._runner.fuelUsed
            if self._take_output(output):
                output.flush()
            if self._state.fuelLeft >= 0 or point not in entries:
                return point, fuel_used

    def _copy_in(self, slots: Slots) -> None:
        widths = self._translation.widths
        doubles = array("d", [kind_of(slots[slot]) for slot in self._translation.kinds])
        bigints = []
        for slot, width in widths.items():
            if width >= BIG:
                bigints.append(hex(slots[slot] or 0))
            else:
                doubles.extend(parts_of(slots[slot] or 0, width))
        self._runner.doubles.assign(doubles)
        self._runner.setBigints(" ".join(bigints))

    def _copy_back(self, slots: Slots) -> None:
        translation = self._translation
        doubles = array("d", self._runner.doubles.to_bytes())
        bigints = self._runner.getBigints().split()
        for slot, indices in translation.indices.items():
            if translation.widths[slot] >= BIG:
                value = int(bigints[indices[0]], 16)
            else:
                value = sum([int(doubles[index]) for index in indices])
            kind = doubles[translation.kinds[slot]]
            slots[slot] = value if kind == INTEGER else bool(value) if kind == BOOLEAN else None

    def _take_output(self, output: Output) -> bool:
        """Queues the output. Returns whether there was any."""
        if not self._state.length:
            return False
        text = self._runner.output().to_bytes().decode("ascii")
        self._state.length = 0
        output.put(text)  # no interrupt can come between these two lines
        return True
