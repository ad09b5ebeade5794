"""The site's Python: Pyodide, a zip of the libraries, and a zip of Loops.

The zips hold bytecode, which starts several times faster than sources do.
"""

import hashlib
import io
import json
import shutil
from importlib import metadata
from pathlib import Path
from zipfile import ZipFile, ZipInfo

from loops_repl.core import npm

LIBRARIES = ("leather", "plotext", "pygments", "sly", "tabulate", "wcwidth")
_PACKAGE = Path(__file__).parents[2]
# The folders that the engine never imports from.
_LEFT_OUT = (
    *(f"loops_repl/{name}/" for name in ("editor", "terminal")),
    *(f"loops_repl/testing/{name}" for name in ("against/", "grading/", "arguments.", "cli.")),
    *(f"loops_repl/web/{name}/" for name in ("examples", "exercises", "page", "site")),
    *(f"pygments/{name}/" for name in ("formatters", "lexers", "styles")),
)


def write(folder: Path, pyodide: Path) -> None:
    """Fills `folder` for engine/loading.js. `pyodide` is the folder of the npm package."""
    folder.mkdir()
    downloads = {
        "pyodide.asm.wasm": pyodide / "pyodide.asm.wasm",
        "libraries.zip": _compiled(_zipped(_libraries(pyodide)), pyodide),
        "loops.zip": _compiled(_zipped(_our_package()), pyodide),
    }
    # Some file servers do not know that `.mjs` is JavaScript.
    scripts = {f"{name}.js": pyodide / f"{name}.mjs" for name in ("pyodide", "pyodide.asm")}
    for name, path in (downloads | scripts).items():
        shutil.copyfile(path, folder / name)
    lock = json.loads((pyodide / "pyodide-lock.json").read_bytes()) | {"packages": {}}
    manifest = {"bytes": sum(path.stat().st_size for path in downloads.values()), "lock": lock}
    (folder / "manifest.js").write_text(f"export default {json.dumps(manifest)};\n")


def _libraries(pyodide: Path) -> dict[str, bytes]:
    """The files of Pyodide's standard library, and of our libraries as they are installed here."""
    with ZipFile(pyodide / "python_stdlib.zip") as standard:
        files = {name: standard.read(name) for name in standard.namelist()}
    for library in LIBRARIES:
        for file in metadata.files(library) or []:
            if file.parts[0] == library and file.suffix == ".py":
                files[file.as_posix()] = file.read_binary()
    return files


def _our_package() -> dict[str, bytes]:
    return {
        path.relative_to(_PACKAGE.parent).as_posix(): path.read_bytes()
        for path in _PACKAGE.rglob("*")
        if path.suffix in (".py", ".js", ".css")
    }


def _zipped(files: dict[str, bytes]) -> bytes:
    archive = io.BytesIO()
    with ZipFile(archive, "w") as zipped:
        for name in sorted(files):
            if not name.startswith(_LEFT_OUT):
                zipped.writestr(ZipInfo(name), files[name])
    return archive.getvalue()


def _compiled(sources: bytes, pyodide: Path) -> Path:
    """The zip of bytecode for a zip of sources, from the cache if it is there."""
    script = Path(__file__).with_name("compile.js")
    tools = (pyodide / "package.json").read_bytes() + script.with_suffix(".py").read_bytes()
    folder = npm.cache_folder() / f"bytecode-{hashlib.sha256(tools + sources).hexdigest()[:16]}"
    if not folder.exists():
        with npm.drafting(folder) as draft:
            (draft / "sources.zip").write_bytes(sources)
            npm.node([script, pyodide, "sources.zip", "compiled.zip"], draft)
            (draft / "sources.zip").unlink()
    return folder / "compiled.zip"
