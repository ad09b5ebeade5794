"""The desktop's kernel, which passes Jupyter's requests to `Replies`.

The `do_` methods are coroutines because ipykernel asks for that, but none may ever suspend: an
interrupt that arrived meanwhile would be raised inside the event loop.
"""

# ipykernel annotates few of its methods.
# mypy: allow-untyped-calls

import threading
from functools import partial
from typing import Any

from ipykernel.kernelbase import Kernel
from IPython.core.error import StdinNotImplementedError
from traitlets import Unicode

from loops_kernel.outbox import ThreadedOutbox
from loops_kernel.registration import kernel_info
from loops_repl import languages
from loops_repl.core.language import InputUnavailable
from loops_repl.notebook import messages
from loops_repl.notebook.cell import CellConsole
from loops_repl.notebook.messages import Content
from loops_repl.notebook.replies import Replies
from loops_repl.session import Session
from loops_repl.session.base import warn_and_run
from loops_repl.session.interrupts import Interrupts

_SHUTDOWN_SECONDS = 2  # how long a shutdown waits for the running cell to stop


class LoopsKernel(Kernel):
    language = Unicode(languages.DEFAULT, help="The language to start in.").tag(config=True)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._interrupts = Interrupts()
        self._outbox = ThreadedOutbox(self.log)
        session = Session(self.language, action=warn_and_run)  # `self.session` is Jupyter's
        self._replies = Replies(session, self._interrupts.allow, self.log)
        self.shell_handlers.update(
            comm_open=self._refuse_comm, comm_msg=self._ignore, comm_close=self._ignore
        )

    @property
    def kernel_info(self) -> Content:
        """Omits the base class's features: its debugger, and subshells, which ignore interrupts."""
        assert self.session
        return kernel_info(self.language, self.session.msg_header("")["version"])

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
        parent = self.get_parent("shell")
        self._outbox.begin_cell(self._ignore if silent else partial(self._publish, parent))
        cell = CellConsole(self._outbox, self._read_line, self.execution_count)
        cell.can_leave = cell_id is None
        return self._replies.execute(parent["content"], cell, cell)

    async def _answer(self, *arguments: Any, **options: Any) -> Content:
        """`Replies` reads the request itself, so this needs none of the arguments."""
        request = self.get_parent("shell")
        return self._replies.answer(request["header"]["msg_type"], request["content"])

    do_complete = do_inspect = do_is_complete = do_history = _answer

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
