"""%trace, %step and %plot: running code while recording its steps, then showing the record."""

import re
from collections.abc import Callable
from functools import partial

from loops_repl.core.diagnostics import Diagnostic, LanguageError, did_you_mean, error
from loops_repl.core.language import Answer
from loops_repl.core.run.schedule import Schedule
from loops_repl.core.source import Span
from loops_repl.core.text import shorten
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Command, Part, how_to_give
from loops_repl.session.console import Console
from loops_repl.session.options import NAME, read_names
from loops_repl.views.plot import PENS, PlotView
from loops_repl.views.sampling import Sampler
from loops_repl.views.steps.recorder import StepRecorder
from loops_repl.views.steps.recording import Recording
from loops_repl.views.steps.stepper import StepperView
from loops_repl.views.steps.trace import TraceView
from loops_repl.views.view import View
from loops_repl.views.watcher import Watcher, ending

# The default step limits, which `--max-steps` overrides. docs/views.md states these figures.
TRACE_STEPS = 1_000
PLOT_STEPS = 500_000

_OPTIONS = ("--max-steps", "--seed", "--schedule")
_NAMES = rf"{NAME}(?:\s*,\s*{NAME})*"


def trace(session: BaseSession, console: Console, part: Part) -> Answer | None:
    return _record(session, console, part, "trace", TraceView, in_detail=False)


def step(session: BaseSession, console: Console, part: Part) -> Answer | None:
    view = partial(StepperView, language=session.language)
    return _record(session, console, part, "step", view, in_detail=True)


def plot(session: BaseSession, console: Console, part: Part) -> Answer | None:
    names = read_names(part.argument)
    sampler = Sampler(*step_limit(session, console, part, "plot", PLOT_STEPS), names)

    def show(failure: Diagnostic | None) -> None:
        timeline = sampler.timeline
        if timeline.count():
            console.show(PlotView(timeline, ending(failure) if failure else ""))
        missing = next((name for name in names if not timeline.series[name]), None)
        if missing and not failure:
            raise _nothing_to_plot(missing, sampler, part)
        if missing:
            console.notify(f"`{missing}` had no integer value to plot.")

    return run_watched(session, console, part, sampler, show)


def _record(
    session: BaseSession,
    console: Console,
    part: Part,
    command: str,
    view: Callable[[Recording], View],
    in_detail: bool,
) -> Answer | None:
    limit, advice = step_limit(session, console, part, command, TRACE_STEPS)
    recorder = StepRecorder(part.span.source, limit, advice, in_detail)

    def show(failure: Diagnostic | None) -> None:
        console.show(view(recorder.finish(failure)))

    return run_watched(session, console, part, recorder, show)


def run_watched(
    session: BaseSession,
    console: Console,
    part: Part,
    watcher: Watcher,
    show: Callable[[Diagnostic | None], None],
) -> Answer | None:
    """Runs the code, then calls `show`, even if the run ended in an error."""
    usual = session.schedule
    try:
        if part.options.keys() & {"--seed", "--schedule"}:
            session.schedule = Schedule(
                part.options.get("--schedule", ()), part.options.get("--seed")
            )
        answer = session.evaluate(part, console, watcher)
    except LanguageError as failure:
        if watcher.steps:  # with no steps, the code was rejected before it ran
            show(failure.diagnostic)
        raise
    finally:
        session.schedule = usual
    show(None)
    return answer


def step_limit(
    session: BaseSession, console: Console, part: Part, command: str, usual: int
) -> tuple[int, str]:
    """The most steps that the run may take, and advice on how to allow more."""
    asked = part.options.get("--max-steps")
    if session.max_steps and (not asked or asked >= session.max_steps):
        return session.max_steps, ""
    limit = asked or usual
    way = how_to_give(console, part, command, f"--max-steps {limit * 10}")
    return limit, f"If it only needs longer, {way}."


def _split_names(line: str, span: Span) -> tuple[str, str]:
    """Splits the line of `%plot` into (the variables' names, code)."""
    names = re.match(rf"({_NAMES})(?:\s+|$)", line)
    code = line[names.end() :] if names else ""
    if not names or names[1] in ("while", "if") or code.startswith(("=", "<-", ",")):
        advice = f"Name them before the code, with commas between: `{span.text} x,y CODE`."
        raise error("SyntaxError", "Which variables should be plotted?", span, advice)
    if len(read_names(names[1])) > len(PENS):
        raise error("SyntaxError", f"A plot can show at most {len(PENS)} variables", span)
    return line.removesuffix(code), code


def _nothing_to_plot(name: str, sampler: Sampler, part: Part) -> LanguageError:
    source, _, end = part.span
    written = re.compile(rf"(?<![^\s,]){re.escape(name)}(?![^\s,])").search(source.text, end)
    span = Span(source, *written.span()) if written else part.span
    if name in sampler.last_values:
        message = f"`{name}` is never an integer, so it cannot be plotted"
        advice = f"Its last value was `{shorten(str(sampler.last_values[name]))}`."
    else:
        message = f"The run has no variable `{name}` to plot"
        advice = did_you_mean(name, sorted(sampler.names_seen))
    return error("EvalError", message, span, advice)


COMMANDS = (
    Command(
        "trace",
        "CODE",
        "Run the code and show a table of its steps",
        "",
        trace,
        options=_OPTIONS,
    ),
    Command(
        "step",
        "CODE",
        "Run the code, then move back and forth through its steps",
        "",
        step,
        options=_OPTIONS,
    ),
    Command(
        "plot",
        "NAMES CODE",
        "Run the code and chart variables against loop iterations",
        "i",
        plot,
        split_argument=_split_names,
        options=_OPTIONS,
    ),
)
