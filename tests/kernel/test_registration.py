"""How Jupyter finds the kernels and the extension."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from loops_repl import languages
from tests.kernel.client import running

KERNELS = {
    "loops": "loops",
    "loops-miniool": "miniool",
    "loops-cool": "cool",
    "loops-jset": "jset",
}


def loops_kernel(*arguments):
    command = [sys.executable, "-m", "loops_kernel", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert "Traceback" not in done.stderr
    return done


def interpreters(folder):
    """Checks a Jupyter data folder, and gives the Pythons that its kernels run on."""
    specs = {
        name: json.loads((folder / "kernels" / name / "kernel.json").read_text())
        for name in KERNELS
    }
    assert {name: spec["language"] for name, spec in specs.items()} == KERNELS
    assert extension_script(folder).is_file()
    for icon in ("logo-32x32.png", "logo-64x64.png", "logo-svg.svg"):
        assert len({(folder / "kernels" / name / icon).read_bytes() for name in KERNELS}) == 4
    return {spec["argv"][0] for spec in specs.values()}


def extension_script(folder):
    extension = folder / "labextensions" / "loops-repl"
    package = json.loads((extension / "package.json").read_text())
    return extension / package["jupyterlab"]["_build"]["load"]


def test_installing_the_package_registered_everything():
    assert interpreters(Path(sys.prefix, "share", "jupyter")) <= {"python", sys.executable}


def test_install_under_a_prefix_names_this_python_and_can_be_repeated(tmp_path):
    for _ in range(2):
        assert loops_kernel("install", "--prefix", tmp_path / "a b").returncode == 0
    assert interpreters(tmp_path / "a b" / "share" / "jupyter") == {sys.executable}


@pytest.mark.parametrize("arguments", [(), ("--user",)])
def test_install_is_for_the_user_by_default(arguments, tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    said = loops_kernel("install", *arguments).stdout
    assert str(tmp_path) in said and sys.executable in said
    assert interpreters(tmp_path) == {sys.executable}


def test_the_extension_gets_the_lexers_own_words(tmp_path):
    loops_kernel("install", "--prefix", tmp_path)
    script = extension_script(tmp_path / "share" / "jupyter").read_text()
    for name in languages.NAMES:
        assert json.dumps(languages.vocabulary(name).keywords) in script


def test_a_folder_that_cannot_be_written_gets_one_line(tmp_path):
    (tmp_path / "file").touch()
    done = loops_kernel("install", "--prefix", tmp_path / "file")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("Cannot install in")


@pytest.mark.parametrize("arguments", [(), ("instal",)])
def test_starting_a_kernel_by_hand_points_to_install(arguments):
    done = loops_kernel(*arguments)
    assert done.returncode == 2 and "python -m loops_kernel install" in done.stderr


def test_python_files_beside_a_notebook_are_never_imported(tmp_path):
    for name in ("loops_kernel", "loops_repl", "sly", "tabulate"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit")
    (tmp_path / "beside.loops").write_text("x = 1;")
    with running(cwd=str(tmp_path)) as kernel:
        assert kernel.run("%load beside.loops\n%vars").kinds == ["display_data"]


def test_the_runner_and_the_prompt_never_import_jupyter():
    code = (
        "import sys, loops_repl.cli, loops_repl.terminal.prompt; print('ipykernel' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "False\n"
