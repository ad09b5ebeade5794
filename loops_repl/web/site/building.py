"""Writes the site into a folder:

index.html         the page
jupyter/           JupyterLite
licenses.txt       the notices of other people's software
loops-build/HASH/  all that may differ between builds: see versioning.py
    page/          the page's scripts and styles
    site.json      the languages, the examples and the exercises
    modules/       CodeMirror
    engine/        the engine's scripts, and Python
    jupyter/       the notebooks, and our kernels
.nojekyll          stops GitHub Pages from dropping names that begin with `_`
.loops-site        the list of these names, which marks the folder as a site of ours
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from loops_repl.core import npm
from loops_repl.web.site import licenses, modules, python, versioning
from loops_repl.web.site.errors import SiteError
from loops_repl.web.site.settings import settings
from loops_repl.web.site.versioning import BUILD, BUILDS

WEB = Path(__file__).parents[1]
_MARK = ".loops-site"
_ENTRIES = [BUILDS, "jupyter", "index.html", "licenses.txt", ".nojekyll"]
_ENTRIES += ["page", "site.json", "modules", "engine"]  # release 0.3 had these at the top
_NOT_FOR_BROWSERS = shutil.ignore_patterns("*.py", "__pycache__", "index.html")


def build(
    site: Path,
    examples: Path | None = None,
    notebooks: Path | None = None,
    exercises: Path | None = None,
    jupyter: bool = True,
) -> None:
    """Builds in a draft first, so a failed build leaves an earlier site as it was.

    Files that the user has added beside ours, such as `.git` or `CNAME`, are kept.
    """
    _require_ours(site)
    for public in filter(None, (site, examples, notebooks)):
        if exercises and exercises.resolve().is_relative_to(public.resolve()):
            raise SiteError(f"Move `{exercises}` out of `{public}`, whose files are published.")
    content = settings(examples or WEB / "examples", exercises or WEB / "exercises", jupyter)
    node_modules = npm.install(WEB)
    site.mkdir(parents=True, exist_ok=True)
    (site / _MARK).write_text(f"loops-site replaces these at each build: {', '.join(_ENTRIES)}\n")
    with tempfile.TemporaryDirectory(prefix=".draft-", dir=site) as scratch:
        draft = Path(scratch)
        folder = draft / BUILD
        folder.mkdir(parents=True)
        (folder / "site.json").write_text(json.dumps(content))
        (draft / "licenses.txt").write_text(licenses.notices(node_modules), "utf-8")
        (draft / ".nojekyll").touch()
        _write_page(draft, modules.write(draft, node_modules))
        shutil.copytree(WEB / "engine", folder / "engine", ignore=_NOT_FOR_BROWSERS)
        python.write(folder / "engine" / "python", node_modules / "pyodide")
        if jupyter:
            _write_notebooks(draft, notebooks)
        versioning.name_build(draft)
        _move(draft, site)


def _require_ours(site: Path) -> None:
    """A folder that has only hidden files, such as `.git`, counts as empty."""
    if site.exists() and not site.is_dir():
        raise SiteError(f"`{site}` is a file. Name a new or empty folder.")
    if not (site / _MARK).is_file() and any(site.glob("[!.]*")):
        raise SiteError(
            f"`{site}` has files in it, and is not a site that loops-site built. "
            "Name a new or empty folder."
        )


def _write_page(draft: Path, import_map: str) -> None:
    shutil.copytree(WEB / "page", draft / BUILD / "page", ignore=_NOT_FOR_BROWSERS)
    page = (WEB / "page" / "index.html").read_text("utf-8").replace('="page/', f'="{BUILD}/page/')
    (draft / "index.html").write_text(page.replace("<!-- import map -->", import_map), "utf-8")
    versioning.add_scripts(draft / "index.html", draft)


def _write_notebooks(draft: Path, notebooks: Path | None) -> None:
    """Runs the kernel package's own builder, which is in a layer above this one."""
    command = [sys.executable, "-P", "-m", "loops_kernel.lite", str(draft)]
    command += ["--notebooks", str(notebooks.absolute())] if notebooks else []
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise SiteError(done.stderr.strip().rpartition("\n")[2] or "Cannot build the notebooks.")


def _move(draft: Path, site: Path) -> None:
    """Swaps the draft's entries with the site's. If a rename fails, the others are undone."""
    with ExitStack() as undo:
        for name in _ENTRIES:
            for source, target in (site / name, draft / f"old-{name}"), (draft / name, site / name):
                if os.path.lexists(source):
                    source.rename(target)
                    undo.callback(target.rename, source)
        undo.pop_all()
