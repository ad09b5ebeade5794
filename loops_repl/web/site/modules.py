"""The npm packages that the page imports. Each is one ES module, so no bundler is needed."""

import json
import shutil
from pathlib import Path
from typing import Any

from loops_repl.web.site.versioning import BUILD


def manifest(package: Path) -> dict[str, Any]:
    fields: dict[str, Any] = json.loads((package / "package.json").read_bytes())
    return fields


def page_packages(node_modules: Path) -> list[str]:
    """The packages in our `package.json` other than Pyodide, and all that they depend on."""
    names = [name for name in manifest(node_modules.parent)["dependencies"] if name != "pyodide"]
    for name in names:  # the list grows during the loop
        needed = manifest(node_modules / name).get("dependencies", {})
        names += [other for other in needed if other not in names]
    return sorted(names)


def write(site: Path, node_modules: Path) -> str:
    """Copies each package's module into the site. Returns the `<script>` of their import map."""
    imports = {name: f"./{BUILD}/modules/{name}.js" for name in page_packages(node_modules)}
    for name, address in imports.items():
        package = node_modules / name
        (site / address).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(package / _module(manifest(package)["exports"]), site / address)
    return f'<script type="importmap">{json.dumps({"imports": imports}, indent=2)}</script>'


def _module(exports: Any) -> str:
    """The file that a browser imports, from the `exports` of a package's manifest."""
    while not isinstance(exports, str):
        exports = next(exports[key] for key in (".", "import", "default") if key in exports)
    return exports
