"""Publishes a cell's messages no faster than a browser can show them.

A browser lays out all of a cell's text again whenever more arrives, and does nothing else
meanwhile. So a running cell shows only its first LIVE_CHARACTERS. Later output goes into a backlog,
and only its last lines are shown, as a preview. The backlog is published when the cell ends, unless
the cell was interrupted.
"""

import time
import uuid
from bisect import bisect
from collections.abc import Callable
from itertools import groupby

from loops_repl.notebook import messages
from loops_repl.notebook.messages import Content, Message

Publish = Callable[[str, Content], object]
LIVE_CHARACTERS = 120_000  # the most that a running cell shows. The manual states this limit
LINE_COST = 20  # a new line takes as long to lay out as this many characters
LATEST_CHARACTERS, _LATEST_LINES = 1_000, 10  # the most in a preview
_TEXT_INTERVAL = 0.1  # seconds between batches of printed text
_PREVIEW_INTERVAL = 2.0  # seconds between updates of the preview


class Outbox:
    """An interrupt must not break off a job. The site ignores Stop while `is_busy`, and the
    desktop's subclass does the jobs on another thread."""

    def __init__(self) -> None:
        self.is_busy = False
        self.begin_cell(lambda kind, content: None)

    def begin_cell(self, publish: Publish) -> None:
        """Resets the state for a new cell. The previous cell must have ended with `flush`."""
        self._publish = publish
        self._live_room = LIVE_CHARACTERS
        self._unsent: list[str] = []
        self._backlog: list[Message] = []
        self._latest = ""  # the last characters printed, for the preview
        self._preview_id = ""
        self._cut_mark: Message | None = None
        self._needs_update = False  # whether there is text that `_update` has not handled
        self._update_due = time.monotonic() + _TEXT_INTERVAL  # a quick cell sends one batch

    def print(self, text: str, is_past_cap: bool = False) -> None:
        """Queues printed text. Text past the cell's cap on output appears only in the preview."""
        self._do(lambda: self._add_text(text, is_past_cap))

    def send(self, kind: str, content: Content) -> None:
        """Publishes the message after all the text before it."""
        self._do(self._forward_text)
        self._do(lambda: self._forward(kind, content))
        self._wait_for_jobs()

    def show_progress(self, text: str) -> None:
        """Shows the text in place of the preview, or of the last progress."""
        self._do(lambda: self._preview(text) if text or self._preview_id else None)

    def cut(self, warning: Message, mark: Message) -> None:
        """Publishes `mark` after the text so far, to show where the output reached its cap.

        If that text is still in the backlog, `warning` is published at once as well.
        """
        self._do(self._forward_text)
        self._do(lambda: self._send(*warning) if self._backlog else None)
        self._cut_mark = mark
        self.send(*mark)

    def drop_backlog(self) -> None:
        """Replaces the text in the backlog with a notice that quotes its last lines."""
        self._do(self._forward_text)
        self._do(self._drop_backlog)

    def flush(self) -> None:
        """Publishes everything, including the backlog, and returns when it has been sent."""
        self._do(self._forward_text)
        self._do(self._send_backlog)
        self._wait_for_jobs()

    def update_if_due(self) -> None:
        """Publishes the text printed so far, or a preview. Call this often while a cell runs."""
        if self._needs_update and time.monotonic() >= self._update_due:
            self._update()

    def _do(self, job: Callable[[], object]) -> None:
        try:
            self.is_busy = True
            job()
        finally:
            self.is_busy = False

    def _wait_for_jobs(self) -> None:
        """Returns at once, since `_do` has finished each job."""

    def _add_text(self, text: str, is_past_cap: bool) -> None:
        if not is_past_cap:
            self._unsent.append(text)
        self._latest = (self._latest + text)[-LATEST_CHARACTERS:]
        self._needs_update = True

    def _update(self) -> None:
        self._needs_update = False
        had_backlog = bool(self._backlog)
        self._forward_text()
        if had_backlog:
            self._preview(
                f"[More is held back until the cell ends. The latest:]\n{self._last_lines()}"
            )
        self._update_due = time.monotonic() + (
            _PREVIEW_INTERVAL if self._backlog else _TEXT_INTERVAL
        )

    def _forward_text(self) -> None:
        """Publishes as much unsent text as may be shown live, and puts the rest in the backlog."""
        text = "".join(self._unsent)
        self._unsent.clear()
        if not self._backlog and (live := _prefix_that_fits(text, self._live_room)):
            self._live_room -= _layout_cost(live)
            self._send(*messages.of_stream("stdout", live))
            text = text[len(live) :]
        if text:
            if not self._backlog:
                self._live_room, self._needs_update = 0, True
                self._update_due = time.monotonic() + _PREVIEW_INTERVAL
            self._backlog.append(messages.of_stream("stdout", text))

    def _forward(self, kind: str, content: Content) -> None:
        if self._backlog:
            self._backlog.append((kind, content))
        else:
            self._send(kind, content)

    def _drop_backlog(self) -> None:
        if self._backlog:
            notice = f"[The rest of the output is left out. It ended with:]\n{self._last_lines()}\n"
            others = [m for m in self._backlog if not _is_text(m) and m != self._cut_mark]
            self._backlog = [messages.of_stream("stderr", notice), *others]

    def _send_backlog(self) -> None:
        if self._preview_id:
            self._preview("")
        backlog, self._backlog, self._needs_update = self._backlog, [], False
        for is_text, run in groupby(backlog, _is_text):
            if is_text:  # as one message, which is laid out once
                self._send(*messages.of_stream("stdout", "".join(c["text"] for _, c in run)))
            else:
                for message in run:
                    self._send(*message)

    def _last_lines(self) -> str:
        return "\n".join(self._latest.splitlines()[-_LATEST_LINES:])

    def _preview(self, text: str) -> None:
        kind = "update_display_data" if self._preview_id else "display_data"
        self._preview_id = self._preview_id or uuid.uuid4().hex
        transient = {"display_id": self._preview_id}
        self._send(kind, {"data": {"text/plain": text}, "metadata": {}, "transient": transient})

    def _send(self, kind: str, content: Content) -> None:
        self._publish(kind, content)


def _is_text(message: Message) -> bool:
    return message[1].get("name") == "stdout"


def _layout_cost(text: str) -> int:
    return len(text) + LINE_COST * text.count("\n")


def _prefix_that_fits(text: str, room: int) -> str:
    """As much of the text as fits, in whole lines if it has any."""
    if _layout_cost(text) <= room:
        return text
    end = bisect(range(len(text)), room, key=lambda length: _layout_cost(text[:length])) - 1
    return text[: text.rfind("\n", 0, end) + 1 or end]
