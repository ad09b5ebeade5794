"""The session that the prompt, the kernel, the `loops` command and the Python API all use.

`Session.execute` takes an input from text to its result.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from loops_repl.core.diagnostics import Diagnostic, LanguageError
from loops_repl.core.files import unify_line_ends
from loops_repl.core.freeing import free_traceback
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.run.errors import DIAGNOSABLE, diagnose
from loops_repl.core.source import Source
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Action, Command, Part
from loops_repl.session.console import Console, Recorder
from loops_repl.session.inputs import code_part, split


class Result(NamedTuple):
    output: str
    value: object  # None if the input had no value
    error: Diagnostic | None


class Session(BaseSession):
    """Variables that last from one input to the next, kept apart for each language.

    `run` is public, and so is the constructor, apart from `action`. The rest serves our front ends
    and may change.
    """

    def run(self, text: str, *, stdin: str = "") -> Result:
        """Runs one input. `stdin` is what the program reads, in languages that can."""
        recorder = Recorder(stdin)
        error = self.execute(text, recorder)
        value = recorder.answer.python if recorder.answer and not error else None
        return Result(recorder.output, value, error)

    def commands(self) -> Mapping[str, Command]:
        from loops_repl.session.commands import COMMANDS  # here, to keep start-up quick

        return COMMANDS

    def execute(
        self, text: str, console: Console, number: int | None = None, remember: bool = True
    ) -> Diagnostic | None:
        """Runs one input, commands included. If an error ends it, reports and returns the error."""
        number = number or self.next_number
        source = Source(f"<input {number}>", unify_line_ends(text).removeprefix("\ufeff"))
        if remember and text.strip():
            self.history.append((number, source.text))

        def run_parts() -> None:
            for part in split(source, self, offer_fixes=True):
                answer = self.perform(part, console)
                if answer and answer.notice:
                    from loops_repl.session.habits import hint_for_no_value

                    if advice := hint_for_no_value(source, self):
                        console.notify(advice)
                if answer and answer.ends_input:
                    break

        return self._reporting_errors(run_parts, source, console)

    def execute_file(
        self,
        source: Source,
        console: Console,
        parsed: Part | None = None,
        action: Action | None = None,
    ) -> Diagnostic | None:
        """As `execute`, for the text of a file in the current language.

        `action` takes the place of the session's own, for this file alone.
        """
        return self._reporting_errors(
            lambda: self.perform(parsed or code_part(source, self.language), console, action),
            source,
            console,
        )

    def _reporting_errors(
        self, work: Callable[[], object], source: Source, console: Console
    ) -> Diagnostic | None:
        """Calls `work`. If it fails, reports every finding and returns the main error."""
        try:
            with deep_recursion():
                work()
            return None
        except LanguageError as failure:
            error, findings = failure.diagnostic, failure.findings
        except DIAGNOSABLE as stop:
            error = diagnose(stop, source.beginning())
            findings = (error,)
            free_traceback(stop)  # which is huge, if Ctrl-C came while an overflow was handled
        from loops_repl.session.habits import with_habit_advice  # here, to keep start-up quick

        shown = self.with_fixes([with_habit_advice(finding, self) for finding in findings])
        for finding in shown:
            console.report(finding)
        return shown[findings.index(error)]
