"""Writes the files that Jupyter looks for: each language's kernelspec, and the extension.

Both the build and the `install` command generate these files from the languages' vocabularies.
"""

import hashlib
import json
import shutil
from importlib.resources import files
from pathlib import Path

from loops_repl import languages
from loops_repl.core.files import write_file
from loops_repl.core.version import __version__
from loops_repl.views.highlighting import mime_type

EXTENSION = "loops-repl"


def kernel_name(language: str) -> str:
    return "loops" if language == languages.DEFAULT else f"loops-{language}"


def language_info(language: str) -> dict[str, object]:
    return {
        "name": language,
        "version": __version__,
        "mimetype": mime_type(language),
        "file_extension": languages.EXTENSIONS[language][0],
        "pygments_lexer": language,
    }


def kernel_info(language: str, protocol_version: str) -> dict[str, object]:
    product = f"Loops {__version__}"
    if language != languages.DEFAULT:
        product = f"{languages.vocabulary(language).title}, on {product}"
    return {
        "protocol_version": protocol_version,
        "implementation": "loops",
        "implementation_version": __version__,
        "language_info": language_info(language),
        "banner": f"{product}. %help shows the language and commands.",
        "help_links": [],
        "supported_features": [],
    }


def write(folder: Path, python: str) -> None:
    """Fills a Jupyter data folder. Jupyter takes a bare `python` to mean its own interpreter."""
    for language in languages.NAMES:
        kernel = folder / "kernels" / kernel_name(language)
        write_json(kernel / "kernel.json", _spec(language, python))
        for icon in Path(__file__).parent.glob(f"icons/{language}/*"):
            shutil.copyfile(icon, kernel / icon.name)
    _write_extension(folder / "labextensions" / EXTENSION)


def _spec(language: str, python: str) -> dict[str, object]:
    return {
        # Without -P, a file beside the notebook could pose as one of our packages.
        "argv": [python, "-P", "-m", "loops_kernel", "--lang", language, "-f", "{connection_file}"],
        "display_name": languages.vocabulary(language).title,
        "language": language,
        # VS Code would otherwise send a signal, which on Windows ends the process.
        "interrupt_mode": "message",
        "metadata": {"debugger": True},  # enables JupyterLab's bug icon
    }


def _write_extension(folder: Path) -> None:
    records = [
        language_info(name) | languages.vocabulary(name)._asdict() for name in languages.NAMES
    ]
    source = Path(__file__).with_name("labextension.js").read_text(encoding="utf-8")
    # The extension is a classic script, so it includes the page's module instead of importing it.
    parser = (files("loops_repl") / "web/page/stream-parser.js").read_text(encoding="utf-8")
    source = source.replace("__STREAM_PARSER__", parser.replace("export function", "function"))
    script = source.replace("__LANGUAGES__", json.dumps(records)).encode()
    # Browsers cache this script for ever, so its name has to change when its content does.
    load = f"static/remoteEntry.{hashlib.sha256(script).hexdigest()[:16]}.js"
    shutil.rmtree(folder / "static", ignore_errors=True)
    (folder / "static").mkdir(parents=True)
    (folder / load).write_bytes(script)
    package = {
        "name": EXTENSION,
        "version": __version__,
        "description": "Colours the cells and files of Loops and its companion languages",
        "jupyterlab": {"extension": True, "_build": {"load": load, "extension": "./extension"}},
    }
    write_json(folder / "package.json", package)


def write_json(path: Path, content: object) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_file(path, json.dumps(content, indent=2).encode() + b"\n")
