"""The hooks that make a `Recording`. They compare each snapshot with the last, to mark changes."""

from collections.abc import Callable, Mapping, Sequence

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.run.digits import abbreviate
from loops_repl.core.run.hooks import (
    MAX_FRAMES,
    MAX_OBJECTS,
    Event,
    Frame,
    HeapObject,
    Reference,
    Shown,
    Snapshot,
    Unassigned,
)
from loops_repl.core.run.output import Output
from loops_repl.core.source import Source, Span
from loops_repl.core.text import joined_bytes, plural, printable
from loops_repl.views.plain import cut_middle
from loops_repl.views.steps.recording import (
    Recording,
    Row,
    StateBox,
    Step,
    names_in,
    without_change_marks,
)
from loops_repl.views.steps.reduction import Reduction
from loops_repl.views.watcher import Watcher, ending

# Beyond either of the first two limits, the program runs on but recording stops. docs/limits.md
# states the limits.
MAX_RECORDED_STEPS = 10_000
MAX_RECORDED_CHARACTERS = 2_000_000
MAX_STEP_OUTPUT = 1_000
MAX_ROWS = 40  # in one scope or object
_LONGEST_VALUE = 120
_ROW_OVERHEAD = 12  # characters that a row adds to a notebook, besides its text
_INDEX_OVERHEAD = 5  # characters needed to refer to a row or box that is already stored


