"""A recorded run to move through. Its plain form is the trace table.

The HTML holds the start of that table, the steps as JSON, and a script that puts the stepper in
the table's place. So a page that may not run scripts still has something to read.
"""

import json
from functools import cached_property
from typing import Any

from loops_repl.core.source import Source, Span
from loops_repl.core.text import plural
from loops_repl.views import markup
from loops_repl.views.steps.listing import Listing
from loops_repl.views.steps.recording import Box, Recording, Step
from loops_repl.views.steps.trace import TraceView, describe
from loops_repl.views.view import View

_STEPS_WITHOUT_SCRIPT = 12
_TOKEN_CLASSES = {"Constant": "n", "Keyword": "k", "Number": "n", "String": "s", "Comment": "c"}


class StepperView(View):
    def __init__(self, recording: Recording, language: str) -> None:
        self.recording = recording
        self.is_interactive = bool(recording.steps)
        self._language = language

    @cached_property
    def listings(self) -> dict[Source, Listing]:
        spans: dict[Source, set[Span]] = {}
        for step in self.recording.steps:
            spans.setdefault(step.span.source, set()).add(step.span)
        return {source: Listing(source, spans[source], self._language) for source in spans}

    def text(self, width: int = 100, colour: bool = False) -> str:
        return TraceView(self.recording).text(width, colour)

    def rich(self) -> dict[str, str]:
        source, steps, ending = self.recording
        if not steps:
            return TraceView(self.recording).rich()
        if (more := len(steps) - _STEPS_WITHOUT_SCRIPT) > 0:
            ending = f"… and {plural(more, 'more step')}. {ending}"
        ending += " To step through the run, trust this notebook or run the cell."
        table = TraceView(Recording(source, steps[:_STEPS_WITHOUT_SCRIPT], ending)).html()
        script = f"({markup.asset('stepper.js')})(document.currentScript,{_json(self._data())})"
        body = f'<div class="loops-trace">{table}</div><script>{script}</script>'
        return {"text/html": markup.document("loops-stepper", body, "table.css", "stepper.css")}

    def _data(self) -> dict[str, Any]:
        """What stepper.js reads. Places and boxes are listed once, and steps give their indexes."""
        sources = list(self.listings)
        places: dict[tuple[int, int, int, int, str], int] = {}
        boxes: dict[Box, int] = {}
        steps = []
        for step in self.recording.steps:
            pieces = self.listings[step.span.source].pieces_of(step.span)
            listing = sources.index(step.span.source)
            place = listing, step.span.line, pieces.start, pieces.stop, caption(step)
            scopes = [boxes.setdefault(box, len(boxes)) for box in step.scopes]
            objects = [boxes.setdefault(box, len(boxes)) for box in step.objects]
            index = places.setdefault(place, len(places))
            steps.append([index, scopes, objects, step.output, hidden_calls(step)])
        return {
            "listings": [_listing(listing) for listing in self.listings.values()],
            "places": list(places),
            "boxes": [
                [title, [[n, v, int(is_changed)] for n, v, is_changed in rows], int(is_call), more]
                for title, rows, is_call, more in boxes
            ],
            "steps": steps,
            "ending": self.recording.ending,
            "failed": self.recording.steps[-1].event == "stop",
        }


def caption(step: Step) -> str:
    """What has just happened."""
    if step.event == "stop":
        return f"stopped at {describe(step)}"
    return describe(step) + ("" if step.test is None else f" → {str(step.test).lower()}")


def hidden_calls(step: Step) -> int:
    """How many calls, between the top level and the innermost ones, a step does not list."""
    return step.depth - sum(box.is_call for box in step.scopes)


def _listing(listing: Listing) -> list[Any]:
    def token_class(kind: Any) -> str:
        return next((short for name, short in _TOKEN_CLASSES.items() if name in tuple(kind)), "")

    lines = [
        [line.number, [text for _, text in line.pieces], [token_class(k) for k, _ in line.pieces]]
        for line in listing.lines
    ]
    return [listing.name, lines]


def _json(data: object) -> str:
    """JSON in which nothing can end the script, or open a comment, around it."""
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c")
