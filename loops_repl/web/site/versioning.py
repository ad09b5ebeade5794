"""Keeps a browser from mixing two builds, on a server that sends no headers about caching.

A browser may reuse a file for days without asking the server. So whatever may differ between builds
is in a folder that is named after the site's content. The pages keep their addresses. Each names
that folder, and has check-build.js, which reloads a page that is out of date.
"""

import hashlib
from pathlib import Path

BUILDS = "loops-build"
BUILD = f"{BUILDS}/unnamed"  # the build's folder, until `name_build` renames it


def add_scripts(page: Path, site: Path, *scripts: Path) -> None:
    """Puts check-build.js and `scripts` in the page, each with the build's folder as `data-build`.

    They are copied into the page, since a page that is out of date may find none of its files.
    """
    folder = "../" * (len(page.relative_to(site).parts) - 1) + BUILD
    tags = "".join(
        f'<script data-build="{folder}/">\n{script.read_text("utf-8")}</script>\n'
        for script in (Path(__file__).with_name("check-build.js"), *scripts)
    )
    page.write_text(page.read_text("utf-8").replace("<script", f"{tags}<script", 1), "utf-8")


def name_build(site: Path) -> None:
    folder, digest = site / BUILD, hashlib.sha256()
    for file in sorted(site.rglob("*")):
        # JupyterLite's listings of the notebooks hold the time of the build.
        if file.is_file() and not file.is_relative_to(folder / "jupyter/api"):
            digest.update(bytes(file.relative_to(site)) + file.read_bytes())
    name = f"{BUILDS}/{digest.hexdigest()[:12]}"
    folder.rename(site / name)
    for file in [*site.rglob("index.html"), *site.glob("jupyter/jupyter-lite.json")]:
        file.write_bytes(file.read_bytes().replace(BUILD.encode(), name.encode()))
