"""%help: the commands, the current language's constructs, and the session's own names."""

import re
import textwrap

from loops_repl import languages
from loops_repl.core.diagnostics import did_you_mean
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.text import listing
from loops_repl.core.vocabulary import Topic
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Command, Part, misuse
from loops_repl.session.console import Console
from loops_repl.session.options import with_example
from loops_repl.views.view import Text

_WIDTH = 78
_SEE_TOPICS = "`%help` lists the topics."


def show_help(session: BaseSession, console: Console, part: Part) -> None:
    word = re.sub(r"(?<=\w)(\(\))?[;?]*$", "", part.argument)
    if not word:
        console.show(Text(_overview(session, console)))
        return
    owner, _, name = word.rpartition(".") if re.fullmatch(r".+\.\w+", word) else ("", "", word)
    described = describe(session, name, owner)
    # If the user has a class `Stack`, do not also show a topic `stack`, even if keywords ignore
    # case.
    page = explain(session, word) if not described or word in _words(session) else None
    if not (described or page):
        near = did_you_mean(word.lstrip("%"), _choices(session))
        raise misuse(part, f"There is no help on `{word}`", f"{near} {_SEE_TOPICS}".lstrip())
    console.show(Text("\n\n".join(filter(None, (described, page)))))


def describe(session: BaseSession, name: str, owner: str = "") -> str | None:
    """A description of a variable or class, or of the member `owner.name`. Runs no code."""
    machine = session.machine
    with deep_recursion():
        if owner:
            entries = machine.members(owner)
        elif description := machine.describe(name):
            return description
        else:
            entries = machine.variables() + machine.definitions()
    entry = next((entry for entry in entries if entry.name == name), None)
    return entry and " = ".join(filter(None, (f"{name} : {entry.type}", entry.value)))


def explain(session: BaseSession, word: str) -> str | None:
    """The help on one construct, keyword, operator or command."""
    topics = languages.topics(session.language)
    if languages.vocabulary(session.language).ignores_case:
        word = word.lower()
    for topic in topics:
        if word in (topic.name, *topic.words):
            return _page(topic)
    if command := session.commands().get(word.lstrip("%")):
        sample = next((topic for topic in topics if topic.name == command.topic), topics[0])
        code = sample.example if command.takes_program else ""
        example = " ".join(filter(None, (f"%{command.name}", command.example, code)))
        options = listing([f"`{with_example(name)}`" for name in command.options], "and")
        options = options and f" Options: {options}."
        return _page(
            Topic(command.name, (), command.usage, f"{command.summary}.{options}", example)
        )
    return None


def _page(topic: Topic) -> str:
    example = textwrap.indent(topic.example, "    ")
    return f"{topic.form}\n\n{textwrap.fill(topic.rule, _WIDTH)}\n\nExample:\n{example}"


def _overview(session: BaseSession, console: Console) -> str:
    lines = [f"{languages.vocabulary(session.language).title}, by example"]
    for topic in languages.topics(session.language):
        lines.append(f"  {topic.name:<14}" + topic.example.replace("\n", "\n" + " " * 16))
    lines += ["", "Commands"]
    lines += [f"  {command.usage:<19}{command.summary}" for command in session.commands().values()]
    if console.key_help:
        lines += ["", "Keys", console.key_help]
    return "\n".join([*lines, "", "`NAME?` explains a keyword, a command, a variable or a class."])


def _words(session: BaseSession) -> list[str]:
    topics = languages.topics(session.language)
    words = [word for topic in topics for word in (topic.name, *topic.words) if word[0].isalpha()]
    return [*words, *session.commands()]


def _names(session: BaseSession) -> list[str]:
    with deep_recursion():
        return [entry.name for entry in session.machine.variables() + session.machine.definitions()]


def _choices(session: BaseSession) -> list[str]:
    return list(dict.fromkeys([*_words(session), *_names(session)]))


COMMANDS = (
    Command("help", "[NAME]", "Show this, or explain a name", "load", show_help, choices=_choices),
)
