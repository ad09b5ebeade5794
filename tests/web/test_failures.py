"""A worker that dies, a download that fails, and a file server that knows few types."""

import shutil
from itertools import pairwise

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


def test_programs_run_under_a_policy_that_forbids_blob_urls(tab, address):
    def with_policy(route):
        response = route.fetch()
        policy = {"content-security-policy": "connect-src 'self'"}
        route.fulfill(response=response, headers=response.headers | policy)

    tab.context.route("**/worker.js", with_policy)
    engine = support.Driver(tab, address)
    counting = "%lang miniool\ni = 0; while i < 1000000 do i = i + 1; i"  # outlasts a tick
    assert engine.execute(counting).answer == "1000000"


def test_a_slow_check_for_stop_leaves_the_program_most_of_the_time(engine):
    engine.execute("%lang miniool")
    [worker] = engine.page.workers
    # Each check takes 100 ms. The fifth reports Stop.
    worker.evaluate("""() => {
        globalThis.checks = [];
        XMLHttpRequest.prototype.send = () => {
            const start = Date.now();
            while (Date.now() < start + 100);
            checks.push([start, Date.now()]);
        };
        const get = () => (checks.length < 5 ? 200 : 0);
        Object.defineProperty(XMLHttpRequest.prototype, "status", { get });
    }""")
    assert engine.execute("while true do skip").error["kind"] == "Interrupted"
    pauses = [start - end for (_, end), (start, _) in pairwise(worker.evaluate("checks"))]
    assert len(pauses) == 4 and min(pauses) >= 300


def test_the_server_need_not_know_webassembly(monkeypatch, tab, address):
    monkeypatch.setitem(serving._Handler.extensions_map, ".wasm", "application/octet-stream")
    assert support.Driver(tab, address).execute("6 * 7").answer == "42"
