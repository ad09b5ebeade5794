"""Diagnosing a text as a front end would, and following the fixes."""

from loops_repl import Session
from loops_repl.core.edits import apply
from loops_repl.core.source import Source
from loops_repl.session.base import warn_and_run
from tests.support import Transcript, enter


def reported(language, text, setup=""):
    """What the prompt reports for an input. Text that begins with `file:` is run as a file."""
    session = Session(language, max_steps=10_000, action=warn_and_run)
    assert session.run(setup).error is None
    if not text.startswith("file:"):
        return enter(session, text).findings
    session.execute_file(
        Source("program", text.removeprefix("file:"), "file"), transcript := Transcript()
    )
    return transcript.findings


def fixed_texts(text, diagnostic):
    """The text after each of the diagnostic's fixes."""
    return [apply(text.removeprefix("file:"), fix.edits) for fix in diagnostic.fixes]
