"""A worker that dies, a download that fails, and a file server that knows few types."""

import shutil

import pytest

from loops_repl.web.site import serving
from tests.web import support


def test_a_worker_that_dies_is_restarted(engine):
    engine.execute("x = 1;")
    [worker] = engine.page.workers
    worker.evaluate("() => { JSON.stringify = () => { throw new RangeError('No stack'); }; }")
    result = engine.execute("x")
    assert "The engine failed" in result.of_type("restarted")[0]["text"]
    assert result.error["kind"] == "LimitError"
    assert engine.execute("6 * 7").answer == "42"


@pytest.mark.parametrize("missing", ["worker.js", "python/pyodide.asm.wasm", "python/loops.zip"])
def test_a_failed_download_is_reported(site, tab, tmp_path, missing):
    shutil.copytree(site, tmp_path / "site")
    (support.build_folder(tmp_path / "site") / "engine" / missing).unlink()
    with support.serve(tmp_path / "site") as address:
        result = support.Driver(tab, address).execute("1")
        assert "could not be loaded" in result.error["message"]
        assert tab.evaluate("statuses.at(-1).state") == "failed"


def test_the_server_need_not_know_webassembly(monkeypatch, tab, address):
    monkeypatch.setitem(serving._Handler.extensions_map, ".wasm", "application/octet-stream")
    assert support.Driver(tab, address).execute("6 * 7").answer == "42"
