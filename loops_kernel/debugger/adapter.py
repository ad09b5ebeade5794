"""Answers the requests of the Debug Adapter Protocol, which Jupyter wraps in its own messages.

Requests come one at a time on the control thread, while cells run on the main thread.
"""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from typing import get_args

from loops_kernel.debugger.breakpoint_hooks import BreakpointHooks, Motion, Reason, Returned
from loops_kernel.debugger.pause import Pause
from loops_kernel.debugger.sources import Sources
from loops_kernel.debugger.variables import Variables
from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic, render
from loops_repl.core.limits import MAX_SHOWN_RESULT
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.run.probe import Call, Probe
from loops_repl.core.text import printable
from loops_repl.notebook.expressions import Deadline, evaluate_without_effects
from loops_repl.notebook.messages import Content, encodable
from loops_repl.session import Session
from loops_repl.views.highlighting import mime_type

# If you change these two limits, update the manual.
EVALUATION_SECONDS = 2
MAX_LISTED_CALLS = 500
_THREAD_ID = 1
_NOT_KEPT = "This change is not kept: the debugger evaluates code on a copy of the variables."
_CAPABILITIES = {"supportsConfigurationDoneRequest": True, "exceptionBreakpointFilters": []}
# JupyterLab reads a reply's body without asking whether the request succeeded.
_EMPTY_BODY: Content = {"stackFrames": [], "scopes": [], "variables": [], "breakpoints": []}


class RequestError(Exception):
    """A request cannot be met. The message tells the front end why."""


class _Evaluation(Deadline):
    """The hooks of code from the debugger's console."""

    has_discarded = False

    def discarded(self) -> None:
        self.has_discarded = True