class StepRecorder(Watcher):
    def __init__(
        self, source: Source, max_steps: int, how_to_go_further: str, in_detail: bool
    ) -> None:
        """`source` is the code that will run.

        With `in_detail`, which a stepper needs, closures and sets are recorded as objects, and the
        evaluation of each expression is recorded too.
        """
        super().__init__(max_steps, how_to_go_further)
        self.drawing = self.reducing = in_detail
        self._source = source
        self._start = Step(source.beginning(), "start", None, 0, (), (), "")
        self._steps: list[Step] = []
        self._begun: set[Span] = set()
        self._first_begun: Span | None = None  # since the last recorded step
        self._last_begun: Span | None = None
        self._reduction: Reduction | None = None  # of the step under way
        self._boxes: dict[StateBox, StateBox] = {}  # so that steps share the boxes that are equal
        self._rows: set[Row] = set()
        self._size = 0
        self._is_full = False
        self._output = Output(lambda text: None)
        self._printed = ""  # since the last step
        self._side = ""
        self._waiting: tuple[tuple[str, Span], ...] = ()
        self._atoms: list[str] = []  # for each `atom` in progress, its side
        # The latest values, to detect changes: variables by call depth (0 is the top level), and
        # fields by their object's label.
        self._variables: dict[int, dict[str, Shown]] = {}
        self._fields: dict[str, dict[str, Shown]] = {}

    @property
    def _latest(self) -> Step:
        return self._steps[-1] if self._steps else self._start

    def open_output(self, sink: Callable[[str], None]) -> Output:
        def listen(text: str) -> None:
            self._printed = (self._printed + text[: MAX_STEP_OUTPUT + 1])[: MAX_STEP_OUTPUT + 1]
            sink(text)

        self._output = Output(listen)
        return self._output

    def start(self, look: Callable[[], Snapshot]) -> None:
        frames, objects = look()
        span = self._source.beginning()._replace(end=len(self._source.text))
        self._variables[0] = frames[0].variables
        self._fields = {thing.label: thing.fields for thing in objects}
        boxes = tuple(self._object(thing, span) for thing in objects)
        self._start = self._start._replace(scopes=self._scopes(frames, 0, span), objects=boxes)

    def begin(self, span: Span) -> None:
        self._first_begun = self._first_begun or span
        self._begun.add(span)
        self._last_begun, self._reduction = span, None
        super().begin(span)

    def scheduled(self, side: str, waiting: dict[str, Span]) -> None:
        if self._is_full:
            return
        self._side, self._waiting = side, tuple(waiting.items())
        self._size += _INDEX_OVERHEAD * len(waiting)
        if self._steps:
            self._steps[-1] = self._steps[-1]._replace(waiting=self._waiting)
        else:
            self._start = self._start._replace(waiting=self._waiting)

    def begin_atom(self, span: Span) -> None:
        self._first_begun = self._first_begun or span
        self._atoms.append(self._side)

    def end_atom(self, span: Span, look: Callable[[], Snapshot]) -> None:
        self._atoms.pop()
        self.done(span, "statement", look)

    def enter(self, span: Span) -> None:
        if self._reduction:
            self._reduction.enter(span)
        elif not self._is_full:
            self._reduction = Reduction(span)

    def reduced(self, span: Span, value: Shown) -> None:
        if self._reduction:
            self._reduction.reduced(value)

    def done(
        self, span: Span, event: Event, look: Callable[[], Snapshot], test: bool | None = None
    ) -> None:
        if self._atoms[-1:] == [self._side]:  # of an atom's steps, only a race's are shown
            return
        if len(self._steps) == MAX_RECORDED_STEPS or self._size > MAX_RECORDED_CHARACTERS:
            self._is_full = True
            return
        self._output.flush()
        frames, objects = look()
        depth = self._depth(event, frames)
        # Forget the variables of calls that have returned. A new call also replaces the earlier
        # call at its own depth.
        for ended in [
            level for level in self._variables if level > max(depth - (event == "call"), 0)
        ]:
            del self._variables[ended]
        scopes = self._scopes(frames, depth, span)
        boxes = tuple(self._object(thing, span) for thing in objects)
        reduction, self._reduction = self._reduction, None
        output = self._take_output()
        led_by, self._first_begun = self._first_begun, None
        step = Step(span, event, test, depth, scopes, boxes, output, reduction, led_by)
        self._steps.append(step._replace(side=self._side, waiting=self._waiting))
        self._size += _INDEX_OVERHEAD * (len(scopes) + len(boxes))

    def finish(self, error: Diagnostic | None) -> Recording:
        steps = self._steps
        if self._is_full:
            words = f"Only the first {plural(len(steps), 'step')} could be kept. {ending(error)}"
        else:
            steps = [*steps, self._unfinished_step(error.span)] if error else steps
            words = ending(error, len(steps))
        start = self._start
        if steps:  # step 0 is shown in the source where the run begins
            start = start._replace(span=(steps[0].led_by or steps[0].span).source.beginning())
        return Recording(self._source, start, steps, words)

    def _depth(self, event: Event, frames: Sequence[Frame]) -> int:
        """The number of calls in progress."""
        listed = sum(frame.is_call for frame in frames)
        if len(frames) < MAX_FRAMES or not self._steps:
            return listed
        last = self._steps[-1]  # a full snapshot may omit calls, so count on from the previous step
        return max(listed, last.depth_after + (event == "call"))

    def _scopes(self, frames: Sequence[Frame], depth: int, span: Span) -> tuple[StateBox, ...]:
        """A box for each scope, with the changed variables marked.

        Each call's variables are compared with that same call's earlier values. So when `f(1)`
        returns to `f(2)`, the caller's `n = 2` is not marked as a change.
        """
        calls: list[list[Frame]] = [[]]
        for frame in frames:
            if frame.is_call and calls[-1]:
                calls.append([])
            calls[-1].append(frame)
        # The snapshot omits some calls, and these scopes belong to one of them.
        if depth >= len(calls) > 1:
            del calls[0][1:]
        boxes = []
        for index, call in enumerate(calls):
            level = index and depth - (len(calls) - 1 - index)
            values = {name: value for frame in call for name, value in frame.variables.items()}
            # When a call is first seen, its variables are marked only if it is the innermost.
            assumed = {} if call is calls[-1] else values
            changed = _changed(self._variables.get(level, assumed), values)
            self._variables[level] = values
            owner = {name: f for f in call for name in changed if name in f.variables}
            for frame in call:
                own = {name for name in changed if owner[name] is frame}
                boxes.append(
                    self._box(frame.title, frame.variables, own, span, frame.is_call, frame.result)
                )
        return tuple(boxes)

    def _object(self, thing: HeapObject, span: Span) -> StateBox:
        # After a full snapshot, an object that appears may be an old one that was left out.
        was_full = len(self._latest.objects) == MAX_OBJECTS
        old, new = self._fields.get(thing.label, thing.fields if was_full else {}), thing.fields
        self._fields[thing.label] = new
        if not thing.is_collection:
            return self._box(thing.label, new, _changed(old, new), span)
        members = set(old.values())
        added = {name for name, value in new.items() if value not in members}
        box = self._box(thing.label, new, added, span)
        return box._replace(is_collection=True, has_lost=not members <= set(new.values()))

    def _box(
        self,
        title: str,
        values: Mapping[str, Shown],
        changed: set[str],
        span: Span,
        is_call: bool = False,
        result: Shown | None = None,
    ) -> StateBox:
        names = list(values)
        if len(names) > MAX_ROWS:
            named = names_in(span)
            by_interest = sorted(names, key=lambda name: (name not in changed, name not in named))
            names = list(filter(set(by_interest[:MAX_ROWS]).__contains__, names))
        rows = tuple(
            Row(_brief(n), _brief(values[n]), n in changed, isinstance(values[n], Reference))
            for n in names
        )
        if result is not None:
            rows += (Row("returns", _brief(result), True, isinstance(result, Reference), True),)
        box = StateBox(_brief(title), rows, is_call, len(values) - len(names))
        if box not in self._boxes:
            new = set(rows) - self._rows
            self._rows |= new
            self._size += sum(len(row.name) + len(row.value) + _ROW_OVERHEAD for row in new)
            self._size += len(box.title) + _INDEX_OVERHEAD * len(rows)
        return self._boxes.setdefault(box, box)

    def _take_output(self) -> str:
        text, self._printed = self._printed, ""
        if len(text) > MAX_STEP_OUTPUT:
            text = text[:MAX_STEP_OUTPUT] + "…\n"
        text = printable(joined_bytes(text))
        self._size += len(text)
        return text

    def _unfinished_step(self, fault: Span) -> Step:
        """The step that an error or a limit cut short, shown with the last recorded state.

        It is the step that began last, if that contains the span `fault`. Otherwise it is the
        smallest step that has begun and contains the span.
        """
        around = [
            span
            for span in self._begun
            if span.source is fault.source and span.start <= fault.start and fault.end <= span.end
        ]
        span = min(
            around, key=lambda s: (s != self._last_begun, s.end - s.start, s.start), default=fault
        )
        reduction = self._reduction if span == self._last_begun else None
        last = self._latest
        scopes, objects = (
            tuple(map(without_change_marks, last.scopes)),
            tuple(map(without_change_marks, last.objects)),
        )
        depth = last.depth
        if last.event == "return" and (calls := [i for i, b in enumerate(scopes) if b.is_call]):
            scopes, depth = scopes[: calls[-1]], depth - 1
        output = self._take_output()
        return Step(span, "stop", None, depth, scopes, objects, output, reduction, side=self._side)


def _changed(old: Mapping[str, Shown], new: Mapping[str, Shown]) -> set[str]:
    if old == new:
        return set()
    return {
        name
        for name, value in new.items()
        if old.get(name) != value and (name in old or not isinstance(value, Unassigned))
    }


def _text(value: Shown) -> str:
    return value if isinstance(value, str) else abbreviate(value)


def _brief(value: Shown) -> str:
    text = _text(value)
    return cut_middle(text if text.isprintable() else printable(text, keep=""), _LONGEST_VALUE)
