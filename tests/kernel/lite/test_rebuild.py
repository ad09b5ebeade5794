"""A site is rebuilt while a browser has the earlier build in its cache, and in open tabs."""

import os
import re
import shutil
import threading
import time
from contextlib import contextmanager
from email.utils import parsedate_to_datetime

import pytest
from playwright.sync_api import expect

from loops_repl.web.site import building
from loops_repl.web.site.serving import FileServer
from tests.kernel.lab import write_notebook
from tests.kernel.lite.notebook import Lite
from tests.web import support
from tests.web.page.support import Page

YEAR = 365 * 24 * 3600


@contextmanager
def hosting(browser, built, site):
    """Serves a copy with old dates, which a browser reuses for a month without asking."""
    for path in shutil.copytree(built, site).rglob("*"):
        os.utime(path, (time.time() - YEAR,) * 2)
    # Not `support.tabs`, since Playwright turns the cache off when it intercepts requests.
    with FileServer(site) as server, browser.new_context() as context:
        context.set_default_timeout(support.TIMEOUT * 1000)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server.address, context
        finally:
            server.shutdown()


def come_back(context, address, site):
    """Opens a tab, and waits for the new build. Also returns the builds that it then requests."""
    tab, builds, new = context.new_page(), [], support.build_folder(site).name
    modified = tab.goto(address, wait_until="commit").headers["last-modified"]
    assert parsedate_to_datetime(modified).timestamp() < time.time() - YEAR, "it was in the cache"
    tab.wait_for_selector(f"script[data-build*='{new}']", state="attached")
    tab.on("request", lambda request: builds.extend(re.findall(r"loops-build/(\w+)", request.url)))
    return tab, builds


def test_the_page(browser, site, tmp_path):
    for name in ("week10/intro", "week2/intro", "10-last", "2-first"):
        (tmp_path / "examples" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "examples" / f"{name}.loops").write_text("print 1;")
    with hosting(browser, site, site := tmp_path / "site") as (address, context):
        page = Page(context.new_page(), address)
        page.run("x = 6; // mine")
        with support.users_folders():
            building.build(site, tmp_path / "examples", jupyter=False)
        assert "42" in page.enter("x * 7")
        cache = context.new_cdp_session(page.tab)
        cache.send("Network.enable")
        cache.send("Network.setCacheDisabled", {"cacheDisabled": True})
        page.press("Reset")  # which needs the engine's files again
        expect(page.notice).to_contain_text("The site may have been updated")
        page.tab.close()

        tab, builds = come_back(context, f"{address}index.html", site)
        page = Page(tab, address)
        expect(page.program).to_contain_text("// mine")
        assert "12" in page.enter("3 * 4")
        page.press("Examples")
        menu = ["Loops", "First", "Last", "Loops: week2", "Intro", "Loops: week10", "Intro"]
        expect(tab.locator("#examples-menu > *")).to_have_text(menu)
        assert set(builds) == {support.build_folder(site).name}


@pytest.mark.sweep
def test_the_notebooks(browser, whole_site, tmp_path):
    (tmp_path / "notebooks").mkdir()
    for name in ("tour", "new", "cool"):
        write_notebook(tmp_path / "notebooks" / f"{name}.ipynb", "loops", "2 + 2")
    with hosting(browser, whole_site, site := tmp_path / "site") as (address, context):
        address += "jupyter/lab/index.html"
        lite = Lite(context.new_page(), address)
        lite.contents("get", "tour.ipynb", {"content": True})
        lite.new_notebook("loops", "6 * 7")
        assert lite.run() == ["42"]
        with support.users_folders():
            building.build(site, notebooks=tmp_path / "notebooks")

        # The open tab goes on, but takes no notebook from the new build.
        assert lite.run() == ["42"]
        mine = lite.page.evaluate("jupyterapp.shell.currentWidget.context.path")
        lite.download()
        lite.command("docmanager:open", path="cool.ipynb")
        lite.page.get_by_text("The site has been updated").wait_for()
        lite.page.close()

        tab, builds = come_back(context, address, site)
        lite = Lite(tab, f"{address}?reset")
        names = {entry["name"] for entry in lite.contents("get", "", {"content": True})["content"]}
        assert names == {"tour.ipynb", "new.ipynb", "cool.ipynb", mine}
        lite.open_notebook("tour.ipynb")
        assert lite.run() == ["4"]
        assert set(builds) == {support.build_folder(site).name}
