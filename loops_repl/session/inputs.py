"""Splitting an input into parts, each a stretch of code or one `%` command, and parsing them all.

Every part is parsed before any part runs, so an input with a syntax error runs nothing.
This input has five parts:

    x = 1;               1. code, which extends to the next command
    y = 2;
    %time x + y          2. a command whose code is complete on the command's own line
    y?                   3. not valid as code, so a question: the same as `%help y`
    %vars                4. a command that takes no code
    %trace while x <= 3  5. a command whose code is unfinished on the command's own line,
      do x = x + 1;         and so takes all the rest of the input, as `%%trace` always does
"""

import re
from contextlib import suppress

from loops_repl import languages
from loops_repl.core.diagnostics import Diagnostic, IncompleteInput, LanguageError, error
from loops_repl.core.source import Source, Span
from loops_repl.session.bare_words import bare_command
from loops_repl.session.base import BaseSession
from loops_repl.session.command import Command, Part
from loops_repl.session.command_lines import CommandLine, command_lines, find_command
from loops_repl.session.options import split_options, wrong_option
from loops_repl.session.paths import script_named
from loops_repl.session.questions import find_question
from loops_repl.session.transcripts import begins_with_prompt, pasted_inputs

_STARTS_WITH_COMMAND = r"\s*%%?[^\W\d]"


def code_part(source: Source, language: str) -> Part:
    """The whole source as one part of plain code."""
    return Part(source.beginning(), tree=languages.parse(language, source))


def split(source: Source, session: BaseSession, offer_fixes: bool = False) -> list[Part]:
    """The input's parts. Raises LanguageError, or IncompleteInput if more lines could finish it."""
    splitter = _Splitter(session)
    try:
        if not begins_with_prompt(source.text):
            return splitter.split(source)
        parts = []
        for code, with_reply in pasted_inputs(source):
            try:
                parts += splitter.split(code)
            except IncompleteInput:  # the lines below must be more code, and not a reply
                parts += splitter.split(with_reply)
        return parts
    except LanguageError as failure:
        if not offer_fixes:
            raise
        # Only the splitter knows the language of code that follows a `%lang` line.
        [checked] = session.with_fixes([failure.diagnostic], splitter.language)
        raise LanguageError(checked) from None


class _Splitter:
    """Reads inputs from top to bottom, and follows their changes of language."""

    def __init__(self, session: BaseSession) -> None:
        self._session = session
        self.language = session.language  # the language that the next part will run in

    def split(self, source: Source) -> list[Part]:
        if command := bare_command(source, self._session):
            return [command]
        self._source = source
        self._position = source.start  # where the next part starts
        self._unfinished: Diagnostic | None = None  # the error in code that a `%` line interrupts
        parts: list[Part] = []
        for line in command_lines(source):
            if line.start < self._position:  # an earlier command took the rest of the input
                break
            try:
                parts += self._code_up_to(line.start)
            except IncompleteInput as incomplete:
                # This line may be inside a block comment, so read on as if it were code.
                self._unfinished = self._unfinished or incomplete.diagnostic
                continue
            parts.append(part := self._command(line))
            self.language = _language_after(part) or self.language
        return parts + self._code_up_to(len(self._source.text))

    def _code_up_to(self, end: int) -> list[Part]:
        """The parts from the current position to `end`."""
        try:
            parts = self._code_and_questions(self._position, end)
        except IncompleteInput:
            raise
        except LanguageError as failure:
            # If reading past a `%` line did not help, the mistake is the unfinished code above it.
            raise LanguageError(self._unfinished or failure.diagnostic) from None
        self._unfinished = None
        return parts

    def _command(self, line: CommandLine) -> Part:
        """The command on this line, with its argument and its code."""
        commands = self._session.commands()
        self._position = line.end
        if line.name.endswith("?") and not line.rest:  # `%load?`
            return Part(line.head, commands["help"], f"%{line.name.rstrip('?')}")
        command = find_command(line, commands)
        options, rest = split_options(line.rest, command.options, line.head)
        wrong = wrong_option(
            Span(self._source, line.end - len(rest), line.end), command.options, line.head
        )
        if wrong and rest.startswith("--") and not command.takes_code:
            raise wrong
        try:
            part = self._argument_and_code(command, line._replace(rest=rest))
        except LanguageError as failure:
            # `--x` is also valid code, so it counts as a wrong option only if parsing fails.
            raise wrong or failure from None
        return part._replace(options=options)

    def _argument_and_code(self, command: Command, line: CommandLine) -> Part:
        if not command.takes_code:
            end = line.end - len(line.rest) + len(line.rest.rstrip())
            return Part(line.head._replace(end=end), command, line.rest.strip())
        argument, code = command.split_argument(line.rest, line.head)
        if command.takes_program and (script := script_named(code)):
            return Part(line.head._replace(end=line.end), command, argument, script=script)
        parsed = self._code_of_command(command, line, start=line.end - len(code))
        return Part(line.head, command, argument, parsed.tree)

    def _code_of_command(self, command: Command, line: CommandLine, start: int) -> Part:
        """The rest of the line if that is complete code, or else the rest of the input."""
        if not line.takes_whole_cell:
            with suppress(IncompleteInput):
                if code := self._code(start, line.end):
                    return code[0]
        text, message = self._source.text, f"`%{command.name}` needs some code"
        if re.match(_STARTS_WITH_COMMAND, text[start:]):
            raise error("SyntaxError", f"{message}, not another command", line.head, command.advice)
        self._position = len(text)
        if code := self._code(start, len(text)):
            return code[0]
        raise IncompleteInput(Diagnostic("SyntaxError", message, line.head, command.advice))

    def _code_and_questions(self, start: int, end: int) -> list[Part]:
        """The parts between two offsets. Only text that fails to parse can hold a question."""
        try:
            return self._code(start, end)
        except LanguageError as failure:
            question = find_question(self._source, start, end, failure)
            if question is None:
                raise
            try:
                before = self._code(start, question.line_start)
            except LanguageError:
                raise failure from None
        help_part = Part(question.span, self._session.commands()["help"], question.topic)
        return [*before, help_part, *self._code_and_questions(question.span.end, end)]

    def _code(self, start: int, end: int) -> list[Part]:
        """One part for the code between two offsets, or no part if that text is blank."""
        name, text = self._source.name, self._source.text
        if not text[start:end].strip(" \t\n"):
            return []
        return [code_part(Source(name, text[:end], "input", start), self.language)]


def _language_after(part: Part) -> str | None:
    """The language that a command will switch to, as `%lang cool` and `%load a.cl` do."""
    assert part.command
    return languages.of_file(part.script) or part.command.switches_to(part.argument)
