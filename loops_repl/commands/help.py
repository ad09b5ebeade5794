"""%help: the commands and the current language's constructs, each with an example."""

import textwrap

from loops_repl import languages
from loops_repl.core.diagnostics import did_you_mean
from loops_repl.core.vocabulary import Topic
from loops_repl.session import Session
from loops_repl.session.command import Command, Part, misuse
from loops_repl.session.console import Console
from loops_repl.views.view import Text

_WIDTH = 78


def show_help(session: Session, console: Console, part: Part) -> None:
    text = explain(session, part.argument) if part.argument else _overview(session, console)
    if text is None:
        advice = f"{did_you_mean(part.argument, _words(session))} `%help` lists the topics."
        raise misuse(part, f"There is no help on `{part.argument}`", advice.lstrip())
    console.show(Text(text))


def explain(session: Session, word: str) -> str | None:
    """The help on one construct, keyword, operator or command."""
    topics = languages.topics(session.language)
    if languages.vocabulary(session.language).ignores_case:
        word = word.lower()
    for topic in topics:
        if word in (topic.name, *topic.words):
            return _page(topic)
    if command := session.commands().get(word.lstrip("%")):
        loop = next((topic for topic in topics if topic.name == "while"), topics[0])
        code = loop.example if command.takes_code else ""
        example = " ".join(filter(None, (f"%{command.name}", command.example, code)))
        return _page(Topic(command.name, (), command.usage, f"{command.summary}.", example))
    return None


def _page(topic: Topic) -> str:
    example = textwrap.indent(topic.example, "    ")
    return f"{topic.form}\n\n{textwrap.fill(topic.rule, _WIDTH)}\n\nExample:\n{example}"


def _overview(session: Session, console: Console) -> str:
    lines = [f"{languages.vocabulary(session.language).title}, by example"]
    for topic in languages.topics(session.language):
        lines.append(f"  {topic.name:<14}" + topic.example.replace("\n", "\n" + " " * 16))
    lines += ["", "Commands"]
    lines += [f"  {command.usage:<19}{command.summary}" for command in session.commands().values()]
    if console.key_help:
        lines += ["", "Keys", console.key_help]
    return "\n".join([*lines, "", "`%help NAME` explains a construct or a command."])


def _words(session: Session) -> list[str]:
    topics = languages.topics(session.language)
    words = [word for topic in topics for word in (topic.name, *topic.words) if word[0].isalpha()]
    return [*words, *session.commands()]


COMMANDS = (
    Command("help", "[TOPIC]", "Show this, or explain a topic", "load", show_help, choices=_words),
)
