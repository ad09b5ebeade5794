"""What a command can show, and its two simplest forms."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from loops_repl.core.text import printable


class View(ABC):
    @abstractmethod
    def text(self, width: int = 100, colour: bool = False) -> str:
        """The plain form, safe to write to a terminal, without a final newline."""

    def rich(self) -> dict[str, str]:
        """Other forms by MIME type, for notebooks."""
        return {}


class Text(View):
    def __init__(self, content: str) -> None:
        self._content = content

    def text(self, width: int = 100, colour: bool = False) -> str:
        return printable(self._content)


class Table(View):
    def __init__(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self._headers = headers
        self._rows = [[printable(cell, keep="") for cell in row] for row in rows]

    def text(self, width: int = 100, colour: bool = False) -> str:
        return self._draw("simple")

    def rich(self) -> dict[str, str]:
        return {"text/html": self._draw("html")}

    def _draw(self, form: str) -> str:
        from tabulate import tabulate

        return str(tabulate(self._rows, self._headers, form, disable_numparse=True))
