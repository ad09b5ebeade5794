"""Adds the debugger to the session and the kernel. Runs are no slower until it is turned on."""

# ipykernel annotates few of its methods.
# mypy: allow-untyped-calls

import asyncio
import time
from collections.abc import Callable
from typing import Any

from loops_kernel.debugger.adapter import Adapter
from loops_kernel.kernel import LoopsKernel
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.language import Answer
from loops_repl.core.run.hooks import Hooks
from loops_repl.notebook.messages import Content
from loops_repl.session import Session
from loops_repl.session.base import warn_and_run
from loops_repl.session.command import Part
from loops_repl.session.console import Console


class DebuggedSession(Session):
    def __init__(
        self, language: str, publish: Callable[[Content], None], flush: Callable[[], None]
    ) -> None:
        super().__init__(language, action=warn_and_run)
        self.adapter = adapter = Adapter(self, publish, flush)
        self.clock = lambda: time.perf_counter() - adapter.seconds_paused

    def execute(
        self, text: str, console: Console, number: int | None = None, remember: bool = True
    ) -> Diagnostic | None:
        self.adapter.sources.note_cell(f"<input {number or self.next_number}>", text, self.language)
        with self.adapter.running_cell():
            return super().execute(text, console, number, remember)

    def evaluate(self, part: Part, console: Console, hooks: Hooks | None = None) -> Answer | None:
        """A view such as `%trace` brings its own hooks, and so runs without pausing."""
        if hooks or not self.adapter.is_on:
            return super().evaluate(part, console, hooks)
        self.adapter.hooks.prepare(self)
        answer = super().evaluate(part, console, self.adapter.hooks)
        self.adapter.hooks.finish()
        return answer


class DebuggingKernel(LoopsKernel):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        session = DebuggedSession(self.language, self._publish_debug_event, self._outbox.flush)
        self._replies.session, self._adapter = session, session.adapter

    @property
    def kernel_info(self) -> Content:
        return {**super().kernel_info, "supported_features": ["debugger"], "debugger": True}

    async def do_debug_request(self, msg: Content) -> Content:
        reply = self._adapter.answer(msg, self.log.exception)
        asyncio.get_running_loop().call_soon(self._adapter.follow_up, reply)  # once it is sent
        return reply
