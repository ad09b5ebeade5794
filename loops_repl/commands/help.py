"""%help: the commands and the current language's constructs, each with an example."""

import textwrap

from loops_repl import languages
from loops_repl.core.diagnostics import did_you_mean
from loops_repl.core.vocabulary import Topic
from loops_repl.session import Session
from loops_repl.session.command import Command, misuse
from loops_repl.session.console import Console
from loops_repl.session.inputs import Part
from loops_repl.views.view import Text

_WIDTH = 78


def show_help(session: Session, console: Console, part: Part) -> None:
    language = session.language
    text = explain(language, part.argument) if part.argument else _overview(language, console)
    if text is None:
        advice = f"{did_you_mean(part.argument, _words(language))} `%help` lists the topics."
        raise misuse(part, f"There is no help on `{part.argument}`", advice.lstrip())
    console.show(Text(text))


def explain(language: str, word: str) -> str | None:
    """The help on one construct, keyword, operator or command."""
    if languages.vocabulary(language).ignores_case:
        word = word.lower()
    for topic in languages.topics(language):
        if word in (topic.name, *topic.words):
            return _page(topic)
    if command := _commands().get(word.lstrip("%")):
        loop = next(topic for topic in languages.topics(language) if topic.name == "while")
        code = loop.example if command.takes_code else ""
        example = " ".join(filter(None, (f"%{command.name}", command.example, code)))
        return _page(Topic(command.name, (), command.usage, f"{command.summary}.", example))
    return None


def _page(topic: Topic) -> str:
    example = textwrap.indent(topic.example, "    ")
    return f"{topic.form}\n\n{textwrap.fill(topic.rule, _WIDTH)}\n\nExample:\n{example}"


def _overview(language: str, console: Console) -> str:
    lines = [f"{languages.vocabulary(language).title}, by example"]
    for topic in languages.topics(language):
        lines.append(f"  {topic.name:<14}" + topic.example.replace("\n", "\n" + " " * 16))
    lines += ["", "Commands"]
    lines += [f"  {command.usage:<19}{command.summary}" for command in _commands().values()]
    if console.key_help:
        lines += ["", "Keys", console.key_help]
    return "\n".join([*lines, "", "`%help NAME` explains a construct or a command."])


def _words(language: str) -> list[str]:
    topics = languages.topics(language)
    words = [word for topic in topics for word in (topic.name, *topic.words) if word[0].isalpha()]
    return [*words, *_commands()]


def _commands() -> dict[str, Command]:
    from loops_repl.commands import COMMANDS  # the table that this module is part of

    return COMMANDS


COMMANDS = (
    Command("help", "[TOPIC]", "Show this, or explain a topic", "load", show_help, choices=_words),
)
