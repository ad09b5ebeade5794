"""Jupyter's requests, answered by one session.

The `do_` methods are coroutines because ipykernel asks for that, but none may ever suspend: an
interrupt that arrived meanwhile would be raised inside the event loop.
"""

# ipykernel annotates few of its methods.
# mypy: allow-untyped-calls

import re
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from ipykernel.kernelbase import Kernel
from IPython.core.error import StdinNotImplementedError
from traitlets import Unicode

from loops_kernel import expressions, messages
from loops_kernel.cell import CellConsole
from loops_kernel.interrupts import Interrupts
from loops_kernel.messages import Content
from loops_kernel.outbox import Outbox
from loops_kernel.registration import language_info
from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import InputUnavailable
from loops_repl.core.run.errors import diagnose
from loops_repl.core.source import Source
from loops_repl.core.version import __version__
from loops_repl.session import Session
from loops_repl.session.base import warn_and_run
from loops_repl.session.commands.completion import complete
from loops_repl.session.commands.inspection import inspect
from loops_repl.session.readiness import readiness

_SHUTDOWN_SECONDS = 2  # how long a shutdown waits for the running cell to stop


class LoopsKernel(Kernel):
    language = Unicode(languages.DEFAULT, help="The language to start in.").tag(config=True)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        # `self.session` is Jupyter's, for messages.
        self._session = Session(self.language, action=warn_and_run)
        self._interrupts = Interrupts()
        self._outbox = Outbox(self.log)
        self.shell_handlers.update(
            comm_open=self._refuse_comm, comm_msg=self._ignore, comm_close=self._ignore
        )

    @property
    def kernel_info(self) -> Content:
        """Omits the base class's features: its debugger, and subshells, which ignore interrupts."""
        assert self.session
        product = f"Loops {__version__}"
        if self.language != languages.DEFAULT:
            product = f"{languages.vocabulary(self.language).title}, on {product}"
        return {
            "protocol_version": self.session.msg_header("")["version"],
            "implementation": "loops",
            "implementation_version": __version__,
            "language_info": language_info(self.language),
            "banner": f"{product}. %help shows the language and commands.",
            "help_links": [],
            "supported_features": [],
        }

    def pre_handler_hook(self) -> None:
        self._interrupts.begin_request()

    def post_handler_hook(self) -> None:
        """Leaves our SIGINT handler installed. It ignores interrupts until the next request."""

    async def execute_request(self, stream: Any, ident: Any, parent: Content) -> None:
        content = parent["content"]
        if isinstance(content.get("code"), str):
            content["code"] = messages.encodable(content["code"])  # the base class echoes it
            if not content.get("silent") and not content.get("store_history", True):
                self.execution_count -= 1  # the base class counts cells outside the history
        await super().execute_request(stream, ident, parent)

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
        allow_stdin: bool = False,
        *,
        cell_meta: Content | None = None,
        cell_id: str | None = None,
    ) -> Content:
        self._allow_stdin = allow_stdin
        count, remember = self.execution_count, store_history and not silent
        publish = self._ignore if silent else partial(self._publish, self.get_parent("shell"))
        self._outbox.begin_cell(publish)
        console = CellConsole(self._outbox, self._read_line, count)
        console.can_leave = cell_id is None
        console.is_test = re.search(r"(?m)^[^\S\n]*%%?assert\b", code) is not None
        try:
            self._interrupts.allow(lambda: self._session.execute(code, console, count, remember))
        except BaseException as stop:
            console.errors = console.errors or [self._diagnose(stop, f"<input {count}>", code)]
        console.finish()
        payload = [{"source": "ask_exit", "keepkernel": False}] if console.wants_to_leave else []
        reply = {"execution_count": count, "payload": payload, "user_expressions": {}}
        if console.errors:
            return {**reply, "status": "error", **messages.of_errors(console.errors)}
        values = {
            messages.encodable(name): self._evaluate(expression)
            for name, expression in (user_expressions or {}).items()
        }
        return {**reply, "status": "ok", "user_expressions": values}

    async def do_complete(self, code: str, cursor_pos: int) -> Content:
        def answer() -> Content:
            end = max(0, min(cursor_pos, len(code)))
            start, completions = complete(self._session, code, end)
            return messages.of_completions(start, end, completions)

        return self._reply(answer, messages.of_completions(0, 0, []))

    async def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()
    ) -> Content:
        return self._reply(
            lambda: messages.of_inspection(inspect(self._session, code, cursor_pos)),
            messages.of_inspection(None),
        )

    async def do_is_complete(self, code: str) -> Content:
        def answer() -> Content:
            status, indent = readiness(self._session, code)
            return {"status": status} | ({"indent": indent} if status == "incomplete" else {})

        return self._reply(answer, {"status": "unknown"})

    async def do_history(
        self,
        hist_access_type: str,
        output: bool = False,
        raw: bool = True,
        session: int | None = None,
        start: int | None = None,
        stop: int | None = None,
        n: int | None = None,
        pattern: str | None = None,
        unique: bool = False,
    ) -> Content:
        def answer() -> Content:
            inputs = self._session.history
            if hist_access_type == "range":
                numbers = range(start or 0, self._session.next_number if stop is None else stop)
                is_ours = session in (None, 0, messages.HISTORY_SESSION)  # 0 is the current one
                inputs = [entry for entry in inputs if is_ours and entry[0] in numbers]
            else:
                if hist_access_type == "search":
                    inputs = messages.search(inputs, pattern or "*", unique)
                inputs = inputs if n is None else inputs[max(0, len(inputs) - n) :]
            return messages.of_history(inputs, output)

        return self._reply(answer, {"history": []})

    async def interrupt_request(self, stream: Any, ident: Any, parent: Content) -> None:
        """Replaces the base class's handler, which does nothing on Windows."""
        assert self.session
        self._interrupts.interrupt()
        self.session.send(stream, "interrupt_reply", {"status": "ok"}, parent, ident=ident)

    async def do_shutdown(self, restart: bool) -> Content:
        """Stops running and queued cells before ipykernel closes the socket for their replies."""
        if threading.current_thread() is not threading.main_thread():
            stopped = threading.Event()
            self._interrupts.interrupt_all()
            self.io_loop.add_callback(self.io_loop.stop)
            self.io_loop.add_callback(stopped.set)
            stopped.wait(_SHUTDOWN_SECONDS)
        return {"status": "ok", "restart": restart}

    def _reply(self, answer: Callable[[], Content], otherwise: Content) -> Content:
        """Replies with `answer()`, or with `otherwise` if that fails or is interrupted."""
        try:
            content = self._interrupts.allow(answer)
        except KeyboardInterrupt:
            content = otherwise
        except BaseException:
            self.log.exception("A request failed")
            content = otherwise
        return {"status": "ok", **content}

    def _evaluate(self, expression: str) -> Content:
        try:
            return self._interrupts.allow(lambda: expressions.evaluate(self._session, expression))
        except BaseException as stop:
            error = self._diagnose(stop, "<expression>", str(expression))
            return {"status": "error", **messages.of_errors([error])}

    def _diagnose(self, stop: BaseException, name: str, code: str) -> Diagnostic:
        """Describes an exception that the session did not catch: an interrupt, or a bug of ours."""
        span = Source(name, code).beginning()
        if isinstance(stop, KeyboardInterrupt):
            return diagnose(stop, span)
        self.log.error("A cell failed", exc_info=stop)
        advice = "This is a bug in Loops, not in your program. Jupyter's log has its traceback."
        return Diagnostic("InternalError", f"{type(stop).__name__}: {stop}", span, advice)

    def _read_line(self) -> str:
        try:
            return messages.encodable(self.raw_input()) + "\n"
        except EOFError:
            return ""
        except StdinNotImplementedError:
            raise InputUnavailable from None

    def _publish(self, parent: Content, kind: str, content: Content) -> None:
        assert self.session
        self.session.send(self.iopub_socket, kind, content, parent)

    def _refuse_comm(self, stream: Any, ident: Any, parent: Content) -> None:
        """Closes a comm (a channel for widgets). Jupyter's widgets open one with every kernel."""
        self._publish(parent, "comm_close", {"comm_id": parent["content"]["comm_id"], "data": {}})

    def _ignore(self, *arguments: object) -> None:
        pass
