import os
import time

import pytest

from loops_repl.core.npm import drafting
from tests.web import support


def _built_once(tmp_path_factory, name, jupyter):
    """The first of xdist's workers to get here builds the site, and the others wait for it."""
    shared = tmp_path_factory.getbasetemp()
    site = (shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared) / name
    lock = site.with_suffix(".lock")
    while not site.exists():
        try:
            lock.mkdir()
        except FileExistsError:
            time.sleep(0.2)
            continue
        try:
            with drafting(site) as draft:
                support.build(draft, jupyter)
        finally:
            lock.rmdir()
    return site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The built site, without JupyterLite."""
    return _built_once(tmp_path_factory, "site", jupyter=False)


@pytest.fixture(scope="session")
def whole_site(tmp_path_factory):
    support.require_browser()
    return _built_once(tmp_path_factory, "whole-site", jupyter=True)


@pytest.fixture(scope="session")
def address(request):
    support.require_browser()  # before the site is built for a test that would be skipped
    with support.serve(request.getfixturevalue("site")) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    """One for each module, since two of Playwright's sessions cannot be open at once."""
    support.require_browser()
    with support.browse() as browser:
        yield browser


@pytest.fixture(scope="session")
def other_browsers_tab():
    """One for all tests, since WebKit may fail to start just after it has been closed."""
    from tests.web.other_browsers import BROWSERS

    with BROWSERS[os.environ["LOOPS_BROWSER"]]() as tab:
        yield tab


@pytest.fixture(scope="module")
def blank_tab(request):
    """A tab for `goto` and `evaluate` alone, in the browser that .ci/browsers names, if any."""
    if os.environ.get("LOOPS_BROWSER"):
        yield request.getfixturevalue("other_browsers_tab")
    else:
        with support.tabs(request.getfixturevalue("browser")) as new_tab:
            yield new_tab()


@pytest.fixture
def new_tab(browser):
    with support.tabs(browser) as new_tab:
        yield new_tab


@pytest.fixture
def tab(new_tab):
    return new_tab()


@pytest.fixture
def engine(tab, address):
    return support.Driver(tab, address)
