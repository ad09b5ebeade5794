"""A session's state, and running one part of an input. `session.py` adds whole inputs."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from typing import Any, Final, Self

from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic, LanguageError, error
from loops_repl.core.files import UnreadableFile, read_bytes, to_source
from loops_repl.core.freeing import free_traceback
from loops_repl.core.language import Answer, Context, Machine
from loops_repl.core.run.errors import DIAGNOSABLE, diagnose
from loops_repl.core.run.hooks import Hooks
from loops_repl.core.run.output import Output
from loops_repl.core.run.schedule import Schedule
from loops_repl.core.source import Source
from loops_repl.session.command import Action, Command, Part
from loops_repl.session.console import Console

_LONGEST_INPUT_WARNED_OF = 50_000  # characters; checking more would delay the run
_MOST_SLIPS = 5  # for one part of an input


def run_code(session: "BaseSession", console: Console, part: Part) -> Answer | None:
    return session.evaluate(part, console)


def warn_and_run(session: "BaseSession", console: Console, part: Part) -> Answer | None:
    """The action of the front ends where a person enters code: it first warns of slips."""
    if len(part.span.source.text) <= _LONGEST_INPUT_WARNED_OF:
        slips = [found for found in session.machine.check(part.tree) if found.cause == "slip"]
        for warning in session.with_fixes(slips[:_MOST_SLIPS]):
            console.report(warning)
    return session.evaluate(part, console)


class BaseSession(ABC):
    """The part of a session that `%` commands use: settings, history and a machine per language."""

    # The clock that `%time` reads. The debugger replaces it with one that stops during a pause.
    clock: Callable[[], float] = staticmethod(time.perf_counter)

    def __init__(
        self,
        language: str = languages.DEFAULT,
        *,
        timeout: float | None = None,
        max_steps: int | None = None,
        seed: int | None = None,
        native: bool = True,
        action: Action = run_code,
    ) -> None:
        if language not in languages.NAMES:
            raise ValueError(f"language must be one of {', '.join(languages.NAMES)}")
        if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
            raise ValueError("timeout must be a positive number of seconds")
        if max_steps is not None and not (isinstance(max_steps, int) and max_steps > 0):
            raise ValueError("max_steps must be a positive integer")
        if seed is not None and not isinstance(seed, int):
            raise ValueError("seed must be an integer")
        self.language = language
        self.timeout = timeout
        self.max_steps = max_steps
        self.seed = seed
        self.schedule: Schedule | None = None  # for the races of the next runs
        self.native = native
        self.history: list[tuple[int, str]] = []  # each input with its number
        self.action: Final = action  # for plain code: `run_code`, `warn_and_run` or a command's
        self._machines: dict[str, Machine[Any]] = {}

    @abstractmethod
    def commands(self) -> Mapping[str, Command]:
        """The `%` commands, by name."""

    @property
    def machine(self) -> Machine[Any]:
        """The state of the current language."""
        if self.language not in self._machines:
            self._machines[self.language] = languages.load(self.language).machine()
        return self._machines[self.language]

    @property
    def next_number(self) -> int:
        return self.history[-1][0] + 1 if self.history else 1

    def copy(self) -> Self:
        """A session with a copy of the current language's variables."""
        session = copy(self)
        session._machines = {self.language: self.machine.copy()}
        return session

    def reset(self) -> None:
        self._machines.pop(self.language, None)

    def switch_language(self, name: str, console: Console) -> None:
        if name != self.language:
            self.language = name
            console.notify(f"Switched to {languages.vocabulary(name).title}.")

    def open_script(self, path: str, console: Console, language: str | None = None) -> Source:
        """Reads a script, and switches to its language. Raises UnreadableFile."""
        language = language or languages.of_file(path) or self.language
        source = to_source(path, read_bytes(path), languages.load(language).decode, "script")
        self.switch_language(language, console)
        return source

    def with_fixes(self, found: Sequence[Diagnostic], language: str = "") -> list[Diagnostic]:
        """The diagnostics with their checked fixes. `language` defaults to the current one."""
        if not any(diagnostic.proposals for diagnostic in found):
            return list(found)
        from loops_repl.core.fixes import with_fixes  # here, to keep start-up quick

        language = language or self.language
        # A file is judged as if it were run again from the start.
        machine = None if found[0].span.source.role == "file" else self._machines.get(language)
        try:
            return with_fixes(found, languages.load(language), machine)
        except DIAGNOSABLE as stop:
            diagnose(stop, found[0].span)  # raises a bug of ours again, if LOOPS_DEBUG is set
            return list(found)  # the error matters more than its fixes

    def perform(self, part: Part, console: Console, action: Action | None = None) -> Answer | None:
        """Runs one part of an input, whether code or a command, and shows its value."""
        if part.script:
            try:
                source = self.open_script(part.script, console)
            except UnreadableFile as problem:
                raise error("EvalError", str(problem), part.span) from None
            part = part._replace(tree=languages.parse(self.language, source))
        answer = (part.command.run if part.command else action or self.action)(self, console, part)
        if answer:
            console.show_answer(answer)
            if answer.notice:
                console.notify(answer.notice)
        return answer

    def evaluate(self, part: Part, console: Console, hooks: Hooks | None = None) -> Answer | None:
        """Runs a part's code within the limits. Raises LanguageError if the run is stopped."""
        machine = self.machine
        output = hooks.open_output(console.write) if hooks else Output(console.write)

        def read_line() -> str:
            if console.asks_a_person:
                output.flush()
            return console.read_line()

        def notify(text: str) -> None:
            output.flush()
            console.notify(text)

        if hooks is None and self.max_steps:
            hooks = Hooks(self.max_steps)
        context = Context(output, read_line, notify, hooks, self.seed, self.native, self.schedule)
        try:
            answer = output.supervise(lambda: machine.run(part.tree, context), self.timeout)
            if self.schedule:
                self.schedule.end_run(part.span)
            return answer
        except LanguageError as failure:
            free_traceback(failure)
            raise
        except DIAGNOSABLE as stop:
            try:
                span, notes = machine.locate(stop)
            except KeyboardInterrupt as interrupt:  # listing a runaway recursion's calls is slow
                (span, notes), stop = machine.locate(stop), interrupt
            diagnostic = diagnose(stop, span or part.span, notes)
            free_traceback(stop)
        raise LanguageError(diagnostic)
