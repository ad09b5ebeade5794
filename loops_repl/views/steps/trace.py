"""The table that a teacher draws: a row for each step and a column for each variable."""

import os
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, assert_never

from loops_repl.core.source import Source, Span
from loops_repl.core.text import paint, printable, shorten
from loops_repl.core.text import width as text_width
from loops_repl.views import markup, plain
from loops_repl.views.steps.recording import Recording, Row, Step, names_in
from loops_repl.views.view import View

MAX_VARIABLE_COLUMNS = 12
_DEEPEST_INDENT = 4
_MARK, _GONE = "*", "–"

ColumnKind = Literal["number", "statement", "test", "variable", "changes", "output"]
# The narrowest and the widest that each kind of column is cut to.
_WIDTHS: dict[ColumnKind, tuple[int, int]] = {
    "statement": (22, 60),
    "variable": (11, 40),
    "changes": (20, 60),
    "output": (10, 40),
}
_COLOURS = {
    "quiet": plain.FAINT,
    "changed": f"{plain.BOLD};{plain.CYAN}",
    "true": plain.GREEN,
    "false": plain.MAGENTA,
    "stop": plain.RED,
}


class Cell(NamedTuple):
    text: str
    style: str = ""  # a key of _COLOURS, and a class in table.css
    result: str = ""  # the end of `text`, such as ` → 2`. It is kept if the text is cut


