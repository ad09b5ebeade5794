"""`%step` in a terminal: a full-screen view of a recorded run, driven by keys."""

import re
import signal
from collections.abc import Callable, Iterator
from functools import partial

from prompt_toolkit.application import Application, get_app
from prompt_toolkit.data_structures import Point
from prompt_toolkit.filters import Condition
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout import (
    ConditionalContainer,
    Dimension,
    FormattedTextControl,
    HSplit,
    Layout,
    ScrollOffsets,
    VSplit,
    Window,
)
from prompt_toolkit.styles import Style, merge_styles
from prompt_toolkit.styles.pygments import pygments_token_to_classname

from loops_repl.core.source import Source
from loops_repl.core.text import plural, width
from loops_repl.terminal.style import STYLE
from loops_repl.views.steps.recording import StateBox, Step, without_change_marks
from loops_repl.views.steps.reduction import REMARKS, Stage
from loops_repl.views.steps.stepper import StepperView, caption, hidden_calls, where_waiting
from loops_repl.views.view import Text, View

_KEYS = " ←/→ step  {}  Home/End  12↵ line 12  ↑/↓ scroll  q quit"
_JUST_RAN, _RUNS_NEXT = "●", "▷"
_EVALUATION_LINES = 8
_OUTPUT_LINES = 4
_SIDE_LINES = 6
_STYLE = Style.from_dict(
    {
        "bar": "reverse",
        "quiet": "#808080",
        "title": "bold",
        "current": "fg:default reverse",
        "changed": "ansicyan bold",
        "failed": "ansired bold",
        "done": "underline",
        "skipped": "#808080 strike",
    }
)
Line = StyleAndTextTuples


def browse(view: View) -> View:
    """Lets the user move through a run until they quit. Returns the line to print afterwards."""
    assert isinstance(view, StepperView)
    stepper = _Stepper(view)
    usual = signal.signal(signal.SIGINT, signal.SIG_IGN)  # here Ctrl-C is a key, which quits
    try:
        stepper.application().run(handle_sigint=False)
    finally:
        signal.signal(signal.SIGINT, usual)
    return Text(f"Left at step {stepper.counter}.")


