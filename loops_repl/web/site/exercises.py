"""The exercises in `site.json`: each task as HTML, its starting program and its visible cases."""

import mimetypes
from base64 import b64encode
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from loops_repl.core.files import decode_text, read_bytes
from loops_repl.core.source import Source
from loops_repl.testing.cases import programs
from loops_repl.testing.cases.exercises import CASES, read_exercises
from loops_repl.testing.cases.judging import judge, request_for
from loops_repl.testing.cases.reading import Case
from loops_repl.testing.cases.runs import DEFAULT_SECONDS, RunRequest, run
from loops_repl.web.site.errors import SiteError


def published(top: Path) -> list[dict[str, Any]]:
    """Raises SiteError, UsageError or UnreadableFile for a bad exercise."""
    return [_exercise(*each) for each in read_exercises(top, DEFAULT_SECONDS).items()]


def _exercise(folder: Path, cases: list[Case]) -> dict[str, Any]:
    name, program = folder.resolve().name, cases[0].program
    visible = [_keys_set(case) for case in cases if not case.hidden]
    if not visible:
        raise SiteError(f"{folder / CASES}: every case is hidden, so Check would have none to run.")
    for case in cases:
        request = RunRequest(Source(program, case.before), case.timeout, stdin=case.stdin)
        if case.before and (error := run(request).error):
            raise SiteError(f"{folder / CASES}: `before` fails in `{case.name}`: {error.message}.")
    if (folder / "solution").exists():
        _require_passing(folder / "solution" / program, cases)
    title, task = _task(folder / "task.md")
    return {
        "name": name,
        "title": title or name,
        "task": task,
        "program": program,
        "language": programs.language_of(program),
        "text": programs.read(str(folder / program)).text,
        "cases": visible,
        "hidden": len(cases) - len(visible),
    }


def _keys_set(case: Case) -> dict[str, Any]:
    """Saved progress depends on these, so a key that a later release adds must not be listed."""
    return {k: v for k, v in sorted(case._asdict().items()) if v != Case._field_defaults.get(k)}


def _require_passing(solution: Path, cases: list[Case]) -> None:
    source = programs.read(str(solution))
    for case in cases:
        if failure := judge(case, run(request_for(case, source))).failure:
            raise SiteError(f"`{solution}` fails the case `{case.name}`: {failure}")


def _task(path: Path) -> tuple[str, str]:
    """The text of the opening `#` heading, if there is one, and the rest as HTML."""
    from markdown_it import MarkdownIt  # here, since `loops-site` first checks for its extra

    text = decode_text(read_bytes(str(path)))
    if not (text and text.strip()):
        raise SiteError(f"`{path}` has no text.")
    markdown = MarkdownIt("js-default")  # this preset has tables, and escapes raw HTML
    title, tokens = "", markdown.parse(text)
    if tokens and tokens[0].tag == "h1":
        title, tokens = "".join(word.content for word in tokens[1].children or []), tokens[3:]
    for token in (child for block in tokens for child in block.children or []):
        if token.type == "image":
            token.attrs["src"] = _embedded(unquote(str(token.attrs["src"])), path)
        elif token.type == "link_open" and not str(token.attrs["href"]).startswith("#"):
            token.attrs["target"] = "_blank"
    return title, markdown.renderer.render(tokens, markdown.options, {})


def _embedded(name: str, task: Path) -> str:
    """An image as a `data:` address, so that no other file of the exercise need be published."""
    kind = mimetypes.guess_type(name)[0] or ""
    if not (kind.startswith("image/") and (task.parent / name).is_file()):
        raise SiteError(f"{task}: `{name}` is not an image file in the exercise's folder.")
    return f"data:{kind};base64,{b64encode((task.parent / name).read_bytes()).decode()}"
