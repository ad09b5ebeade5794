"""%vars, %reset, %history, %lang and %quit."""

from loops_repl import languages
from loops_repl.core.diagnostics import did_you_mean
from loops_repl.core.text import listing
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Command, Part, misuse, refuse_argument
from loops_repl.session.console import Console
from loops_repl.views.view import Table, Text


def show_variables(session: BaseSession, console: Console, part: Part) -> None:
    refuse_argument(part)
    if entries := session.machine.variables():
        console.show(Table(("Name", "Type", "Value"), entries))
    else:
        console.show(Text("No variables yet."))
        if advice := session.machine.how_to_explore():
            console.notify(advice)


def reset(session: BaseSession, console: Console, part: Part) -> None:
    if part.argument != "-f":  # IPython's `-f` skips a confirmation; we accept and ignore it
        refuse_argument(part)
    session.reset()
    console.notify(f"Forgot the {languages.vocabulary(session.language).title} variables.")


def show_history(session: BaseSession, console: Console, part: Part) -> None:
    refuse_argument(part)
    lines = [
        f"{number:>4}: " + text.strip("\n").replace("\n", "\n      ")
        for number, text in session.history
        if text.strip() != "%history"
    ]
    console.show(Text("\n".join(lines) or "No inputs yet."))


def choose_language(session: BaseSession, console: Console, part: Part) -> None:
    if not part.argument:
        others = [name for name in languages.NAMES if name != session.language]
        console.show(Text(session.language))
        console.notify(f"`%lang NAME` switches to {listing(others)}.")
    elif name := _language_named(part.argument):
        session.switch_language(name, console)
    else:
        advice = did_you_mean(part.argument, languages.NAMES)
        message = f"There is no language `{part.argument}`"
        raise misuse(part, message, f"{advice} Choose {listing(languages.NAMES)}.".lstrip())


def leave(session: BaseSession, console: Console, part: Part) -> None:
    refuse_argument(part)
    console.leave()


def _language_named(argument: str) -> str | None:
    return argument.lower() if argument.lower() in languages.NAMES else None


COMMANDS = (
    Command("vars", "", "Show the variables, with types and values", "", show_variables),
    Command("reset", "", "Forget the variables", "", reset),
    Command("history", "", "List the inputs so far", "", show_history),
    Command(
        "lang",
        "[NAME]",
        "Show or switch the language; each keeps its own state",
        languages.NAMES[1],
        choose_language,
        switches_to=_language_named,
        choices=lambda session: languages.NAMES,
    ),
    Command("quit", "", "Leave the prompt", "", leave),
)