class _Stepper:
    def __init__(self, view: StepperView) -> None:
        self._view = view
        self._steps = view.steps
        self._position = 0
        self._typed_line = ""  # the digits of a line to go to
        # The `e` key shows an expression's evaluation in stages: `x + 1`, then `2 + 1`, then `3`.
        self._shown_stages: list[Stage] = []
        # False partway through those stages, when the step's changes and output are hidden.
        self._shows_effects = True
        self._scroll_top: int | None = None  # the state pane's first line, if the user scrolled
        self._state_window = _pane(self._state)
        labels = dict.fromkeys(box.title for step in self._steps for box in step.objects)
        self._object_order = {label: index for index, label in enumerate(labels)}

    @property
    def _step(self) -> Step:
        return self._steps[self._position]

    @property
    def _source(self) -> Source:
        return self._step.span.source

    @property
    def counter(self) -> str:
        return f"{self._position} of {len(self._steps) - 1}"

    def application(self) -> Application[None]:
        def rule(title: Callable[[], str]) -> Window:
            text = FormattedTextControl(lambda: f"─ {title()} " + "─" * 500)
            return Window(text, height=1, style="class:quiet", width=Dimension(preferred=0))

        output = Window(FormattedTextControl(self._output), height=_OUTPUT_LINES)
        code = [rule(lambda: self._view.listings[self._source].name), _pane(self._code)]
        state = [
            rule(lambda: "Call stack" if self._step.depth else "Variables"),
            self._state_window,
        ]
        working = _pane(self._evaluation, Dimension(max=_EVALUATION_LINES))
        # Only Loops records stages, and it has no calls, so the bar offers one key or the other.
        has_stages = any(step.reduction for step in self._steps)
        keys = _KEYS.format("e evaluate" if has_stages else "o over  u out")
        sides = min(max(len(step.waiting) for step in self._steps), _SIDE_LINES)
        rows = [
            Window(FormattedTextControl(self._heading), height=1, style="class:bar"),
            VSplit(
                [
                    HSplit(code, width=_code_width),
                    Window(width=1, char="│", style="class:quiet"),
                    HSplit(state),
                ]
            ),
            ConditionalContainer(
                HSplit([rule(lambda: "Evaluation"), working]),
                Condition(lambda: bool(self._shown_stages)),
            ),
            ConditionalContainer(
                HSplit([rule(lambda: "Output"), output]), any(s.output for s in self._steps)
            ),
            ConditionalContainer(
                HSplit(
                    [rule(lambda: "Sides"), Window(FormattedTextControl(self._sides), height=sides)]
                ),
                bool(sides),
            ),
            Window(FormattedTextControl(self._status), wrap_lines=True, dont_extend_height=True),
            Window(FormattedTextControl(keys), height=1, style="class:bar"),
        ]
        return Application(
            Layout(HSplit(rows)),
            merge_styles([STYLE, _STYLE]),
            include_default_pygments_style=False,
            key_bindings=self._key_bindings(),
            full_screen=True,
        )

    def _key_bindings(self) -> KeyBindings:
        keys = KeyBindings()

        def bind(names: str, action: Callable[[], None]) -> None:
            for name in names.split():
                keys.add(name)(lambda event: action())

        def leave(event: KeyPressEvent) -> None:
            if not event.app.is_done:
                event.app.exit()

        bind("right space n l", lambda: self._go_to(self._position + 1))
        bind("enter", self._go_to_typed_line)
        for digit in "0123456789":
            bind(digit, partial(self._type, digit))
        bind("left backspace b h", lambda: self._go_to(self._position - 1))
        bind("pagedown", lambda: self._go_to(self._position + 10))
        bind("pageup", lambda: self._go_to(self._position - 10))
        bind("home g", lambda: self._go_to(0))
        bind("end G", lambda: self._go_to(len(self._steps)))
        bind("o", lambda: self._go_to(self._view.over(self._position)))
        bind("u", lambda: self._go_to(self._view.out(self._position)))
        bind("e", self._show_next_stage)
        bind("c-z", lambda: get_app().suspend_to_background())
        bind("up k", lambda: self._scroll(-1))
        bind("down j", lambda: self._scroll(1))
        for name in ("q", "escape", "c-c", "c-d"):
            keys.add(name)(leave)
        return keys

    def _go_to(self, position: int) -> None:
        self._position = max(0, min(position, len(self._steps) - 1))
        self._scroll_top, self._shown_stages, self._shows_effects = None, [], True
        self._typed_line = ""

    def _show_next_stage(self) -> None:
        """Shows one more stage of the evaluation. After the last stage, closes the pane."""
        working = self._view.working(self._step)
        stages = working.stages() if working else []
        self._shown_stages = stages[: (len(self._shown_stages) + 1) % (len(stages) + 1)]
        self._shows_effects = len(self._shown_stages) in (0, len(stages))

    def _type(self, digit: str) -> None:
        self._typed_line = (self._typed_line + digit)[-9:]

    def _go_to_typed_line(self) -> None:
        """Goes to the next step on the line whose number was typed, or else one step forward."""
        if self._typed_line:
            self._go_to(self._view.on_line(self._position, self._source, int(self._typed_line)))
        else:
            self._go_to(self._position + 1)

    def _scroll(self, lines: int) -> None:
        top = self._state_window.vertical_scroll if self._scroll_top is None else self._scroll_top
        self._scroll_top = max(0, min(top + lines, len(self._state_lines()[0]) - 1))

    def _heading(self) -> str:
        line = f"Line {self._step.span.line}: " if self._position else ""
        return f" Step {self.counter} │ {line}{caption(self._step)}"

    def _sides(self) -> str:
        return "\n".join(f" {where_waiting(*each)}" for each in self._step.waiting)

    def _status(self) -> Line:
        """Says what runs next, or how the run ended."""
        if self._typed_line:
            return [("class:title", f" Press Enter to go to line {self._typed_line}")]
        if span := self._view.next_span(self._position):
            other = (
                ""
                if span.source is self._source
                else f" of {self._view.listings[span.source].name}"
            )
            remark = self._view.next_remark(self._position)
            return [("", f" {_RUNS_NEXT} Next: line {span.line}{other}{remark}")]
        style = "class:failed" if self._step.event == "stop" else "class:title"
        return [(style, f" {self._view.recording.ending}")]

    def _code(self) -> tuple[list[Line], int]:
        span, following = self._step.span, self._view.next_span(self._position)
        listing = self._view.listings[self._source]
        current = listing.pieces_of(span) if self._position else range(0)
        ran_line = span.line if self._position else None
        next_line = following.line if following and following.source is self._source else None
        digits = max(len(str(listing.lines[-1].number)), 3)
        margin, room = digits + 4, _code_width()
        lines: list[Line] = []
        current_line = 0
        for number, first, pieces in listing.lines:
            marks = (_JUST_RAN if number == ran_line else " ") + (
                _RUNS_NEXT if number == next_line else " "
            )
            style = "class:title" if marks.strip() else "class:quiet"
            lines.append([(style, f"{marks}{number or '⋮':>{digits}}  ")])
            if number == next_line and not current:
                current_line = len(lines) - 1
            column = margin
            for index, (kind, text) in enumerate(pieces, first):
                style = "current" if index in current else pygments_token_to_classname(kind)
                for word in re.findall(r" +|[^ ]+", text):  # so that a long comment can wrap
                    if column > margin and column + width(word) > room:
                        lines.append([("", " " * margin)])
                        column = margin
                    lines[-1].append((f"class:{style}", word))
                    column += width(word)
                if current and index == current.start:
                    current_line = len(lines) - 1
        return lines, current_line

    def _evaluation(self) -> tuple[list[Line], int]:
        lines: list[Line] = []
        for number, (before, part, skipped, after, kind) in enumerate(self._shown_stages, 1):
            mark = "class:current" if number == len(self._shown_stages) else "class:done"
            style = {"value": "class:title", "fail": f"{mark} class:failed"}.get(kind, mark)
            line: Line = [("class:quiet", " → " if lines else "   "), ("", before), (style, part)]
            line += [("class:skipped", skipped), ("", after)]
            lines.append([*line, ("class:quiet", f"   {REMARKS[kind]}" if kind in REMARKS else "")])
        return lines, len(lines) - 1

    def _state(self) -> tuple[list[Line], int]:
        lines, newest = self._state_lines()
        return (lines, newest) if self._scroll_top is None else (lines[self._scroll_top :], 0)

    def _state_lines(self) -> tuple[list[Line], int]:
        """The lines that list scopes and objects, and the index of the line to keep in sight.

        That line is the first change or, if nothing changed, the end of the innermost scope.
        """
        step = self._step
        lines: list[Line] = []
        scopes = step.scopes
        if not self._shows_effects:  # show the variables as they were before the step
            scopes = tuple(map(without_change_marks, self._steps[self._position - 1].scopes))
        for index, box in enumerate(scopes):
            if index == 1 and (hidden := hidden_calls(step)):
                lines.append([("class:quiet", f" … {plural(hidden, 'more call')}")])
            lines += _box(box, " " if box.is_call or index == 0 else "   ")
        innermost = len(lines) - 1
        if step.objects:
            lines += [[], [("class:quiet", " Objects")]]
            for box in sorted(step.objects, key=lambda box: self._object_order[box.title]):
                lines += _box(box, " ")
        changed = (n for n, line in enumerate(lines) if line and line[0][0] == "class:changed")
        return lines, max(next(changed, innermost), 0)

    def _output(self) -> Line:
        """The last lines printed, cut to the screen's width, with this step's output marked."""
        room = max(_columns() - 1, 1)
        earlier = "".join(step.output for step in self._steps[: self._position])
        latest = self._step.output if self._shows_effects else ""
        parts = (("", earlier[-room * _OUTPUT_LINES * 8 :]), ("class:changed", latest))
        lines: list[Line] = [[]]
        for style, text in parts:
            for character in text.replace("\t", "    "):
                if character == "\n" or len(lines[-1]) == room:
                    lines.append([])
                if character != "\n":
                    lines[-1].append((style, character))
        shown = (lines if lines[-1] else lines[:-1])[-_OUTPUT_LINES:]
        return [piece for line in shown for piece in (("", " "), *line, ("", "\n"))]


