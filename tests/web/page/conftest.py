import pytest

from tests.web import support
from tests.web.page.support import Page, hold_engine, link

WINDOW = {"width": 1280, "height": 720}


@pytest.fixture(scope="package")
def browser():
    support.require_browser()
    with support.browse() as browser:
        yield browser


@pytest.fixture
def page(tab, address):
    """A first visit. This starts Python, so prefer `used_page` or `loading_page`."""
    return Page(tab, address)


@pytest.fixture(scope="package")
def shared_page(browser, address):
    with support.tabs(browser) as new_tab:
        yield Page(new_tab(), address)


@pytest.fixture
def used_page(shared_page):
    """The shared page, with a fresh session, no files, and the first example in its editor."""
    page = shared_page
    page.tab.set_viewport_size(WINDOW)
    page.tab.keyboard.press("Escape")
    page.follow(link("", more="&view=run"))
    page.wait_until_idle()
    page.tab.evaluate("localStorage.clear()")
    page.follow("")
    page.press("Clear")
    page.program.focus()  # which gives the editor its room back
    page.fill_prompt("")
    return page


@pytest.fixture
def loading_page(tab, address):
    """A page whose engine never finishes loading."""
    hold_engine(tab)
    return Page(tab, address)
