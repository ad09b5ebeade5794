"""The keys that depend on the language: Enter, `}`, Tab and Backspace."""

import re

from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import emacs_insert_mode, has_focus, has_selection, vi_insert_mode
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from loops_repl import languages
from loops_repl.session import Session
from loops_repl.session.readiness import INDENT, open_braces, readiness
from loops_repl.session.transcripts import begins_with_prompt

# Alt-Enter sends the same keys as Esc then Enter. The help omits it, because Windows uses it for
# full screen and Macs have no Alt key.
KEY_HELP = """\
  Enter              Run a finished input, or continue an unfinished one
  Esc then Enter     Run it, finished or not
  Ctrl-O             Add a line without running
  Tab                Complete a keyword, variable, command or path
  Up, Ctrl-R, Right  Recall an input, search for one, take the grey suggestion
  Ctrl-C, Ctrl-D     Stop a program or drop the input; leave"""


def key_bindings(session: Session) -> KeyBindings:
    keys = KeyBindings()
    editing = has_focus("DEFAULT_BUFFER") & ~has_selection
    inserting = editing & (emacs_insert_mode | vi_insert_mode)

    def add_line(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        indent = ""
        if not _queued_text(event):  # pasted lines have their own indentation
            indent = readiness(session, buffer.document.text_before_cursor).indent
        buffer.insert_text("\n" + indent)

    @keys.add("enter", filter=editing)
    def enter(event: KeyPressEvent) -> None:
        buffer, queued = event.current_buffer, _queued_text(event)
        _dedent_keyword(session, buffer)
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif not inserting():  # vi's command mode
            buffer.validate_and_handle()
        elif "\n" in buffer.document.text_after_cursor.rstrip():
            add_line(event)
        elif _should_continue(session, buffer.text, queued):
            if not buffer.document.text_after_cursor.strip():
                buffer.cursor_position = len(buffer.text)
            add_line(event)
        else:
            buffer.validate_and_handle()

    @keys.add("escape", "enter", filter=editing)
    def run_anyway(event: KeyPressEvent) -> None:
        event.current_buffer.validate_and_handle()

    keys.add("c-o", filter=editing & emacs_insert_mode)(add_line)

    @keys.add("}", filter=inserting)
    def close_brace(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        margin = buffer.document.current_line_before_cursor
        if margin.isspace():
            status, indent = readiness(session, buffer.document.text_before_cursor + "}")
            if status != "invalid":
                buffer.delete_before_cursor(len(margin))
                buffer.insert_text(indent)
        buffer.insert_text("}")

    @keys.add("tab", filter=inserting)
    def tab(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        line = buffer.document.current_line_before_cursor
        is_pasted = "\n" in _queued_text(event).rstrip("\n") or line.endswith((";", "{", "}"))
        if not line.strip() or is_pasted:
            buffer.insert_text(INDENT)
        elif buffer.complete_state:
            buffer.complete_next()
        else:
            buffer.start_completion(insert_common_part=True)

    @keys.add("backspace", filter=inserting)
    def backspace(event: KeyPressEvent) -> None:
        margin = event.current_buffer.document.current_line_before_cursor
        is_indent = margin.endswith(INDENT) and margin.isspace()
        event.current_buffer.delete_before_cursor(len(INDENT) if is_indent else event.arg)

    return keys


def _dedent_keyword(session: Session, buffer: Buffer) -> None:
    """Dedents a line that begins with a word such as `fi`, unless the user changed its indent."""
    document = buffer.document
    line, margin = document.current_line_before_cursor, document.leading_whitespace_in_current_line
    word = re.match(r"\w*", line.lstrip())
    if not (margin and word and word[0] in languages.vocabulary(session.language).dedents):
        return
    if margin == readiness(session, document.text_before_cursor.removesuffix(line)).indent:
        buffer.delete_before_cursor(len(line))
        buffer.insert_text(line.removeprefix(INDENT))


def _should_continue(session: Session, text: str, queued: str) -> bool:
    """Whether Enter should continue the input rather than run it."""
    if queued.strip() and begins_with_prompt(text):  # take the whole of a pasted transcript
        return True
    status = readiness(session, text).status
    if status == "incomplete":
        # Enter on a second blank line gives up, and shows what is missing.
        lines = text.split("\n")
        return bool(queued) or len(lines) < 3 or bool("".join(lines[-2:]).strip())
    if status == "invalid":
        # Take the rest of a pasted block too, or its remaining lines would run by themselves.
        return open_braces(text) > 0 >= open_braces(text + queued)
    # In a paste, the next line may be one that cannot stand alone, such as an optional `else`.
    following = queued.lstrip().partition("\n")[0]
    joined = f"{text}\n{following}"
    is_invalid_alone = readiness(session, following).status == "invalid"
    return is_invalid_alone and readiness(session, joined).status != "invalid"


def _queued_text(event: KeyPressEvent) -> str:
    """Keys that have arrived but are not yet handled: a paste, if the terminal does not mark it."""
    queue = event.app.key_processor.input_queue
    text = "".join(key.data for key in queue if len(key.data) == 1)
    return text.replace("\r", "\n")