def _pane(draw: Callable[[], tuple[list[Line], int]], height: Dimension | None = None) -> Window:
    """A scrolling window. `draw` returns its lines, and the index of the line to keep in sight.

    With no `height`, the window fills the space that the others leave.
    """
    control = FormattedTextControl(
        lambda: [piece for line in draw()[0] for piece in (*line, ("", "\n"))][:-1],
        get_cursor_position=lambda: Point(0, draw()[1]),
        show_cursor=False,
    )
    return Window(
        control,
        height=Dimension(preferred=0) if height is None else height,
        dont_extend_height=height is not None,
        wrap_lines=True,
        get_line_prefix=lambda line, wraps: " " * 6 if wraps else "",
        scroll_offsets=ScrollOffsets(top=2, bottom=2),
    )


def _columns() -> int:
    return get_app().output.get_size().columns


def _code_width() -> int:
    return _columns() * 3 // 5


def _box(box: StateBox, margin: str) -> Iterator[Line]:
    lost = " * lost an element" * box.has_lost
    yield [("class:changed" if lost else "class:title", margin + box.title + lost)]
    for row in box.rows:
        style, mark = ("class:changed", "*") if row.is_changed else ("", " ")
        yield [(style, f"{margin}{mark} {box.text(row)}")]
    if box.left_out:
        yield [("class:quiet", f"{margin}  … {box.left_out:,} more")]
