"""The stepper, in which the user moves through a recorded run. As text it is the trace table.

The HTML holds the first rows of the trace table, the steps as JSON, and a script that replaces the
table with the stepper. A page that may not run scripts therefore still shows the table.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, TypeVar

from loops_repl.core.source import Source, Span
from loops_repl.core.text import plural, printable, shorten
from loops_repl.views import markup
from loops_repl.views.steps.layout import lay_out, scope_width
from loops_repl.views.steps.listing import Listing
from loops_repl.views.steps.recording import Recording, StateBox, Step
from loops_repl.views.steps.reduction import REMARKS, Working
from loops_repl.views.steps.trace import TraceView, describe
from loops_repl.views.view import View

Item = TypeVar("Item")

MAX_WORKING_CHARACTERS = 600_000  # for all expressions in one output; see docs/limits.md
_STEPS_WITHOUT_SCRIPT = 12
_TOKEN_CLASSES = {"Constant": "n", "Keyword": "k", "Number": "n", "String": "s", "Comment": "c"}


class StepperView(View):
    def __init__(self, recording: Recording, language: str) -> None:
        self.recording = recording
        self.is_interactive = bool(recording.steps)
        self.steps = [recording.start, *recording.steps]  # so that a step's index is its number
        self._language = language

    @cached_property
    def listings(self) -> dict[Source, Listing]:
        """The sources in which the run took steps, in order of first use."""
        spans: dict[Source, set[Span]] = {}
        for step in self.recording.steps:
            for span in filter(None, (step.led_by, step.span)):
                spans.setdefault(span.source, set()).add(span)
        for _, span in (each for step in self.steps for each in step.waiting):
            spans.setdefault(span.source, set()).add(span)
        return {source: Listing(source, spans[source], self._language) for source in spans}

    def next_span(self, number: int) -> Span | None:
        """The code that runs next after a step, or None after the last."""
        following = self.steps[number + 1 : number + 2]
        return next((step.led_by or step.span for step in following), None)

    def next_remark(self, number: int) -> str:
        """Explains a `next_span` that is a call's end, which may be shown at the call's heading."""
        following = self.steps[number + 1 : number + 2]
        return " (return)" * any(s.event == "return" and not s.led_by for s in following)

    # Where each move from a step ends. stepper.js has the same three rules.

    def over(self, number: int) -> int:
        """The next step outside any call that begins now.

        If a second call follows at once, as in `f(1) + f(2)`, it is the first call's return.
        """
        depth = self._depth_after(number)
        end = self._first_within(depth, number)
        is_in_call = [step.depth > depth for step in self.steps[end : end + 2]]
        return end + (is_in_call == [True, False])

    def out(self, number: int) -> int:
        """The step at which the current call returns. Outside any call, the same step."""
        depth = self._depth_after(number)
        return self._first_within(depth - 1, number) if depth else number

    def on_line(self, number: int, source: Source, line: int) -> int:
        """The next step on a line, going round to the first if there is no later one.

        If the line only makes calls, and so has no step, it is the step before the line runs.
        """
        order = [*range(number + 1, len(self.steps)), *range(number + 1)]
        spans = [(n, self.steps[n].span) for n in order if n]
        spans += [(n, span) for n in order if (span := self.next_span(n))]
        return next((n for n, span in spans if span.source is source and span.line == line), number)

    def _first_within(self, depth: int, after: int) -> int:
        later = range(after + 1, len(self.steps))
        return next((n for n in later if self._depth_after(n) <= depth), len(self.steps) - 1)

    def _depth_after(self, number: int) -> int:
        """The calls that outlast a step. Cool's `new` has no return step, so ask the next step."""
        before_next = [s.depth - (s.event == "call") for s in self.steps[number + 1 : number + 2]]
        return min([self.steps[number].depth_after, *before_next])

    def working(self, step: Step) -> Working | None:
        return step.reduction.working(self._language) if step.reduction else None

    def text(self, width: int = 100, colour: bool = False) -> str:
        return TraceView(self.recording).text(width, colour)

    def rich(self) -> dict[str, str]:
        source, start, steps, ending = self.recording
        if not steps:
            return TraceView(self.recording).rich()
        if (more := len(steps) - _STEPS_WITHOUT_SCRIPT) > 0:
            ending = f"… and {plural(more, 'more step')}. {ending}"
        ending += " To step through the run, trust this notebook or run the cell."
        table = TraceView(Recording(source, start, steps[:_STEPS_WITHOUT_SCRIPT], ending)).html()
        data = self._data()
        scripts = ["arrows.js", "picture.js"] * bool(data["layout"]) + ["stepper.js"]
        functions = "".join(map(markup.asset, scripts))
        script = f"(()=>{{\n{functions}play(document.currentScript,{markup.as_json(data)})}})()"
        body = f'<div class="loops-trace">{table}</div><script>{script}</script>'
        return {"text/html": markup.document("loops-stepper", body, "table.css", "stepper.css")}

    def _data(self) -> dict[str, Any]:
        """The data for stepper.js. A repeated item is stored once and referred to by index."""
        recording = self.recording
        sources = list(self.listings)
        places = _Numbering[tuple[int, int, int, int, str, int, int]]()
        boxes, rows, texts = (
            _Numbering[StateBox](),
            _Numbering[tuple[object, ...]](),
            _Numbering[str](),
        )

        def place(span: Span | None, words: str = "") -> int | None:
            if span is None:
                return None
            pieces = self.listings[span.source].pieces_of(span)
            in_listing = sources.index(span.source), span.line, pieces.start, pieces.stop
            return places[*in_listing, words, span.start, span.end]

        steps = []
        for number, (step, working) in enumerate(
            zip(self.steps, self._workings(texts), strict=True)
        ):
            here = place(step.span, caption(step)) if number else None
            state = [[boxes[box] for box in some] for some in (step.scopes, step.objects)]
            ahead = place(self.next_span(number), self.next_remark(number))
            steps.append(
                [
                    here,
                    *state,
                    step.output,
                    hidden_calls(step),
                    working,
                    ahead,
                    step.depth,
                    self._depth_after(number),
                    [place(span, where_waiting(side, span)) for side, span in step.waiting],
                ]
            )
        return {
            "listings": [_listing(listing) for listing in self.listings.values()],
            "places": list(places),
            "steps": steps,
            "boxes": [_box(box, rows) for box in boxes],
            "rows": list(rows),
            "layout": lay_out(self.steps),
            "scopeWidth": scope_width(self.steps),
            "expressions": list(texts),
            "remarks": REMARKS,
            "ending": recording.ending,
            "failed": recording.steps[-1].event == "stop",
        }

    def _workings(self, texts: "_Numbering[str]") -> Iterator[object]:
        """For each step, `[expression's index, rewrites]`.

        Yields 0 instead if the step has nothing to evaluate, and 1 if the size limit was reached.
        """
        room = MAX_WORKING_CHARACTERS
        for step in self.steps:
            if step.reduction and room < 0 and step.event != "stop":
                yield 1
            elif working := self.working(step):
                room -= 0 if working.text in texts else len(working.text)
                rewrites = [each[:3] if each.kind == "next" else each for each in working.rewrites]
                room -= len(markup.as_json(rewrites))
                yield [texts[working.text], rewrites]
            else:
                yield 0


