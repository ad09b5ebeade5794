"""%outcomes: trying every schedule of a program's races."""

import time
from collections.abc import Callable

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError, did_you_mean, error
from loops_repl.core.freeing import free_traceback
from loops_repl.core.limits import TimeIsUp
from loops_repl.core.run.errors import diagnose
from loops_repl.core.run.output import Output
from loops_repl.core.run.search import MAX_STATES, Search, SearchLimit
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Command, Part, how_to_give
from loops_repl.session.console import Console
from loops_repl.views.outcomes import OutcomesView
from loops_repl.views.view import Text

_SECONDS_BETWEEN_REPORTS = 0.5


def outcomes(session: BaseSession, console: Console, part: Part) -> None:
    shown, limit = part.options.get("--show"), part.options.get("--max-states", MAX_STATES)
    space = session.machine.states([part.tree], shown, limit, session.max_steps)
    if space is None:
        title = languages.vocabulary(session.language).title
        console.show(Text(f"A {title} program has one outcome, because {title} has no races."))
        return
    for name in shown or ():
        if name not in space.names:
            message = f"There is no top-level variable `{name}` to show"
            raise error("EvalError", message, part.span, did_you_mean(name, space.names))
    search, reason, interruption = Search(space, limit), "", None
    try:
        Output(console.write).supervise(lambda: search.explore(_progress(console)), session.timeout)
    except SearchLimit as stop:
        way = how_to_give(console, part, "outcomes", f"--max-states {limit * 10}")
        reason = f"{stop}. To search further, {way}"
    except TimeIsUp:
        reason = "it reached the time limit"
    except MemoryError:
        reason = "there was not enough memory"
    except KeyboardInterrupt as stop:
        reason, interruption = "it was interrupted", diagnose(stop, part.span)
        free_traceback(stop)
    finally:
        console.show_progress("")
    source = part.tree.span.source
    code = f'"{part.script}"' if part.script else source.text[source.start :].lstrip()
    how_to_merge = how_to_give(console, part, "outcomes", "--show NAMES")
    console.show(OutcomesView(*search.outcomes(), reason, bool(shown), code, how_to_merge))
    if interruption:
        raise LanguageError(interruption)


def _progress(console: Console) -> Callable[[int], None]:
    due = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    def report(states: int) -> None:
        nonlocal due
        if time.monotonic() > due:
            console.show_progress(f"Searching: {states:,} states so far")
            due = time.monotonic() + _SECONDS_BETWEEN_REPORTS

    return report


COMMANDS = (
    Command(
        "outcomes",
        "CODE",
        "Try every schedule of the code's races, and list the outcomes",
        "",
        outcomes,
        options=("--show", "--max-states"),
        topic="parallel",
    ),
)