class Column(NamedTuple):
    title: str
    kind: ColumnKind
    cells: list[Cell]

    def widths(self) -> tuple[int, int]:
        """The narrowest width that the column may be cut to, and the widest that it needs."""
        whole = max(map(text_width, {self.title, *(cell.text for cell in self.cells)}))
        least, most = _WIDTHS.get(self.kind, (whole, whole))
        return min(least, whole), min(most, whole)

    def cut_to(self, room: int) -> "Column":
        cut = plain.cut if self.kind in ("statement", "output") else plain.cut_middle
        cells = []
        for text, style, result in self.cells:
            if result and text_width(text) > room:
                words = text.removesuffix(result)
                end = plain.cut_middle(result, max(room // 2, room - text_width(words)))
                text = cut(words, room - text_width(end)) + end
            cells.append(Cell(cut(text, room), style))
        return Column(cut(self.title, room), self.kind, cells)


class TraceView(View):
    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._visible = [_visible(step) for step in recording.steps]
        self._changes = _change_counts(recording.steps, self._visible)

    def text(self, width: int = 100, colour: bool = False) -> str:
        if not self._recording.steps:
            return self._recording.ending
        columns = self._columns_within(width)
        rows = [
            [paint(cell.text, _COLOURS.get(cell.style, ""), colour) for cell in row]
            for row in zip(*(column.cells for column in columns), strict=True)
        ]
        right = [i for i, column in enumerate(columns) if column.kind in ("number", "variable")]
        table = plain.table([column.title for column in columns], rows, width, colour, right)
        key = f" {_MARK} marks a change." if any(map(_has_change, columns)) else ""
        return f"{table}\n{textwrap.fill(self._recording.ending + key, width)}"

    def rich(self) -> dict[str, str]:
        return {"text/html": markup.document("loops-trace", self.html(), "table.css")}

    def html(self) -> str:
        if not self._recording.steps:
            return markup.remark(self._recording.ending)
        columns = [c.cut_to(c.widths()[1]) for c in self._columns(MAX_VARIABLE_COLUMNS, mark="")]
        headers = [markup.header(column.title, column.kind) for column in columns]
        cells = [
            [
                markup.cell(text, f"{column.kind} {style}".strip(), strong=style == "changed")
                for text, style, _ in column.cells
            ]
            for column in columns
        ]
        table = markup.table(headers, zip(*cells, strict=True))
        return table + markup.remark(self._recording.ending)

    def _columns_within(self, width: int) -> list[Column]:
        """Keeps as many variables as can fit in `width`, then narrows columns until they do."""
        for count in range(min(len(self._changes), MAX_VARIABLE_COLUMNS), -1, -1):
            columns = self._columns(count, _MARK)
            least, widths = map(list, zip(*map(Column.widths, columns), strict=True))
            if plain.table_width(least) <= width:
                break
        while plain.table_width(widths) > width and widths != least:
            widths[max(range(len(widths)), key=lambda index: widths[index] / least[index])] -= 1
        return list(map(Column.cut_to, columns, widths))

    def _columns(self, variables: int, mark: str) -> list[Column]:
        """The non-empty columns. Only the `variables` most often changed variables get one."""
        source, steps = self._recording.source, self._recording.steps
        chosen = set(sorted(self._changes, key=lambda name: -self._changes[name])[:variables])
        others = [
            Cell(_other_changes(step, visible, chosen))
            for step, visible in zip(steps, self._visible, strict=True)
        ]
        shallowest = min(step.depth for step in steps)
        columns = [
            Column("Step", "number", [Cell(str(n + 1), "quiet") for n in range(len(steps))]),
            Column("Side", "number", [Cell(step.side) for step in steps]),
            Column("Line", "number", [Cell(_line_label(step.span, source)) for step in steps]),
            Column("Statement", "statement", [_statement(step, shallowest) for step in steps]),
            Column("Test", "test", [_test(step) for step in steps]),
            *(self._variable(name, mark) for name in self._changes if name in chosen),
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


def _line_label(span: Span, main_source: Source) -> str:
    """A step's line, with the name of its source if that is not the code being run."""
    if span.source.name == main_source.name:
        return str(span.line)
    name = printable(os.path.basename(span.source.name), keep="")
    return f"{plain.cut_middle(name, 16)}:{span.line}"


def describe(step: Step) -> str:
    """A step's description on one line, such as `while i <= 2` or `call fact`."""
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
            return f"return from {step.callee or code}{_result(step)}"
        case "start":
            return "before the first step"
        case "leave":
            return f"{code} (scope ends)" if len(code) <= 3 else "(scope ends)"
        case _:
            assert_never(step.event)


def _result(step: Step) -> str:
    return "" if step.result is None else f" → {step.result}"


def _visible(step: Step) -> dict[str, Row]:
    """The variables of the top level and of the innermost call, then the objects' fields."""
    calls = [index for index, box in enumerate(step.scopes) if box.is_call]
    boxes = step.scopes[: calls[0]] + step.scopes[calls[-1] :] if calls else step.scopes
    variables = {row.name: row for box in boxes for row in box.rows if not row.is_result}
    return variables | dict(_fields(step))


def _fields(step: Step) -> Iterator[tuple[str, Row]]:
    """Each field of each object, named like `Node#2.next`. A collection is one value."""
    for box in step.objects:
        if box.is_collection:
            elements = ", ".join([row.value for row in box.rows] + ["…"] * bool(box.left_out))
            is_changed = box.has_lost or any(row.is_changed for row in box.rows)
            yield box.title, Row(box.title, elements or _GONE, is_changed)
        else:
            yield from ((f"{box.title}.{row.name}", row) for row in box.rows)


def _change_counts(steps: Sequence[Step], visible: Sequence[dict[str, Row]]) -> dict[str, int]:
    """How often each candidate for a column changes, in order of first appearance.

    The candidates are the variables that the run changes or names, and the fields that change at
    least three times.
    """
    named = set().union(*map(names_in, {step.span for step in steps}))
    changes = Counter(name for rows in visible for name, row in rows.items() if row.is_changed)
    return {
        name: changes[name]
        for name in dict.fromkeys(name for rows in visible for name in rows)
        if name in named or changes[name] >= (3 if "." in name else 1)
    }


def _statement(step: Step, shallowest: int) -> Cell:
    depth = step.depth - shallowest
    indent = "│ " * depth if depth <= _DEEPEST_INDENT else f"│ ×{depth} ".ljust(2 * _DEEPEST_INDENT)
    if step.event == "stop":
        return Cell(f"{indent}✗ {describe(step)}", "stop")
    return Cell(indent + describe(step), result=_result(step))


def _test(step: Step) -> Cell:
    outcome = "" if step.test is None else str(step.test).lower()
    return Cell(outcome, outcome)


def _other_changes(step: Step, visible: dict[str, Row], columns: set[str]) -> str:
    variables = (row for box in step.scopes for row in box.rows if not row.is_result)
    rows = [(row.name, row) for row in variables if row.is_changed]
    rows += [(name, visible[name]) for name, row in _fields(step) if row.is_changed]
    others = [(n, row) for n, row in rows if not (n in columns and visible.get(n) is row)]
    return ", ".join(f"{name} = {row.value}" for name, row in others)


def _one_line(output: str) -> str:
    """Output with its line ends, its tabs and the spaces at its edges made visible."""
    text = output.replace("\n", "↵").replace("\t", "→")
    inner = text.strip(" ")
    before = len(text) - len(text.lstrip(" "))
    return "␣" * before + inner + "␣" * (len(text) - len(inner) - before)


def _has_change(column: Column) -> bool:
    return any(cell.style == "changed" for cell in column.cells)