class Adapter:
    def __init__(
        self, session: Session, publish: Callable[[Content], None], flush: Callable[[], None]
    ) -> None:
        self.is_on = False
        self.seconds_paused = 0.0
        self.sources = Sources(languages.EXTENSIONS[session.language][0])
        self.hooks = BreakpointHooks(self.sources, self._wait_for_user)
        self._session = session
        self._publish = publish
        self._flush = flush
        self._numbers = count(1)  # numbers both the messages and the lists of variables
        # Held while a cell runs, and while the control thread reads variables between cells.
        self._state_lock = threading.Lock()
        self._pause: Pause | None = None
        self._variables: Variables | None = None  # valid until the program next runs
        self._variables_before_cell: list[Content] = []  # shown while a cell runs
        self._handlers: dict[str, Callable[[Content], Content]] = {
            "debugInfo": self._debug_info,
            "initialize": self._initialize,
            "attach": lambda _: {},
            "configurationDone": lambda _: {},
            "setExceptionBreakpoints": lambda _: {},
            "modules": lambda _: {"modules": [], "totalModules": 0},
            "threads": lambda _: {"threads": [{"id": _THREAD_ID, "name": "cell"}]},
            "disconnect": self._disconnect,
            "dumpCell": self._dump_cell,
            "source": self._source,
            "setBreakpoints": self._set_breakpoints,
            "pause": self._request_pause,
            **{motion: partial(self._resume, motion) for motion in get_args(Motion)},
            "stackTrace": self._stack_trace,
            "scopes": self._scopes,
            "variables": self._list_variables,
            "inspectVariables": self._inspect_variables,
            "evaluate": self._evaluate,
        }

    # On the main thread

    @contextmanager
    def running_cell(self) -> Iterator[None]:
        """Wraps the run of a cell, during which variables may be read only in a pause."""
        with self._state_lock:
            try:
                variables = self._idle_variables().top_level() if self.is_on else []
                self._variables_before_cell = [
                    each | {"variablesReference": 0} for each in variables
                ]
                self._variables = None
                yield
            finally:
                self._variables = None
                self.hooks.reset()

    def _wait_for_user(
        self, reason: Reason, probe: Probe, calls: list[Call], returned: Returned | None
    ) -> Motion:
        self._flush()
        start = time.perf_counter()
        try:
            self._variables = Variables(probe, self._numbers, returned)
            self._pause = pause = Pause(probe, calls)
            if not self.is_on:  # `_disconnect` ran just before `_pause` was set, and missed it
                return "continue"
            self._publish_event(
                "stopped", threadId=_THREAD_ID, reason=reason, allThreadsStopped=True
            )
            return pause.wait()
        finally:
            self._pause = self._variables = None
            self.seconds_paused += time.perf_counter() - start
            self._publish_event("continued", threadId=_THREAD_ID, allThreadsContinued=True)

    def _publish_event(self, name: str, **body: object) -> None:
        self._publish({"seq": next(self._numbers), "type": "event", "event": name, "body": body})

    # On the control thread

    def answer(self, request: Content, log: Callable[[str], None]) -> Content:
        """Returns the reply, even if the handler fails: the front end is waiting for one."""
        command = encodable(str(request.get("command")))
        reply = {"seq": next(self._numbers), "type": "response", "command": command}
        reply["request_seq"] = request.get("seq")
        try:
            if command not in self._handlers:
                raise RequestError(f"This debugger has no `{command}`.")
            with deep_recursion():
                body = self._handlers[command](request.get("arguments") or {})
            return {**reply, "success": True, "body": body}
        except RequestError as error:
            message = str(error)
        except Exception:
            log("A request to the debugger failed")
            message = f"This `{command}` could not be answered. Check its arguments."
        return {**reply, "success": False, "message": message, "body": _EMPTY_BODY}

    def follow_up(self, reply: Content) -> None:
        """Publishes any event that the protocol requires after this reply."""
        if reply["command"] == "initialize":
            self._publish_event("initialized")

    def _debug_info(self, arguments: Content) -> Content:
        return {
            **self.sources.cell_naming,
            "isStarted": self.is_on,
            "breakpoints": [
                {"source": path, "breakpoints": [{"line": line} for line in sorted(lines)]}
                for path, lines in self.sources.breakpoints.items()
                if lines
            ],
            "stoppedThreads": [_THREAD_ID] if self._current_pause() else [],
            "richRendering": False,
            "exceptionPaths": [],
        }

    def _initialize(self, arguments: Content) -> Content:
        self.is_on = True
        return _CAPABILITIES

    def _disconnect(self, arguments: Content) -> Content:
        self.is_on = False
        self.sources.breakpoints.clear()
        self.hooks.cancel_stepping()
        with suppress(RequestError):
            self._require_pause().resume("continue")
        return {}

    def _dump_cell(self, arguments: Content) -> Content:
        return {"sourcePath": self.sources.add_cell(arguments["code"], self._session.language)}

    def _source(self, arguments: Content) -> Content:
        if not (text := self.sources.texts.get(arguments["source"]["path"])):
            raise RequestError("No cell or script that has been run has this path.")
        return {"content": encodable(text.source.text), "mimeType": mime_type(text.language)}

    def _set_breakpoints(self, arguments: Content) -> Content:
        source = {"path": encodable(arguments["source"]["path"])}
        lines = [int(each["line"]) for each in arguments.get("breakpoints", [])]
        placed = self.sources.set_breakpoints(source["path"], lines)
        self.hooks.clear_cache()
        return {"breakpoints": [{"line": n, "verified": ok, "source": source} for n, ok in placed]}

    def _request_pause(self, arguments: Content) -> Content:
        if self.is_on and not self._current_pause():
            self.hooks.request_pause()
        return {}

    def _resume(self, motion: Motion, arguments: Content) -> Content:
        self._require_pause().resume(motion)
        return {"allThreadsContinued": True}

    def _stack_trace(self, arguments: Content) -> Content:
        pause = self._require_pause()
        calls = list(enumerate(pause.calls, 1))
        # After an evaluation, JupyterLab shows no variables until the frame's number changes. So
        # with 3 calls, the innermost is frame 1, then 4, then 7. `_requested_call` undoes this.
        calls[0] = 1 + pause.evaluations * len(calls), pause.calls[0]
        del calls[MAX_LISTED_CALLS - 1 : -1]  # keeps the innermost calls and the top level
        wanted = calls[arguments.get("startFrame", 0) :][: arguments.get("levels") or None]
        return {"stackFrames": [self._frame(*each) for each in wanted], "totalFrames": len(calls)}

    def _frame(self, number: int, call: Call) -> Content:
        path, line = self.sources.line_of(call.at, self._session.language)
        return {
            "id": number,
            "name": printable(call.title),
            "source": {"name": os.path.basename(path), "path": path},
            "line": line,
            "column": call.at.source.locate(call.at.start)[1],
        }

    def _scopes(self, arguments: Content) -> Content:
        call = self._requested_call(arguments)
        return {"scopes": self._variables.scopes(call) if self._variables else []}

    def _list_variables(self, arguments: Content) -> Content:
        with self._readable_variables() as variables:
            listed = variables and variables.by_reference(arguments["variablesReference"])
        if listed is None:
            raise RequestError("The run has moved on since that was listed.")
        return {"variables": listed}

    def _inspect_variables(self, arguments: Content) -> Content:
        with self._readable_variables() as variables:
            return {
                "variables": variables.top_level() if variables else self._variables_before_cell
            }

    def _evaluate(self, arguments: Content) -> Content:
        pause = self._require_pause()
        # With no frame, the protocol asks for the global scope.
        call = None if arguments.get("frameId") is None else self._requested_call(arguments)
        code = encodable(arguments["expression"])
        pause.evaluations += 1
        language, hooks = self._session.language, _Evaluation(EVALUATION_SECONDS)
        done = pause.perform(
            lambda: evaluate_without_effects(language, pause.probe, call, code, hooks)
        )
        if not done:
            raise RequestError("The run was interrupted.")
        printed, outcome = done
        if isinstance(outcome, Diagnostic):
            lines = [render(outcome)]
            # JupyterLab's console hides the message of a failed request, so there the error is
            # sent as an ordinary result.
            if arguments.get("context") != "repl":
                raise RequestError(lines[0])
        else:
            lines = [outcome.text, outcome.notice] if outcome else []
            lines.append(_NOT_KEPT if hooks.has_discarded else "")
        printed = printed[:MAX_SHOWN_RESULT] + "…" * (len(printed) > MAX_SHOWN_RESULT)
        result = "\n".join(filter(None, [printed.removesuffix("\n"), *lines]))
        return {"result": printable(result), "variablesReference": 0}

    def _current_pause(self) -> Pause | None:
        pause = self._pause
        return pause if pause and not pause.is_over else None

    def _require_pause(self) -> Pause:
        if not (pause := self._current_pause()):
            raise RequestError("The run is not paused.")
        return pause

    def _requested_call(self, arguments: Content) -> Call:
        pause, number = self._require_pause(), arguments.get("frameId") or 1
        if not 1 <= number <= len(pause.calls) * (pause.evaluations + 1):
            raise RequestError(f"There is no frame {number}.")
        return pause.calls[(number - 1) % len(pause.calls)]

    @contextmanager
    def _readable_variables(self) -> Iterator[Variables | None]:
        """Yields the variables during a pause or between cells, and None while a cell runs."""
        if not self._state_lock.acquire(blocking=False):
            yield self._variables if self._current_pause() else None
            return
        try:
            yield self._idle_variables()
        finally:
            self._state_lock.release()

    def _idle_variables(self) -> Variables:
        self._variables = self._variables or Variables(self._session.machine.probe(), self._numbers)
        return self._variables
