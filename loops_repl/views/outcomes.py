"""The table of a program's outcomes, each with a schedule that leads to it."""

import html
import re
from collections.abc import Iterator
from itertools import islice
from os.path import commonprefix

from loops_repl.core.run.schedule import schedule_text
from loops_repl.core.run.search import Outcome
from loops_repl.core.text import plural, printable
from loops_repl.views import markup, plain
from loops_repl.views.view import View

MAX_ROWS = 50
_MOST_SORTED = 500  # outcomes, of which the first MAX_ROWS are shown
_LONGEST_CELL = 240
_CONTEXT = 30  # characters shown before the first difference between long cells


class OutcomesView(View):
    def __init__(
        self,
        count: int,
        outcomes: Iterator[Outcome],
        incomplete: str,
        shows_all: bool,
        code: str,
        how_to_merge: str,
    ) -> None:
        """`incomplete` is why the search stopped early, if it did. `code` lets the page replay it.

        Unless `shows_all`, a variable that is the same in all of several rows gets no column.
        """
        self._code = code
        rows = sorted(islice(outcomes, _MOST_SORTED), key=_order)[:MAX_ROWS]
        ended = [row.variables for row in rows if not row.never_ends]
        values = {name: {each.get(name) for each in ended} for one in ended for name in one}
        is_trimmed = len(ended) > 1 and not shows_all
        same = [name for name in values if is_trimmed and len(values[name]) == 1]
        columns = [
            *((n, [row.variables.get(n, "") for row in rows]) for n in values if n not in same),
            ("Output", [row.output.removesuffix("\n").replace("\n", "↵") for row in rows]),
            ("Ending", [_ending(row) for row in rows]),
        ]
        columns = [(title, _shortened(cells)) for title, cells in columns if any(cells)]
        columns.append(("Schedule", [schedule_text(row.schedule) for row in rows]))
        self._headers = [printable(title) for title, _ in columns]
        self._rows = list(zip(*(cells for _, cells in columns), strict=True))
        self._remarks = []
        if same:
            facts = ", ".join(f"{name} = {ended[0][name]}" for name in same)
            self._remarks.append(plain.cut(printable(f"In every row: {facts}"), _LONGEST_CELL))
        if count > MAX_ROWS:
            more = f"… and {count - MAX_ROWS:,} more."
            self._remarks.append(printable(f"{more} To compare fewer variables, {how_to_merge}."))
        total = plural(count, "outcome")
        if incomplete:
            total = f"At least {total}. The search is incomplete: {printable(incomplete)}."
        self._remarks.append(total)

    def text(self, width: int = 100, colour: bool = False) -> str:
        table = [plain.table(self._headers, self._rows, width, colour)] if self._rows else []
        return "\n".join(table + self._remarks)

    def rich(self) -> dict[str, str]:
        rows = [
            [*map(markup.cell, row[:-1]), markup.cell(row[-1], "schedule")] for row in self._rows
        ]
        table = markup.table([*map(markup.header, self._headers)], rows) if rows else ""
        body = f'<div data-code="{html.escape(printable(self._code))}">{table}</div>'
        body += "".join(map(markup.remark, self._remarks))
        return {"text/html": markup.document("loops-outcomes", body, "table.css")}


def _shortened(cells: list[str]) -> list[str]:
    """Cuts a column's long cells. If they all begin alike, that beginning goes first."""
    texts = list({cell for cell in cells if cell})
    is_long = len(texts) > 1 and max(map(len, texts)) > _LONGEST_CELL
    if is_long and (shared := len(commonprefix(texts)) - _CONTEXT) > 0:
        cells = [cell and f"…{cell[shared:]}" for cell in cells]
    return [plain.cut_middle(printable(cell, keep=""), _LONGEST_CELL) for cell in cells]


def _ending(outcome: Outcome) -> str:
    if error := outcome.error:
        return f"{error.kind} at {error.line}:{error.column}: {error.message}"
    return "never ends" if outcome.never_ends else ""


def _order(outcome: Outcome) -> tuple[object, ...]:
    """`never ends`, then errors, then the others: by values and output, with 9 before 10."""
    text = " ".join([*outcome.variables.values(), outcome.output])[:1000]
    pieces = re.split("(-?[0-9]{1,18})", text)
    natural = [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]
    return not outcome.never_ends, not outcome.error, _ending(outcome), natural
