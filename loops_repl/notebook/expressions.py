"""Evaluates code without changing the session, for `user_expressions` and for the debugger."""

import time

from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic, LanguageError, error
from loops_repl.core.language import Answer, Context, InputUnavailable
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.run.errors import diagnose
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.probe import Call, Probe
from loops_repl.core.source import Source, Span
from loops_repl.notebook import messages
from loops_repl.session import Session
from loops_repl.session.console import Recorder


class Deadline(Hooks):
    """A time limit that is checked only between steps.

    An ordinary time limit can raise anywhere, even while the code's effects are being undone.
    """

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._seconds = seconds
        self._end = time.monotonic() + seconds

    def begin(self, span: Span) -> None:
        if time.monotonic() > self._end:
            message = f"Stopped evaluating after {self._seconds:g} seconds"
            raise error("LimitError", message, span, "A loop or a recursion here may never end.")


def evaluate(session: Session, expression: str) -> messages.Content:
    """Evaluates one of a request's `user_expressions`, and returns its entry in the reply."""
    _, outcome = evaluate_without_effects(
        session.language, session.machine.probe(), None, expression, Hooks()
    )
    if isinstance(outcome, Diagnostic):
        return {"status": "error", **messages.of_errors([outcome])}
    return {"status": "ok", **messages.of_answer(outcome or Answer(None, ""))}


def evaluate_without_effects(
    language: str, probe: Probe, call: Call | None, code: str, hooks: Hooks
) -> tuple[str, Answer | Diagnostic | None]:
    """Runs the code with no lasting effect. Returns its output, and its answer or error."""
    source, recorder = Source("<expression>", code), Recorder()
    output = hooks.open_output(recorder.write)
    outcome: Answer | Diagnostic | None
    try:
        with deep_recursion():
            program = languages.load(language).parse(source)
            try:
                outcome = probe.evaluate(
                    program, Context(output, _no_input, recorder.notify, hooks), call
                )
            finally:
                output.flush()
    except LanguageError as failure:
        outcome = failure.diagnostic
    except Exception as stop:
        outcome = diagnose(stop, source.beginning())
    return recorder.output, outcome


def _no_input() -> str:
    raise InputUnavailable
