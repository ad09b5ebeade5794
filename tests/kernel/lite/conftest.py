import pytest

from tests.kernel.lite.notebook import Lite
from tests.web import support
from tests.web.conftest import blank_tab, browser, other_browsers_tab, site, whole_site

__all__ = ["blank_tab", "browser", "other_browsers_tab", "site", "whole_site"]

# JupyterLite's own scripts may raise errors when a kernel is shut down during a request.
_OURS = "/extensions/loops-|/engine/"


@pytest.fixture(scope="module")
def lite(browser, whole_site):
    """One tab of the built site's JupyterLite, served from a subfolder with other hosts blocked."""
    with support.serve(whole_site) as address, support.tabs(browser, _OURS) as new_tab:
        yield Lite(new_tab(), f"{address}jupyter/")
