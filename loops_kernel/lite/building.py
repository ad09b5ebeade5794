"""Writes a site's `jupyter/` folder, by running `jupyter lite build`."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from loops_kernel import registration
from loops_kernel.registration import write_json
from loops_repl import languages
from loops_repl.core.version import __version__
from loops_repl.web.site import licenses, versioning
from loops_repl.web.site.errors import SiteError

_HERE = Path(__file__).parent
_EXTENSION = "loops-lite"  # entry.js has this name too
_SETTINGS = {
    "appName": "Loops notebooks",
    "defaultKernelName": registration.kernel_name(languages.DEFAULT),
    "exposeAppInBrowser": True,  # as `window.jupyterapp`, which the tests drive
    "fullLabextensionsUrl": f"./../{versioning.BUILD}/jupyter/extensions",
    "disabledExtensions": [  # plugins.js replaces these
        "@jupyterlite/services-extension:kernel-client",
        "@jupyterlab/services-extension:contents-manager",
    ],
}


def our_notebooks() -> Path:
    """A wheel has its own copy of the checkout's notebooks."""
    packed = _HERE / "notebooks"
    return packed if packed.is_dir() else _HERE.parents[1] / "notebooks"


def build(site: Path, notebooks: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        registration.write(folder, "python")
        _write_kernels(folder / "labextensions" / _EXTENSION, folder / "kernels")
        _copy_notebooks(notebooks, folder / "files")
        write_json(folder / "jupyter-lite.json", {"jupyter-config-data": _SETTINGS})
        _run_jupyterlite(folder, site / "jupyter")
    _add_licenses(site)
    _tie_to_build(site)


def _write_kernels(extension: Path, kernelspecs: Path) -> None:
    """Writes the prebuilt extension that registers the kernels."""
    static = extension / "static"
    shutil.copytree(_HERE / "extension", static)
    kernels = []
    for language in languages.NAMES:
        name = registration.kernel_name(language)
        shutil.copyfile(kernelspecs / name / "logo-svg.svg", static / f"{name}.svg")
        info = registration.kernel_info(language, protocol_version="5.3")
        kernels.append({"name": name, "title": languages.vocabulary(language).title, "info": info})
    write_json(static / "kernels.json", kernels)
    loading = {"load": "static/entry.js", "extension": "./extension"}
    package = {"name": _EXTENSION, "version": __version__}
    write_json(extension / "package.json", package | {"jupyterlab": {"_build": loading}})


def _copy_notebooks(notebooks: Path, files: Path) -> None:
    """Copies all but hidden files, and any site that was built inside the folder."""

    def left_out(folder: str, names: list[str]) -> list[str]:
        return [n for n in names if n.startswith(".") or Path(folder, n, ".loops-site").exists()]

    shutil.copytree(
        notebooks,
        files,
        ignore=left_out,
        copy_function=shutil.copyfile,
        ignore_dangling_symlinks=True,
    )


def _run_jupyterlite(folder: Path, output: Path) -> None:
    settings = {
        "LiteBuildConfig": {
            "output_dir": str(output),
            "ignore_sys_prefix": True,  # so that other installed extensions stay out of the site
            "no_sourcemaps": True,
            "ignore_contents": [],  # the default drops folders with names such as `lib`
            "federated_extensions": [str(each) for each in (folder / "labextensions").iterdir()],
        }
    }
    write_json(folder / "jupyter_lite_config.json", settings)
    command = [sys.executable, "-P", "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode:
        # A failed step prints its traceback to standard output, and warnings go to standard error.
        output_text = done.stdout + done.stderr
        exceptions = re.findall(r"(?m)^[\w.]+(?:Error|Exception): .*", output_text)
        reason = exceptions[-1] if exceptions else output_text.strip().rpartition("\n")[2]
        raise SiteError(f"JupyterLite could not be built: {reason}")


def _tie_to_build(site: Path) -> None:
    """Puts our parts in the build's folder. JupyterLite itself must stay at `jupyter/`, since the
    browser's database of saved notebooks is named after that path."""
    lite, build = site / "jupyter", site / versioning.BUILD / "jupyter"
    (build / "api").mkdir(parents=True)
    for name in ("extensions", "files", "api/contents"):
        if (lite / name).exists():
            (lite / name).rename(build / name)
    for page in [lite / "index.html", *lite.glob("*/index.html")]:
        versioning.add_scripts(page, site, _HERE / "fetch-build.js")
    if (build / "files").exists():
        shutil.copytree(build / "files", lite / "files")  # for links to a notebook's file


def _add_licenses(site: Path) -> None:
    """JupyterLite lists the licence of each package in it, its own packages included."""
    listing = (site / "jupyter/build/third-party-licenses.json").read_text("utf-8")
    with (site / "licenses.txt").open("a", encoding="utf-8") as notices:
        for package in json.loads(listing)["packages"]:
            title = f"{package['name']} {package['versionInfo']}, in JupyterLite"
            text = package["extractedText"] or f"Licence: {package['licenseId']}"
            notices.write(licenses.section(title, text))
