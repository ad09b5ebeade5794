"""The one thread that publishes cells' messages, no faster than Jupyter can take them.

A Jupyter server drops messages past 1,000 a second, so a pause follows each. A browser lays out
all of a cell's text again whenever more arrives, and does nothing else meanwhile. So a running cell
shows only as much as is quick to lay out. What follows goes into a backlog, whose last lines are
shown as a preview, and which is published if the cell ends by itself.

The thread lasts, because ipykernel opens a socket for each thread that sends.
"""

import logging
import threading
import time
import uuid
from bisect import bisect
from collections.abc import Callable
from itertools import groupby
from queue import Empty, SimpleQueue

from loops_kernel import messages
from loops_kernel.messages import Content, Message

Publish = Callable[[str, Content], object]
LIVE_CHARACTERS = 120_000  # that a running cell may show. docs/jupyter.md states it
LINE_COST = 20  # a new line takes as long to lay out as so many characters
LATEST_CHARACTERS, _LATEST_LINES = 1_000, 10  # the most in a preview
_PAUSE, _GATHERING, _PREVIEWING = 0.004, 0.1, 2.0  # seconds between messages, texts and previews


class Outbox:
    """Its methods only queue a job, which an interrupt cannot leave half done."""

    def __init__(self, log: logging.Logger) -> None:
        self._log = log
        self._jobs: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self._message_due = 0.0
        self.begin_cell(lambda kind, content: None)
        threading.Thread(target=self._serve, daemon=True).start()

    def begin_cell(self, publish: Publish) -> None:
        """The cell before must have ended with `flush`."""
        self._publish = publish
        self._room = LIVE_CHARACTERS
        self._gathered: list[str] = []
        self._backlog: list[Message] = []
        self._latest = ""  # the end of all that was printed
        self._preview_id = ""
        self._cut_mark: Message | None = None
        self._is_waiting = False  # whether there is text for `_update`
        self._update_due = time.monotonic() + _GATHERING  # so a quick cell sends one text

    def print(self, text: str, is_past_cap: bool = False) -> None:
        """Text past the cap is only ever previewed."""
        self._jobs.put(lambda: self._take(text, is_past_cap))

    def send(self, kind: str, content: Content) -> None:
        """Publishes the message after all the text before it."""
        self._jobs.put(self._pass_text)
        self._jobs.put(lambda: self._pass(kind, content))
        self._wait()

    def cut(self, warning: Message, mark: Message) -> None:
        """The mark follows the text. The warning goes at once, if that text is held back."""
        self._jobs.put(self._pass_text)
        self._jobs.put(lambda: self._send(*warning) if self._backlog else None)
        self._cut_mark = mark
        self.send(*mark)

    def drop_backlog(self) -> None:
        """Leaves out the text that is held back, but for its last lines."""
        self._jobs.put(self._pass_text)
        self._jobs.put(self._drop)

    def flush(self) -> None:
        """Publishes everything, and waits for that."""
        self._jobs.put(self._pass_text)
        self._jobs.put(self._release)
        self._wait()

    def _wait(self) -> None:
        done: SimpleQueue[None] = SimpleQueue()
        self._jobs.put(lambda: done.put(None))
        done.get()

    def _serve(self) -> None:
        while True:
            patience = self._update_due - time.monotonic() if self._is_waiting else None
            try:
                is_due = patience is not None and patience <= 0
                job = self._update if is_due else self._jobs.get(timeout=patience)
            except Empty:
                continue
            try:
                job()
            except Exception:  # the kernel would wait for ever on a dead thread
                self._log.exception("A message was lost")

    def _take(self, text: str, is_past_cap: bool) -> None:
        if not is_past_cap:
            self._gathered.append(text)
        self._latest = (self._latest + text)[-LATEST_CHARACTERS:]
        self._is_waiting = True

    def _update(self) -> None:
        self._is_waiting = False
        had_backlog = bool(self._backlog)
        self._pass_text()
        if had_backlog:
            self._preview(f"[More is held back until the cell ends. The latest:]\n{self._ending()}")
        self._update_due = time.monotonic() + (_PREVIEWING if self._backlog else _GATHERING)

    def _pass_text(self) -> None:
        text = "".join(self._gathered)
        self._gathered.clear()
        if not self._backlog and (live := _beginning(text, self._room)):
            self._room -= _cost(live)
            self._send(*messages.of_stream("stdout", live))
            text = text[len(live) :]
        if text:
            if not self._backlog:
                self._room, self._is_waiting = 0, True
                self._update_due = time.monotonic() + _PREVIEWING
            self._backlog.append(messages.of_stream("stdout", text))

    def _pass(self, kind: str, content: Content) -> None:
        if self._backlog:
            self._backlog.append((kind, content))
        else:
            self._send(kind, content)

    def _drop(self) -> None:
        if self._backlog:
            notice = f"[The rest of the output is left out. It ended with:]\n{self._ending()}\n"
            others = [m for m in self._backlog if not _is_text(m) and m != self._cut_mark]
            self._backlog = [messages.of_stream("stderr", notice), *others]

    def _release(self) -> None:
        if self._preview_id:
            self._preview("")
        backlog, self._backlog, self._is_waiting = self._backlog, [], False
        for is_text, run in groupby(backlog, _is_text):
            if is_text:  # as one message, which is laid out once
                self._send(*messages.of_stream("stdout", "".join(c["text"] for _, c in run)))
            else:
                for message in run:
                    self._send(*message)

    def _ending(self) -> str:
        return "\n".join(self._latest.splitlines()[-_LATEST_LINES:])

    def _preview(self, text: str) -> None:
        kind = "update_display_data" if self._preview_id else "display_data"
        self._preview_id = self._preview_id or uuid.uuid4().hex
        transient = {"display_id": self._preview_id}
        self._send(kind, {"data": {"text/plain": text}, "metadata": {}, "transient": transient})

    def _send(self, kind: str, content: Content) -> None:
        time.sleep(max(0, self._message_due - time.monotonic()))
        self._publish(kind, content)
        self._message_due = time.monotonic() + _PAUSE


def _is_text(message: Message) -> bool:
    return message[1].get("name") == "stdout"


def _cost(text: str) -> int:
    return len(text) + LINE_COST * text.count("\n")


def _beginning(text: str, room: int) -> str:
    """As much of the text as fits, in whole lines if it has any."""
    if _cost(text) <= room:
        return text
    end = bisect(range(len(text)), room, key=lambda length: _cost(text[:length])) - 1
    return text[: text.rfind("\n", 0, end) + 1 or end]
