"""The table of a program's outcomes, each with a schedule that leads to it."""

import html
import re
from collections.abc import Iterator
from itertools import islice

from loops_repl.core.run.schedule import schedule_text
from loops_repl.core.run.search import Outcome
from loops_repl.core.text import plural, printable
from loops_repl.views import markup, plain
from loops_repl.views.view import View

MAX_ROWS = 50
_LONGEST_CELL = 90


class OutcomesView(View):
    def __init__(
        self, count: int, outcomes: Iterator[Outcome], incomplete: str, shows_all: bool, code: str
    ) -> None:
        """`incomplete` is why the search stopped early, if it did. `code` lets the page replay it.

        Unless `shows_all`, a variable that is the same in all of several rows gets no column.
        """
        self._code = code
        self._outcomes = sorted(islice(outcomes, MAX_ROWS), key=_order)
        ended = [outcome.variables for outcome in self._outcomes if not outcome.never_ends]
        values = {name: {each.get(name) for each in ended} for one in ended for name in one}
        is_trimmed = len(ended) > 1 and not shows_all
        same = [name for name in values if is_trimmed and len(values[name]) == 1]
        columns = [(name, [o.variables.get(name, "") for o in self._outcomes]) for name in values]
        columns = [column for column in columns if column[0] not in same]
        columns += [
            ("Output", [o.output.removesuffix("\n").replace("\n", "↵") for o in self._outcomes]),
            ("Ending", [_ending(outcome) for outcome in self._outcomes]),
        ]
        columns = [(title, [*map(_cell, cells)]) for title, cells in columns if any(cells)]
        columns.append(("Schedule", [schedule_text(o.schedule) for o in self._outcomes]))
        self._headers = [printable(title) for title, _ in columns]
        self._rows = list(zip(*(cells for _, cells in columns), strict=True))
        self._remarks = []
        if count > MAX_ROWS:
            self._remarks.append(
                f"… and {count - MAX_ROWS:,} more. `--show` merges rows by fewer variables."
            )
        if same:
            facts = ", ".join(f"{name} = {ended[0][name]}" for name in same)
            self._remarks.append(plain.cut(printable(f"In every row: {facts}"), 300))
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


def _cell(text: str) -> str:
    return plain.cut_middle(printable(text, keep=""), _LONGEST_CELL)


def _ending(outcome: Outcome) -> str:
    if error := outcome.error:
        return f"{error.kind} on line {error.line}: {error.message}"
    return "never ends" if outcome.never_ends else ""


def _order(outcome: Outcome) -> tuple[object, ...]:
    """Sorts by ending, then by values and output, with 9 before 10."""
    pieces = re.split(
        "(-?[0-9]{1,18})", " ".join([*outcome.variables.values(), outcome.output[:1000]])
    )
    natural = [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]
    return outcome.never_ends, _ending(outcome), natural