class _Numbering(dict[Item, int]):
    """Gives each item the next number when it is first looked up."""

    def __missing__(self, item: Item) -> int:
        return self.setdefault(item, len(self))


def caption(step: Step) -> str:
    """Describes a step, with the outcome of its test: `while i <= 2 → true`."""
    side = step.side and f" (side {step.side})"
    if step.event == "stop":
        return f"stopped at {describe(step)}{side}"
    return describe(step) + ("" if step.test is None else f" → {str(step.test).lower()}") + side


def where_waiting(side: str, span: Span) -> str:
    return f"Side {side} is at line {span.line}: {printable(shorten(span.text))}"


def hidden_calls(step: Step) -> int:
    """The number of calls in progress that the step's scopes leave out."""
    return step.depth - sum(box.is_call for box in step.scopes)


def _box(box: StateBox, rows: _Numbering[tuple[object, ...]]) -> list[Any]:
    numbers = [
        rows[("" if box.is_collection else name, value, *map(int, flags))]
        for name, value, *flags in box.rows
    ]
    return [box.title, numbers, int(box.is_call), box.left_out, int(box.has_lost)]


def _listing(listing: Listing) -> list[Any]:
    def token_class(kind: Any) -> str:
        return next((short for name, short in _TOKEN_CLASSES.items() if name in tuple(kind)), "")

    lines = [
        [line.number, [text for _, text in line.pieces], [token_class(k) for k, _ in line.pieces]]
        for line in listing.lines
    ]
    return [listing.name, lines]
