"""`nbconvert --to script`: cuts a notebook into code and comments, which its language then joins.

No cell is run. The errors saved in the notebook tell which code failed.
"""

# nbconvert annotates few of its methods.
# mypy: allow-untyped-calls

import os
import re
from collections.abc import Iterator
from typing import Any

from nbconvert.exporters import script as generic
from nbconvert.exporters.exporter import Exporter
from nbformat import NotebookNode

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.export import LEFT_OUT, CellItem, Code, Reset
from loops_repl.core.files import UnreadableFile, unify_line_ends
from loops_repl.core.recursion import deep_recursion
from loops_repl.core.source import Source
from loops_repl.core.text import printable
from loops_repl.notebook import messages
from loops_repl.session import Session
from loops_repl.session.command import Part
from loops_repl.session.console import Recorder
from loops_repl.session.inputs import code_part, split
from loops_repl.session.paths import path_in

_COMMANDS_THAT_DO_NOT_RUN = ("ast", "check", "outcomes")  # although they take code


class ScriptExporter(Exporter):
    output_mimetype = "text/plain"

    def from_notebook_node(  # type: ignore[override]
        self, nb: NotebookNode, resources: Any = None, **options: Any
    ) -> tuple[str, dict[str, Any]]:
        nb, resources = super().from_notebook_node(nb, resources, **options)
        kernel = nb.metadata.language_info.name
        reader = _CellReader(kernel, resources["metadata"].get("path", ""))
        settings = generic.ScriptExporter(config=self.config)
        with deep_recursion():
            # Read the hidden cells too, since one may switch the language.
            read = [(cell, list(reader.pieces(cell))) for cell in nb.cells]
            cells = [pieces for cell, pieces in read if not _is_hidden(cell, settings)]
            used = [name for cell in cells for name, piece in cell if isinstance(piece, Code)]
            language = kernel if kernel in used or not used else used[0]
            if set(used) - {language}:
                reader.problems.append("A script has one language, so the others are comments.")
            ours = [[p if name == language else _text(p) for name, p in cell] for cell in cells]
            script = languages.export(language)(ours).script()
            reader.problems += _checker_warnings(script, language)
        for problem in reader.problems:
            self.log.warning("%s", printable(problem))
        resources["output_extension"] = languages.EXTENSIONS[language][0]
        return messages.encodable(script), resources


def _is_hidden(cell: NotebookNode, settings: generic.ScriptExporter) -> bool:
    """Whether nbconvert's own templates would leave out the cell's source."""
    is_excluded = {
        "code": settings.exclude_code_cell or settings.exclude_input,
        "markdown": settings.exclude_markdown,
        "raw": settings.exclude_raw,
    }.get(cell.cell_type, settings.exclude_unknown)
    return bool(is_excluded or cell.metadata.get("transient", {}).get("remove_source"))


