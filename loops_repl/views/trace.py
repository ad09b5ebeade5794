"""The table that a teacher draws: a row for each step and a column for each variable."""

import os
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple, assert_never

from loops_repl.core.source import Source, Span
from loops_repl.core.text import printable, shorten
from loops_repl.views import markup, plain
from loops_repl.views.recording import Recording, Row, Step, names_in
from loops_repl.views.view import View

MAX_VARIABLE_COLUMNS = 12
_DEEPEST_INDENT = 6
_MARK, _GONE = "*", "–"

Kind = Literal["number", "statement", "test", "variable", "changes", "output"]
# How wide each kind of column may be, from roomy to cramped.
_FITS: tuple[dict[Kind, int], ...] = (
    {"statement": 60, "variable": 40, "changes": 60, "output": 40},
    {"statement": 44, "variable": 24, "changes": 40, "output": 24},
    {"statement": 34, "variable": 20, "changes": 28, "output": 16},
    {"statement": 26, "variable": 12, "changes": 22, "output": 12},
    {"statement": 20, "variable": 10, "changes": 16, "output": 8},
)
_COLOURS = {
    "quiet": plain.FAINT,
    "changed": f"{plain.BOLD};{plain.CYAN}",
    "true": plain.GREEN,
    "false": plain.MAGENTA,
    "stop": plain.RED,
}


class Cell(NamedTuple):
    text: str
    style: str = ""  # a key of _COLOURS, and a class in trace.css


class Column(NamedTuple):
    title: str
    kind: Kind
    cells: list[Cell]


class TraceView(View):
    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._visible = [_visible(step) for step in recording.steps]
        self._names = _variables(recording.steps, self._visible)

    def text(self, width: int = 100, colour: bool = False) -> str:
        if not self._recording.steps:
            return self._recording.ending
        columns = self._columns_within(width)
        rows = [
            [plain.paint(cell.text, _COLOURS.get(cell.style, ""), colour) for cell in row]
            for row in zip(*(column.cells for column in columns), strict=True)
        ]
        right = [i for i, column in enumerate(columns) if column.kind in ("number", "variable")]
        table = plain.table([column.title for column in columns], rows, colour, right)
        key = f" {_MARK} marks a change." if any(map(_has_change, columns)) else ""
        return f"{table}\n{textwrap.fill(self._recording.ending + key, width)}"

    def rich(self) -> dict[str, str]:
        return {"text/html": markup.document("loops-trace", self.html(), "table.css")}

    def html(self) -> str:
        if not self._recording.steps:
            return markup.remark(self._recording.ending)
        columns = [_fitted(c, _FITS[0]) for c in self._columns(MAX_VARIABLE_COLUMNS, mark="")]
        headers = [markup.header(column.title, column.kind) for column in columns]
        cells = [
            [
                markup.cell(text, f"{column.kind} {style}".strip(), strong=style == "changed")
                for text, style in column.cells
            ]
            for column in columns
        ]
        table = markup.table(headers, zip(*cells, strict=True))
        return table + markup.remark(self._recording.ending)

    def _columns_within(self, width: int) -> list[Column]:
        """Narrows the columns until the table fits, then gives up variables' columns too."""
        count, fits = min(len(self._names), MAX_VARIABLE_COLUMNS), _FITS
        while True:
            columns = self._columns(count, _MARK)
            for fit in fits:
                if plain.table_width([min(_width(c), _room(c, fit)) for c in columns]) <= width:
                    return [_fitted(column, fit) for column in columns]
            if count == 0:
                return [_fitted(column, _FITS[-1]) for column in columns]
            count -= 1

    def _columns(self, variables: int, mark: str) -> list[Column]:
        """The columns that have something to say, with so many of the busiest variables."""
        source, steps, _ = self._recording
        chosen = set(sorted(self._names, key=lambda name: -self._names[name])[:variables])
        others = [
            Cell(_other_changes(step, visible, chosen))
            for step, visible in zip(steps, self._visible, strict=True)
        ]
        columns = [
            Column("Step", "number", [Cell(str(n + 1), "quiet") for n in range(len(steps))]),
            Column("Line", "number", [Cell(place(step.span, source)) for step in steps]),
            Column("Statement", "statement", [_statement(step) for step in steps]),
            Column("Test", "test", [_test(step) for step in steps]),
            *(self._variable(name, mark) for name in self._names if name in chosen),
            Column("Other changes" if chosen else "Changes", "changes", others),
            Column("Output", "output", [Cell(_one_line(step.output)) for step in steps]),
        ]
        return [column for column in columns if any(cell.text for cell in column.cells)]

    def _variable(self, name: str, mark: str) -> Column:
        cells = []
        was_bound = False
        for step, visible in zip(self._recording.steps, self._visible, strict=True):
            if row := visible.get(name):
                is_marked = row.is_changed
                cells.append(Cell(mark + row.value, "changed") if is_marked else Cell(row.value))
            else:
                has_ended = was_bound and step.event == "leave"
                cells.append(Cell(mark + _GONE, "changed") if has_ended else Cell(""))
            was_bound = row is not None
        return Column(name, "variable", cells)


