"""`loops-site`. JupyterLite's part of the site has its own tests."""

import errno
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from functools import partial
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from loops_repl.web import cli
from loops_repl.web.site import building, python
from tests.web import support


@pytest.fixture
def loops_site(monkeypatch, capsys):
    monkeypatch.setattr(cli, "build", partial(building.build, jupyter=False))

    def run(*arguments):
        with support.users_folders():
            return cli.main(list(map(str, arguments))), capsys.readouterr().err

    return run


def test_a_folder_that_is_not_ours_is_left_alone(loops_site, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    for folder in (tmp_path, tmp_path / "index.html"):
        status, error = loops_site(folder)
        assert (status, error.count("\n")) == (2, 1) and "new or empty folder" in error
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def files_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_second_build_replaces_only_our_files(loops_site, site, tmp_path):
    (tmp_path / ".git").mkdir()
    assert loops_site(tmp_path) == (0, "")
    (tmp_path / "CNAME").write_text("mine")
    before = files_in(tmp_path)
    assert {tmp_path / ".git", tmp_path / ".nojekyll"} < before.keys()
    (tmp_path / "engine").mkdir()  # as release 0.3 had
    (support.build_folder(tmp_path) / "old.js").touch()
    assert loops_site(tmp_path) == (0, "")
    assert files_in(tmp_path) == before


@pytest.mark.parametrize("failing", ["unnamed", "licenses.txt"])
def test_a_failed_build_leaves_the_earlier_site(loops_site, site, tmp_path, monkeypatch, failing):
    def rename(path, target):
        if path.name == failing:
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        os.rename(path, target)

    shutil.copytree(site, tmp_path / "site")
    (tmp_path / "a.loops").write_text("x = 1;")
    before = files_in(tmp_path)
    monkeypatch.setattr(Path, "rename", rename)
    status, error = loops_site(tmp_path / "site", "--examples", tmp_path)
    assert status == 2 and failing in error
    assert files_in(tmp_path) == before


def test_own_examples(loops_site, site, tmp_path):
    examples = tmp_path / "examples"
    (examples / "week 1").mkdir(parents=True)
    assert "no scripts" in loops_site(tmp_path / "site", "--examples", examples)[1]
    (examples / "a.jset").write_text("x = 1;")
    (examples / "week 1" / "b.loops").write_bytes("é = 2;\r\n".encode("utf-16"))
    (examples / "._a.jset").write_bytes(bytes(100))
    (examples / "notes.txt").write_text("Not a script")
    assert loops_site(tmp_path / "site", "--examples", examples) == (0, "")
    (examples / "c.loops").write_bytes(b"%PDF-1.4")
    assert "is a binary file" in loops_site(tmp_path / "site", "--examples", examples)[1]
    assert json.loads((support.build_folder(tmp_path / "site") / "site.json").read_bytes())[
        "examples"
    ] == [
        {"name": "week 1/b.loops", "language": "loops", "text": "é = 2;\n"},
        {"name": "a.jset", "language": "jset", "text": "x = 1;"},
    ]


def test_a_failed_download_gets_one_line_and_leaves_nothing(monkeypatch, capsys, tmp_path):
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        monkeypatch.setenv("npm_config_registry", f"http://127.0.0.1:{refusing.getsockname()[1]}")
        monkeypatch.setenv("npm_config_cache", str(tmp_path / "npm"))
        monkeypatch.setenv("npm_config_fetch_retry_mintimeout", "1")
        monkeypatch.setattr(building.npm, "cache_folder", lambda: tmp_path / "cache")
        assert cli.main([str(tmp_path / "site")]) == 2
    error = capsys.readouterr().err
    assert re.fullmatch("loops-site: Cannot download the npm packages: .*ECONNREFUSED.*\n", error)
    assert not (tmp_path / "site").exists() and not any((tmp_path / "cache").iterdir())


def test_the_site_has_a_notice_for_everything_in_it(site):
    parts = re.split(r"\n\n(.+)\n=+\n\n", (site / "licenses.txt").read_text("utf-8"))
    notices = {title.split()[0]: text for title, text in zip(parts[1::2], parts[2::2], strict=True)}
    folder = support.build_folder(site) / "modules"
    modules = [path.relative_to(folder) for path in folder.rglob("*.js")]
    assert len(modules) > 10
    for name in ("Pyodide", *python.LIBRARIES, *(path.as_posix()[:-3] for path in modules)):
        assert len(notices[name]) > 300, name


def test_the_lock_file_names_no_host():
    assert "://" not in (building.WEB / "package-lock.json").read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_serving(site):
    code = "import sys; from loops_repl.web import cli; cli.build = lambda *_: None; cli.launch()"
    command = [sys.executable, "-c", code, site, "--serve"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(word for line in server.stdout for word in line.split() if "://" in word)
            with build_opener(ProxyHandler({})).open(address) as reply:
                assert b"<title>Loops" in reply.read()
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0
