"""Answers the client's requests. Each request calls a method of `Server` or of `Editing`."""

import json
import logging
import os
import signal
from collections.abc import Callable
from functools import cached_property, partial
from types import FrameType
from typing import Any

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.freeing import is_freeing
from loops_repl.core.run.errors import diagnose
from loops_repl.core.run.schedule import Schedule, read_schedule
from loops_repl.core.source import Role, Source
from loops_repl.session import Session
from loops_repl.session.base import warn_and_run
from loops_repl.session.readiness import readiness
from loops_repl.web.engine import messages
from loops_repl.web.engine.console import ROOT, WorkerConsole
from loops_repl.web.engine.host import Host
from loops_repl.web.engine.messages import Json


class Server:
    def __init__(self, host: Host, language: str) -> None:
        self._host = host
        self._session = Session(language, action=warn_and_run)
        self._console: WorkerConsole | None = None  # while code runs
        # The worker raises SIGINT about every 50 ms, as a clock.
        signal.signal(signal.SIGINT, self._tick)

    def answer(self, request: str) -> str:
        """The reply to `[method, *arguments]`, such as `["editing.check", program]`, in JSON."""
        self._host.limitStack()
        method, *arguments = json.loads(request)
        owner, _, name = method.rpartition(".")
        return json.dumps(getattr(self._editing if owner else self, name)(*arguments))

    def execute(self, text: str, options: Json) -> Json:
        number, remember = options.get("number"), not options.get("onCopy")
        session = self._session if remember else self._session.copy()
        return self._outcome(
            lambda console: session.execute(text, console, number, remember),
            Source("<input>", text),
            options,
        )

    def run(self, program: Json, options: Json) -> Json:
        """Runs the editor's text in a fresh session, as `loops -i FILE` does."""
        view, inputs = program.get("view"), program.get("inputs", {})
        source = _source(program, "script")
        session = Session(
            program["language"], native=options.get("native", True), action=warn_and_run
        )
        if view not in ("ast", "outcomes"):  # these change no variable, so the session stays
            self._session = session
        action = session.commands()[view].run if view else None
        if inputs.get("stdin"):
            options = options | {"input": inputs["stdin"], "canAsk": False}
        before, after = inputs.get("before"), inputs.get("after")
        if view and after:  # one text, so that the view shows the steps of both
            text, after = f"{source.text}\n{after}", None
            source = Source(f"{source.name} and its case", text, "input", source.start)

        def work(console: WorkerConsole) -> Diagnostic | None:
            if sides := program.get("schedule"):  # then seed 0, as when a case is judged
                session.schedule = Schedule(read_schedule(sides), 0, is_shared=bool(inputs))
            try:
                return (
                    (session.execute_file(Source("before", before), console) if before else None)
                    or session.execute_file(source, console, action=action)
                    or (session.execute_file(Source("after", after), console) if after else None)
                )
            finally:
                session.schedule = None

        return self._outcome(work, source, options)

    def judge(self, program: Json, options: Json) -> Json:
        """Checks the editor's text, and leaves the session as it was."""
        from loops_repl.web.engine.checking import check  # here, to keep start-up quick

        source, cases = _source(program, "file"), program.get("cases")
        return self._outcome(lambda console: check(source, cases, console), source, options)

    def jupyter(self, request: Json, options: Json) -> Json:
        """Answers a request from a notebook, with the notebook's folder as the working folder."""
        from loops_repl.notebook.replies import Replies
        from loops_repl.web.engine.notebook import NotebookConsole

        (ROOT / request["folder"]).mkdir(parents=True, exist_ok=True)
        os.chdir(ROOT / request["folder"])
        console = NotebookConsole(self._host, options)
        replies = Replies(self._session, partial(self._interruptibly, console), logging.getLogger())
        if request["kind"] == "execute_request":
            reply = replies.execute(request["content"], console.cell, console)
        else:
            reply = replies.answer(request["kind"], request["content"])
        return self._state(reply=reply, error=None)

    def set_language(self, language: str) -> None:
        self._session.language = language

    def readiness(self, text: str) -> Json:
        return readiness(self._session, text)._asdict()

    def complete(self, text: str, cursor: int) -> Json:
        from loops_repl.session.commands.completion import complete

        found = complete(self._session, text, messages.from_utf16(text, cursor))
        return messages.of_completions(text, *found)

    def _tick(self, number: int, frame: FrameType | None) -> None:
        if self._console and not is_freeing(frame):
            self._console.tick()

    @cached_property
    def _editing(self) -> object:
        from loops_repl.web.engine.editing import Editing  # here, to keep start-up quick

        return Editing()

    def _outcome(
        self, work: Callable[[WorkerConsole], Diagnostic | None], source: Source, options: Json
    ) -> Json:
        """Calls `work` with a new console, and lets the user stop it."""
        console = WorkerConsole(self._host, options)
        try:
            error = self._interruptibly(console, lambda: work(console))
        except (KeyboardInterrupt, MemoryError) as stop:  # just before or after the program
            console.report(error := diagnose(stop, source.beginning()))
        return self._state(error=error and messages.of_diagnostic(error))

    def _interruptibly(self, console: WorkerConsole, work: Callable[[], Any]) -> Any:
        try:
            self._console = console
            return work()
        finally:
            self._console = None
            console.flush(is_final=True)

    def _state(self, **fields: object) -> Json:
        return {**fields, "language": self._session.language, "number": self._session.next_number}


def _source(program: Json, role: Role) -> Source:
    text = program["text"]
    start = len(text.partition("\n")[0]) if text.startswith("#!") else 0
    return Source(program["name"], text, role, start)
