"""The content of the reply to each of Jupyter's requests, from one session."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.run.errors import diagnose
from loops_repl.core.source import Source
from loops_repl.notebook import expressions, messages
from loops_repl.notebook.cell import CellConsole
from loops_repl.notebook.messages import Content
from loops_repl.session import Session
from loops_repl.session.commands.completion import complete
from loops_repl.session.commands.inspection import inspect
from loops_repl.session.console import Console
from loops_repl.session.readiness import readiness


@dataclass
class Replies:
    session: Session
    interruptibly: Callable[[Callable[[], Any]], Any]  # calls a function that the user may stop
    log: logging.Logger

    def execute(self, request: Content, cell: CellConsole, console: Console) -> Content:
        """`console` is `cell`, or passes what it is given on to `cell`."""
        code, count = request["code"], cell.execution_count
        remember = request.get("store_history", True) and not request.get("silent")
        cell.is_test = re.search(r"(?m)^[^\S\n]*%%?assert\b", code) is not None
        try:
            self.interruptibly(lambda: self.session.execute(code, console, count, remember))
        except BaseException as stop:
            cell.errors = cell.errors or [self._diagnose(stop, f"<input {count}>", code)]
        cell.finish()
        payload = [{"source": "ask_exit", "keepkernel": False}] if cell.wants_to_leave else []
        reply = {"execution_count": count, "payload": payload, "user_expressions": {}}
        if cell.errors:
            return {**reply, "status": "error", **messages.of_errors(cell.errors)}
        values = {
            messages.encodable(name): self._evaluate(expression)
            for name, expression in (request.get("user_expressions") or {}).items()
        }
        return {**reply, "status": "ok", "user_expressions": values}

    def answer(self, kind: str, request: Content) -> Content:
        """Replies to a request that runs no code. If that fails or is stopped, finds nothing."""
        find, content = {
            "complete_request": (self._complete, messages.of_completions(0, 0, [])),
            "inspect_request": (self._inspect, messages.of_inspection(None)),
            "is_complete_request": (self._is_complete, {"status": "unknown"}),
            "history_request": (self._history, messages.of_history([], False)),
        }[kind]
        try:
            content = self.interruptibly(lambda: find(request))
        except KeyboardInterrupt:
            pass
        except BaseException:
            self.log.exception("A request failed")
        return {"status": "ok", **content}

    def _complete(self, request: Content) -> Content:
        end = max(0, min(request["cursor_pos"], len(request["code"])))
        start, completions = complete(self.session, request["code"], end)
        return messages.of_completions(start, end, completions)

    def _inspect(self, request: Content) -> Content:
        return messages.of_inspection(inspect(self.session, request["code"], request["cursor_pos"]))

    def _is_complete(self, request: Content) -> Content:
        status, indent = readiness(self.session, request["code"])
        return {"status": status} | ({"indent": indent} if status == "incomplete" else {})

    def _history(self, request: Content) -> Content:
        inputs, access = self.session.history, request["hist_access_type"]
        if access == "range":
            stop = request.get("stop")
            end = self.session.next_number if stop is None else stop
            # Session 0 is the current one.
            is_ours = request.get("session") in (None, 0, messages.HISTORY_SESSION)
            numbers = range(request.get("start") or 0, end) if is_ours else ()
            inputs = [entry for entry in inputs if entry[0] in numbers]
        else:
            if access == "search":
                pattern = request.get("pattern") or "*"
                inputs = messages.search(inputs, pattern, request.get("unique", False))
            if (n := request.get("n")) is not None:
                inputs = inputs[max(0, len(inputs) - n) :]
        return messages.of_history(inputs, request.get("output", False))

    def _evaluate(self, expression: str) -> Content:
        try:
            return dict(self.interruptibly(lambda: expressions.evaluate(self.session, expression)))
        except BaseException as stop:
            error = self._diagnose(stop, "<expression>", str(expression))
            return {"status": "error", **messages.of_errors([error])}

    def _diagnose(self, stop: BaseException, name: str, code: str) -> Diagnostic:
        """Describes an exception that the session did not catch: an interrupt, or a bug of ours."""
        span = Source(name, code).beginning()
        if isinstance(stop, KeyboardInterrupt | MemoryError):
            return diagnose(stop, span)
        self.log.error("A cell failed", exc_info=stop)
        advice = "This is a bug in Loops, not in your program. Jupyter's log has its traceback."
        return Diagnostic("InternalError", f"{type(stop).__name__}: {stop}", span, advice)
