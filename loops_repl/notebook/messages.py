"""The contents of Jupyter's messages, made from the session's results."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Any

from loops_repl.core.diagnostics import Diagnostic, render
from loops_repl.core.language import Answer
from loops_repl.core.text import plural, printable
from loops_repl.session.commands.completion import Completion
from loops_repl.views.view import View

Content = dict[str, Any]
Message = tuple[str, Content]  # the message's type, and its content
MAX_ERRORS = 50
HISTORY_SESSION = 1  # history is not kept across kernels, so there is only one session


def encodable(text: str) -> str:
    """Replaces lone surrogates, which can arrive as JSON escapes but cannot be sent as UTF-8."""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)


def of_stream(name: str, text: str) -> Message:
    return "stream", {"name": name, "text": text}


def of_remark(text: str) -> Message:
    """A display that JupyterLab draws like standard error, but that nbgrader does not penalise."""
    data = {"text/plain": text, "application/vnd.jupyter.stderr": text}
    return "display_data", {"data": data, "metadata": {}}


def of_answer(answer: Answer) -> Content:
    return {"data": {"text/plain": printable(answer.text)}, "metadata": {}}


def of_view(view: View) -> Content:
    forms = {"text/plain": view.text(), **view.rich()}
    return {"data": {kind: encodable(form) for kind, form in forms.items()}, "metadata": {}}


def of_errors(errors: Sequence[Diagnostic]) -> Content:
    """Front ends name a failure by its first error, and show the traceback."""
    # No colours: JupyterLab puts errors on red, where red carets vanish.
    shown = [render(error) for error in errors[:MAX_ERRORS]]
    if len(errors) > MAX_ERRORS:
        shown.append(f"… and {plural(len(errors) - MAX_ERRORS, 'more error')}.")
    return {"ename": errors[0].kind, "evalue": printable(errors[0].message), "traceback": shown}


def of_completions(start: int, end: int, completions: Sequence[Completion]) -> Content:
    details = [
        {"start": start, "end": end, "text": text, "type": kind, "signature": printable(detail)}
        for text, kind, detail in completions
    ]
    return {
        "matches": [completion.text for completion in completions],
        "cursor_start": start,
        "cursor_end": end,
        "metadata": {"_jupyter_types_experimental": details},  # JupyterLab's menu shows these
    }


def of_inspection(text: str | None) -> Content:
    data = {"text/plain": printable(text)} if text else {}
    return {"found": bool(text), "data": data, "metadata": {}}


def of_history(inputs: Sequence[tuple[int, str]], with_output: bool) -> Content:
    rows = [(HISTORY_SESSION, n, (text, None) if with_output else text) for n, text in inputs]
    return {"history": rows}


def search(inputs: Sequence[tuple[int, str]], pattern: str, unique: bool) -> list[tuple[int, str]]:
    """The inputs that match a glob; if `unique`, only the latest of each text."""
    found = [(number, text) for number, text in inputs if fnmatchcase(text, pattern)]
    latest = {text: number for number, text in found}
    return [(number, text) for number, text in found if not unique or latest[text] == number]
