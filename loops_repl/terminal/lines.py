"""The plain line reader, for piped input and for terminals that cannot move their cursor."""

from loops_repl import __version__, languages
from loops_repl.assistance import readiness
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.session import Session
from loops_repl.terminal.streams import StreamConsole

# Parsing a long input again after each line would be quadratic. Past this many lines, it is
# parsed only where its brackets balance.
_ALWAYS_PARSED = 100


def banner(session: Session) -> str:
    title = languages.vocabulary(session.language).title
    name = f"Loops {__version__}" + (f", speaking {title}" if title != "Loops" else "")
    return (
        f"{name}. Enter runs your input and Tab completes it.\n"
        "Type %help for help, and exit or Ctrl-D to leave."
    )


def prompts(session: Session) -> tuple[str, str]:
    """What stands before an input's first line, and before the others."""
    first = f"{session.language}[{session.next_number}]> "
    return first, "... ".rjust(len(first))


def read_piped(session: Session, console: StreamConsole) -> Diagnostic | None:
    """Runs every input, going on after errors. Returns the last error."""
    failure = None
    while not console.wants_to_leave and (text := _read_input(session, console, False)):
        failure = session.execute(text, console) or failure
        if failure and failure.kind == "Interrupted":
            break
    return failure


def read_typed(session: Session, console: StreamConsole) -> None:
    console.notify(banner(session))
    while not console.wants_to_leave:
        try:
            console.end_line()
            if not (text := _read_input(session, console, True)):
                console.end_line()
                return
            session.execute(text, console)
        except KeyboardInterrupt:
            continue


def _read_input(session: Session, console: StreamConsole, prompting: bool) -> str:
    """Lines up to the end of an input; "" when there are no more."""
    lines: list[str] = []
    open_brackets = 0
    while True:
        if prompting:
            console.write(prompts(session)[bool(lines)])
        if not (line := console.read_line()):
            return "".join(lines)
        lines.append(line.removeprefix("\ufeff").replace("\r\n", "\n"))
        open_brackets += sum(map(line.count, "({")) - sum(map(line.count, ")}"))
        if len(lines) <= _ALWAYS_PARSED or open_brackets <= 0:
            text = "".join(lines)
            if readiness(session, text).status != "incomplete":
                return text
