"""The content of `site.json`: what the page needs to know before the engine has loaded."""

from pathlib import Path
from typing import Any

from loops_repl import languages
from loops_repl.core.files import read_bytes, to_source
from loops_repl.core.version import __version__
from loops_repl.testing.cases.programs import natural_order
from loops_repl.web.site.errors import SiteError
from loops_repl.web.site.exercises import published


def settings(examples: Path, exercises: Path, has_notebooks: bool) -> dict[str, Any]:
    return {
        "version": __version__,
        "notebooks": has_notebooks,
        "languages": [
            languages.vocabulary(name)._asdict()
            | {"name": name, "extensions": extensions}
            | {"has_rules": bool(languages.load(name).rules)}
            for name, extensions in languages.EXTENSIONS.items()
        ],
        "examples": _examples(examples),
        "exercises": published(exercises),
    }


def _examples(folder: Path) -> list[dict[str, str]]:
    """The scripts under `folder`, by language and then by folder. Raises UnreadableFile."""
    examples = []
    for file in sorted(folder.rglob("*"), key=natural_order):
        path, language = file.relative_to(folder), languages.of_file(file.name)
        if language and file.is_file() and not any(part.startswith(".") for part in path.parts):
            decode = languages.load(language).decode
            text = to_source(str(file), read_bytes(str(file)), decode, "script").text
            examples.append({"name": path.as_posix(), "language": language, "text": text})
    if not examples:
        raise SiteError(f"There are no scripts in `{folder}`.")
    return sorted(examples, key=lambda example: languages.NAMES.index(example["language"]))