def place(span: Span, home: Source) -> str:
    """A step's line, with the name of its source if that is not the code being run."""
    if span.source.name == home.name:
        return str(span.line)
    name = printable(os.path.basename(span.source.name), keep="")
    return f"{plain.cut_middle(name, 16)}:{span.line}"


def describe(step: Step) -> str:
    """What a step is, on one line."""
    source, start, end = step.span
    code = printable(shorten(source.text[start : min(end, start + 1000)], 120))
    match step.event:
        case "statement" | "stop":
            return code
        case "branch":
            return f"if {code}"
        case "loop":
            return f"while {code}"
        case "call":
            return f"call {step.callee or code}"
        case "return":
            return f"return from {step.callee or code}"
        case "leave":
            return f"{code} (scope ends)" if len(code) <= 3 else "(scope ends)"
        case _:
            assert_never(step.event)


def _visible(step: Step) -> dict[str, Row]:
    """The variables of the top level and the innermost call. Inner ones hide outer ones."""
    calls = [index for index, box in enumerate(step.scopes) if box.is_call]
    boxes = step.scopes[: calls[0]] + step.scopes[calls[-1] :] if calls else step.scopes
    return {row.name: row for box in boxes for row in box.rows}


def _variables(steps: Sequence[Step], visible: Sequence[dict[str, Row]]) -> dict[str, int]:
    """The variables that the run changes or names, as they appear, with how often each changes."""
    named = set().union(*map(names_in, {step.span for step in steps}))
    changes = Counter(name for rows in visible for name, row in rows.items() if row.is_changed)
    return {n: changes[n] for rows in visible for n in rows if n in changes or n in named}


def _statement(step: Step) -> Cell:
    indent = "│ " * min(step.depth, _DEEPEST_INDENT)
    if step.event == "stop":
        return Cell(f"{indent}✗ {describe(step)}", "stop")
    return Cell(indent + describe(step))


def _test(step: Step) -> Cell:
    outcome = "" if step.test is None else str(step.test).lower()
    return Cell(outcome, outcome)


def _other_changes(step: Step, visible: dict[str, Row], columns: set[str]) -> str:
    variables = [
        f"{row.name} = {row.value}"
        for box in step.scopes
        for row in box.rows
        if row.is_changed and not (row.name in columns and visible.get(row.name) is row)
    ]
    fields = [
        f"{box.title}.{row.name} = {row.value}"
        for box in step.objects
        for row in box.rows
        if row.is_changed
    ]
    return ", ".join(variables + fields)


def _one_line(output: str) -> str:
    """Output with its line ends, its tabs and the spaces at its edges made visible."""
    text = output.replace("\n", "↵").replace("\t", "→")
    inner = text.strip(" ")
    before = len(text) - len(text.lstrip(" "))
    return "␣" * before + inner + "␣" * (len(text) - len(inner) - before)


def _has_change(column: Column) -> bool:
    return any(cell.style == "changed" for cell in column.cells)


def _width(column: Column) -> int:
    return plain.column_widths(
        [[text] for text in {column.title, *(c.text for c in column.cells)}]
    )[0]


def _room(column: Column, fit: dict[Kind, int]) -> int:
    return fit.get(column.kind) or _width(column)


def _fitted(column: Column, fit: dict[Kind, int]) -> Column:
    room = _room(column, fit)
    cut = plain.cut_middle if column.kind == "variable" else plain.cut
    cells = [Cell(cut(text, room), style) for text, style in column.cells]
    return Column(cut(column.title, room), column.kind, cells)
