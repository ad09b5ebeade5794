"""Answers about the editor's text. They run no code but an exercise's inputs."""

from loops_repl import languages
from loops_repl.analysis import Document
from loops_repl.core.files import UnreadableFile, to_source
from loops_repl.core.text import printable
from loops_repl.session import Session
from loops_repl.web.engine import messages
from loops_repl.web.engine.messages import Json

_MOST_FINDINGS = 100
_MOST_STEPS = 1_000_000  # of an exercise's inputs


class Editing:
    def __init__(self) -> None:
        self._document = Document(languages.DEFAULT)
        self._identity: tuple[str, str, str] | None = None  # its language, name and inputs

    def check(self, program: Json) -> list[Json]:
        return list(
            map(messages.of_diagnostic, self._updated(program).diagnostics()[:_MOST_FINDINGS])
        )

    def complete(self, program: Json, cursor: int) -> Json:
        text = program["text"]
        found = self._updated(program).completions(messages.from_utf16(text, cursor))
        return messages.of_completions(text, *found)

    def describe(self, program: Json, cursor: int) -> str | None:
        hover = self._updated(program).hover(messages.from_utf16(program["text"], cursor))
        return printable("\n\n".join(filter(None, (hover.code, hover.text)))) if hover else None

    def decode(self, name: str, data: list[int]) -> Json:
        """The text of a file that the user has opened."""
        decode = languages.load(languages.of_file(name) or languages.DEFAULT).decode
        try:
            return {"text": to_source(name, bytes(data), decode, "script").text}
        except UnreadableFile as problem:
            return {"problem": str(problem)}

    def _updated(self, program: Json) -> Document:
        """The document with the program's text. It remembers the last text that parsed."""
        before = program.get("inputs", {}).get("before", "")
        language, name, _ = identity = program["language"], program["name"], before
        if identity != self._identity:
            session = Session(language, max_steps=_MOST_STEPS)
            session.run(before)
            self._identity = identity
            self._document = Document(language, name, "script", session.machine)
        self._document.update(program["text"])
        return self._document