class _CellReader:
    """Follows the language from cell to cell, as a session would."""

    def __init__(self, language: str, folder: str) -> None:
        self.problems: list[str] = []
        self._session = Session(language)
        self._folder = folder
        self._possible_variables: set[str] = set()  # names seen before a `=` or `:` so far

    def pieces(self, cell: NotebookNode) -> Iterator[tuple[str, CellItem]]:
        """Yields the cell's code and comments, each with the name of its language."""
        for piece in self._pieces_of_cell(cell) if cell.source.strip() else ():
            if isinstance(piece, Code):
                self._possible_variables.update(re.findall(r"(\w+)\s*[=:]", _text(piece)))
            yield self._session.language, piece

    def _pieces_of_cell(self, cell: NotebookNode) -> Iterator[CellItem]:
        text = unify_line_ends(cell.source).removeprefix("\ufeff")
        tags = cell.metadata.get("tags", ())
        if cell.cell_type != "code" or "skip-execution" in tags:
            yield text
            return
        source = Source(f"<input {cell.execution_count}>", text)
        try:
            parts = self._split(source)
        except LanguageError:
            yield f"{LEFT_OUT}\n{text}"
            return
        starts = [0, *(part.span.start for part in parts[1:]), len(text)]
        errors = [output for output in cell.outputs if output.output_type == "error"]
        report = "\n".join(line for error in errors for line in error.traceback)
        first_failed = len(parts)  # the index of the part at which the cell stopped
        if errors or ("raises-exception" in tags and cell.execution_count is None):
            first_failed = max(_parts_in_error(parts, starts, source, report), default=0)
        did_show = _did_show(cell, parts)
        for index, part in enumerate(parts):
            written = text[starts[index] : starts[index + 1]]
            if index < first_failed:
                yield from self._pieces_of_part(part, written, did_show)
                continue
            # This part failed. Keep what ran before the error, and make the rest a comment.
            has_begun = (
                _error_is_in_script(part, report) if _script_path(part) else _runs_code(part)
            )
            pieces = list(self._pieces_of_part(part, written, did_show)) if has_begun else []
            if pieces and isinstance(code := pieces.pop(), Code):
                yield from pieces
                yield code._replace(failed_at=_error_offsets(code.tree.span.source, report))
                yield text[starts[index + 1] :]
            else:
                yield f"{LEFT_OUT}\n{text[starts[index] :]}"
            break

    def _split(self, source: Source) -> list[Part]:
        """Cuts a cell into parts. A cell such as `help` is code if a variable has that name.

        Our session runs nothing, so it knows no variables and would take `help` for the command.
        """
        if source.text.strip(" \n;") in self._possible_variables:
            return [code_part(source, self._session.language)]
        return split(source, self._session)

    def _pieces_of_part(
        self, part: Part, written: str, did_show: bool | None
    ) -> Iterator[CellItem]:
        if not part.command:
            yield Code(part.tree, did_show=did_show)
        elif path := _script_path(part):
            yield written
            yield self._load(path)
        elif _runs_code(part):
            yield part.span.source.text[part.span.start : part.tree.span.source.start]
            yield Code(part.tree, did_show=did_show)
        else:
            yield written
            if part.command.name == "reset":
                yield Reset()
            elif part.command.name == "assert" and "(" in written:  # a call may change something
                yield Code(part.tree, may_show=False)
        if part.command:
            switch = languages.of_file(part.script) or part.command.switches_to(part.argument)
            self._session.language = switch or self._session.language

    def _load(self, path: str) -> CellItem:
        try:
            whole = os.path.join(self._folder, os.path.expanduser(path))
            source = self._session.open_script(whole, Recorder())
            source.name = path  # the name that the saved errors use
            return Code(languages.export(self._session.language).parser.tree_of(source))
        except UnreadableFile as problem:
            self.problems.append(str(problem))
        except LanguageError:
            self.problems.append(f"`{path}` is not source code that can be copied in.")
        return self.problems[-1]


def _checker_warnings(script: str, name: str) -> list[str]:
    """A warning about the script's first error, if any. It may come from a cell that never ran."""
    language = languages.load(name)
    findings = language.machine().check(language.parse(Source("", script, "script")))
    faults = [finding for finding in findings if finding.kind != "Warning"]
    return [f"The script may fail on line {f.span.line}: {f.message}" for f in faults[:1]]


def _script_path(part: Part) -> str:
    """The file that a command runs, if any."""
    if not part.command or part.command.name in _COMMANDS_THAT_DO_NOT_RUN:
        return ""
    return path_in(part.argument) if part.command.name in ("load", "run") else part.script


def _runs_code(part: Part) -> bool:
    if not part.command or _script_path(part):
        return True
    return part.command.takes_program and part.command.name not in _COMMANDS_THAT_DO_NOT_RUN


def _text(piece: CellItem) -> str:
    if isinstance(piece, Code):
        source: Source = piece.tree.span.source
        return source.text[source.start :]
    return piece if isinstance(piece, str) else ""


def _did_show(cell: NotebookNode, parts: list[Part]) -> bool | None:
    """True if every part that runs code showed a value, False if none did, and None if unknown."""
    # A cell with `%assert` saves its values as displays, which look like any other display.
    if cell.execution_count is None or "%assert" in cell.source:
        return None
    shown = sum(output.output_type == "execute_result" for output in cell.outputs)
    return {sum(map(_runs_code, parts)): True, 0: False}.get(shown)


def _parts_in_error(
    parts: list[Part], starts: list[int], cell: Source, report: str
) -> Iterator[int]:
    """The indexes of the parts that the error report points into, or whose scripts it names."""
    offsets = _error_offsets(cell, report)
    for index, part in enumerate(parts):
        start, end = starts[index : index + 2]
        if _error_is_in_script(part, report) or any(start <= at < end for at in offsets):
            yield index


def _error_is_in_script(part: Part, report: str) -> bool:
    return bool(_script_path(part)) and f"{_script_path(part)}:" in report


def _error_offsets(source: Source, report: str) -> list[int]:
    """The offsets in a source that an error mentions."""
    lengths = [len(line) + 1 for line in source.text.split("\n")]
    found = re.findall(rf"(?m)(?:^| at ){re.escape(source.name)}:(\d{{1,9}}):(\d{{1,9}})", report)
    return [sum(lengths[: int(line) - 1]) + int(column) - 1 for line, column in found]
