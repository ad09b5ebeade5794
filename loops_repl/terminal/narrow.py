"""Output for terminals whose encoding lacks some of Unicode, such as Latin-1.

The rest of the program, including prompt_toolkit, still writes UTF-8. A character that the terminal
lacks is replaced here by ASCII of the same width, so that tables and charts stay aligned.
"""

import codecs
import io
import unicodedata
from typing import Any, TextIO

from loops_repl.core.text import width

_STAND_INS = dict(zip("…⋮–•·×✗␣↵←→↑↓▸▶▷●◀‹›‘’“”", "~:-*.xx_$<>^v>>>*<<>''\"\"", strict=True))
_STAND_INS |= zip("σε⊢⇓⟨⟩↦′−¬≤∈₀₁₂₃₄₅₆₇₈₉", "se:v<>>'-~<:0123456789", strict=True)  # in rules


def narrowed(terminal: TextIO, encoding: str) -> TextIO:
    """Wraps the terminal in a stream that accepts UTF-8 and converts it to `encoding`."""
    codecs.register_error("stand-in", _stand_ins)
    buffer = io.BufferedWriter(_Recoder(terminal.fileno(), encoding))
    return io.TextIOWrapper(buffer, "utf-8", "backslashreplace", line_buffering=True)


class _Recoder(io.FileIO):
    def __init__(self, descriptor: int, encoding: str) -> None:
        super().__init__(descriptor, "w", closefd=False)
        self._encoding = encoding
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def write(self, data: Any) -> int:
        left = self._decoder.decode(data).encode(self._encoding, "stand-in")
        while left:
            left = left[super().write(left) :]
        return len(data)


def _stand_ins(problem: UnicodeError) -> tuple[str, int]:
    assert isinstance(problem, UnicodeEncodeError)
    return "".join(map(_stand_in, problem.object[problem.start : problem.end])), problem.end


def _stand_in(character: str) -> str:
    words = set(unicodedata.name(character, "").split())
    if "BRAILLE" in words:  # the dots of a chart
        return " " if "BLANK" in words else "*"
    if "BOX" in words:
        return "+" if "AND" in words else "|" if "VERTICAL" in words else "-"
    return _STAND_INS.get(character) or "?" * width(character)
