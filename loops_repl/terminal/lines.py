"""The plain line reader, for piped input and for terminals that cannot move their cursor."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.systems import system
from loops_repl.core.version import __version__
from loops_repl.session import Session
from loops_repl.session.interrupts import Interrupts
from loops_repl.session.readiness import open_braces, readiness
from loops_repl.session.transcripts import begins_with_prompt
from loops_repl.terminal.streams import StreamConsole

# Parsing a long input again after each line would be quadratic. Past this many lines, it is
# parsed only where it looks as if it may end.
_MAX_LINES_ALWAYS_PARSED = 30


def banner(session: Session, has_editor: bool) -> str:
    title = languages.vocabulary(session.language).title
    name = f"Loops {__version__}" + (f", speaking {title}" if title != "Loops" else "")
    if not has_editor:  # Tab does nothing, and the key that ends input depends on the system
        return f"{name}. Enter runs your input.\nType %help for help, and exit to leave."
    return (
        f"{name}. Enter runs your input and Tab completes it.\n"
        "Type %help for help, and exit or Ctrl-D to leave."
    )


def prompts(session: Session) -> tuple[str, str]:
    """The prompt for an input's first line, and the prompt for its later lines."""
    first = f"{session.language}[{session.next_number}]> "
    return first, "... ".rjust(len(first))


def read_typed(session: Session, console: StreamConsole) -> None:
    console.notify(banner(session, has_editor=False))
    interrupts = Interrupts()
    interrupts.watch_finalizers()
    while not console.wants_to_leave:
        interrupts.begin_request()
        with suppress(KeyboardInterrupt):
            interrupts.allow(partial(_read_and_run, session, console))
    console.end_line()


def _read_and_run(session: Session, console: StreamConsole) -> None:
    console.end_line()
    lines: list[str] = []
    while not lines or _status(session, lines) == "incomplete":
        console.write(prompts(session)[bool(lines)])
        if not (line := console.read_line()):
            break
        lines.append(line)
        # Take the whole of a pasted transcript, so that its replies are not read as inputs.
        while line and begins_with_prompt(lines[0]) and system.has_typed_ahead():
            lines.append(line := console.read_line())
    if lines:
        session.execute("".join(lines), console)
    else:
        console.leave()


def read_piped(session: Session, console: StreamConsole) -> Diagnostic | None:
    """Runs every input, going on after errors. Returns the last error."""
    pipe, failure = _PipeReader(session, console.next_line), None
    console.next_line = pipe.read_line  # a program that reads gets the lines after its own
    while not console.wants_to_leave and (text := pipe.read_input()):
        failure = session.execute(text, console) or failure
        if failure and failure.kind == "Interrupted":
            break
    return failure


class _PipeReader:
    def __init__(self, session: Session, next_line: Callable[[], str]) -> None:
        self._session = session
        self._next_line = next_line
        self._put_back: deque[str] = deque()  # lines that were read and put back

    def read_line(self) -> str:
        return self._put_back.popleft() if self._put_back else self._next_line()

    def read_input(self) -> str:
        """The lines up to the end of an input; "" when there are no more."""
        lines: list[str] = []
        braces = 0
        while line := self.read_line():
            lines.append(line)
            if begins_with_prompt(lines[0]):
                return line + self._up_to_next_prompt()
            braces += open_braces(line)
            if len(lines) > _MAX_LINES_ALWAYS_PARSED and (
                braces > 0 or self._input_continues_after(line)
            ):
                continue
            status = _status(self._session, lines)
            if status == "invalid":
                lines += self._rest_of_block(braces)
            if status != "incomplete":
                break
        return "".join(lines)

    def _up_to_next_prompt(self) -> str:
        """The rest of one input of a transcript, with its reply."""
        lines = []
        while (line := self.read_line()) and not begins_with_prompt(line):
            lines.append(line)
        self._put_back.appendleft(line)
        return "".join(lines)

    def _input_continues_after(self, line: str) -> bool:
        """Whether this line is unfinished by itself, or the next line begins with `else`."""
        if _status(self._session, [line]) == "incomplete":
            return True
        self._put_back.appendleft(self.read_line())
        return self._put_back[0].split()[:1] == ["else"]

    def _rest_of_block(self, braces: int) -> list[str]:
        """Reads to the end of a block with a syntax error, so its other lines do not run alone.

        `braces` is the number of open braces. If they are never closed, the lines are put back.
        """
        lines: list[str] = []
        while braces > 0 and (line := self.read_line()):
            lines.append(line)
            braces += open_braces(line)
        if braces > 0:
            self._put_back.extendleft(reversed(lines))
            return []
        return lines


def _status(session: Session, lines: list[str]) -> str:
    text = "".join(lines).removeprefix("\ufeff").replace("\r\n", "\n")
    return readiness(session, text.removesuffix("\n")).status
