import pytest

from tests.web.page.support import Page, hold_engine
from tests.web.support import tabs


@pytest.fixture
def page(tab, address):
    return Page(tab, address)


@pytest.fixture(scope="module")
def module_page(browser, address):
    with tabs(browser) as new_tab:
        yield Page(new_tab(), address)


@pytest.fixture
def used_page(module_page):
    """A fresh session on the module's page, which saves starting Python for each test."""
    page = module_page
    page.run("")
    if (close := page.button("Close the view")).is_visible():
        close.click()
    page.press("Clear")
    page.prompt.fill("")
    return page


@pytest.fixture
def loading_page(tab, address):
    """A page whose engine never finishes loading."""
    hold_engine(tab)
    return Page(tab, address)
