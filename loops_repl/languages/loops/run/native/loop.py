"""Runs one compiled loop: copies the slots in, calls the code, and copies slots and output back."""

import ctypes

from loops_repl.core.run.output import Output
from loops_repl.languages.loops.run.native.jit import MachineCode
from loops_repl.languages.loops.run.native.translation import (
    FUEL,
    FUEL_LEFT,
    TEXT_LENGTH,
    Translation,
)
from loops_repl.languages.loops.run.native.widths import words_in
from loops_repl.languages.loops.run.points import Point
from loops_repl.languages.loops.values import BOOLEAN, INTEGER, Slots, kind_of


class NativeLoop:
    def __init__(self, translation: Translation, code: MachineCode) -> None:
        self._translation = translation
        self._code = code
        self._values = (ctypes.c_int64 * translation.word_count)()
        data = memoryview(self._values).cast("B")
        self._bytes = {
            slot: data[8 * w.start : 8 * w.stop] for slot, w in translation.words.items()
        }
        self._kinds = (ctypes.c_int8 * len(translation.slots))()
        self._text = (ctypes.c_char * translation.text_size)()
        self._status = (ctypes.c_int64 * 2)()

    def can_hold(self, slots: Slots) -> bool:
        widths = self._translation.words
        return all(words_in(slots[slot] or 0) <= len(words) for slot, words in widths.items())

    def run(self, point: Point, slots: Slots, output: Output) -> tuple[Point, int]:
        """Runs from the head of a loop. Returns the point where it stopped, and the fuel used.

        When the fuel runs out, this passes on the output and calls the machine code again. Python
        can deliver a Ctrl-C between those calls.
        """
        translation, fuel_used = self._translation, 0
        for slot, number in translation.slots.items():
            data = self._bytes[slot]
            data[:] = int(slots[slot] or 0).to_bytes(len(data), "little", signed=True)
            self._kinds[number] = kind_of(slots[slot])
        try:
            while True:
                arrays = self._values, self._kinds, self._text, self._status
                point = translation.exits[self._code.run(*arrays, translation.entries[point])]
                fuel_used += FUEL - self._status[FUEL_LEFT]
                if self._copy_back(slots, output):
                    output.flush()
                if self._status[FUEL_LEFT] >= 0 or point not in translation.entries:
                    return point, fuel_used
        except BaseException:
            self._copy_back(slots, output)
            raise

    def _copy_back(self, slots: Slots, output: Output) -> bool:
        """Updates the slots and queues the output. Returns whether there was any output.

        It is safe to call this again if an interrupt cuts it short.
        """
        for slot, number in self._translation.slots.items():
            kind = self._kinds[number]
            value = int.from_bytes(self._bytes[slot], "little", signed=True)
            slots[slot] = value if kind == INTEGER else bool(value) if kind == BOOLEAN else None
        if not self._status[TEXT_LENGTH]:
            return False
        text = ctypes.string_at(self._text, self._status[TEXT_LENGTH]).decode("ascii")
        self._status[TEXT_LENGTH] = 0
        output.put(text)  # no interrupt can come between these two lines
        return True
