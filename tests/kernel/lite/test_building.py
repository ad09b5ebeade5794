import json
import subprocess
import sys

from loops_repl.web.site.versioning import BUILD
from tests.kernel.lab import write_notebook


def test_an_instructors_notebooks_replace_ours(tmp_path):
    notebooks, site = tmp_path / "my notebooks", tmp_path / "site"
    for name in ("lib/gcd.loops", ".git/config", "old/.loops-site", "old/index.html"):
        (notebooks / name).parent.mkdir(parents=True, exist_ok=True)
        (notebooks / name).write_text("x = 1;")
    write_notebook(notebooks / "week 1.ipynb", "loops", "%load lib/gcd.loops")
    site.mkdir()
    command = [sys.executable, "-m", "loops_kernel.lite", site, "--notebooks", notebooks]
    subprocess.run(command, check=True)

    files = site / "jupyter/files"
    found = {path.relative_to(files).as_posix() for path in files.rglob("*") if path.is_file()}
    assert found == {"lib/gcd.loops", "week 1.ipynb"}
    listing = json.loads((site / BUILD / "jupyter/api/contents/all.json").read_text())
    assert {entry["name"] for entry in listing["content"]} == {"lib", "week 1.ipynb"}
    assert "@jupyterlab/notebook" in (site / "licenses.txt").read_text()


def test_a_failed_build_gives_its_reason_in_one_line(tmp_path, monkeypatch):
    for name in ("broken/jupyter_events.py", "notebooks/a.loops"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text("raise ImportError('a library is damaged')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "broken"))
    command = [sys.executable, "-m", "loops_kernel.lite", tmp_path, "--notebooks", "notebooks"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode
    assert done.stderr == "JupyterLite could not be built: ImportError: a library is damaged\n"
