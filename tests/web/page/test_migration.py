"""Work that release 0.3 saved becomes files."""

import json

import pytest
from playwright.sync_api import expect

from tests.web.page.support import FILL_STORAGE, STORE

REFUSE_WRITES = (
    "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError') }"
)


def program(number, name, text, language="loops"):
    """A record as 0.3 wrote it. A higher number is newer."""
    record = {"name": name, "language": language, "text": text, "time": 1797828130000 + number}
    return {f"loops:program:1763732509-{number}": json.dumps(record, separators=(",", ":"))}


OLD = (
    program(1, "gcd-2", "really called so")
    | program(2, "gcd", "oldest")
    | program(3, "gcd", "older " + "x" * 100_000)
    | program(4, "gcd", "another language", "jset")
    | program(5, "..", "")
    | program(6, "gcd", "newest")
)
NEW = {
    "gcd.loops": "newest",
    "gcd-2.loops": "really called so",
    "gcd-3.loops": "older " + "x" * 100_000,
    "gcd-4.loops": "oldest",
    "gcd.jset": "another language",
    "...loops": "",
}


@pytest.mark.parametrize("script", ["", FILL_STORAGE], ids=["with room", "full"])
def test_namesakes_are_all_kept(loading_page, script):
    page = loading_page
    page.tab.evaluate(STORE, OLD)
    page.tab.evaluate(script)
    for _ in range(2):
        page.visit()
        assert (page.name, page.text, page.saved()) == ("gcd.loops", "newest", NEW)
        expect(page.state).to_have_text("Saved in this browser")
        expect(page.notice).to_have_count(0)


def test_a_storage_that_refuses_every_write_loses_nothing(loading_page):
    page = loading_page
    page.tab.evaluate(STORE, OLD)
    page.tab.add_init_script(REFUSE_WRITES)
    page.visit()
    page.tab.evaluate("dispatchEvent(new Event('focus'))")
    page.press("My work")
    expect(page.button("Delete")).to_have_count(len(NEW))
    assert (page.text, page.tab.evaluate("({...localStorage})")) == ("newest", OLD)


def test_an_old_tab_that_is_still_open_goes_on_saving(loading_page):
    page = loading_page

    def edit_in_the_old_tab(text):
        page.tab.evaluate(STORE, program(1, "gcd", text))
        page.tab.evaluate("dispatchEvent(new Event('focus'))")

    edit_in_the_old_tab("one")
    page.visit()
    edit_in_the_old_tab("two")
    assert (page.text, page.saved()) == ("two", {"gcd.loops": "two"})
    page.fill_program("mine")
    edit_in_the_old_tab("three")
    edit_in_the_old_tab("four")
    assert (page.text, page.saved()) == ("mine", {"gcd.loops": "mine", "gcd-2.loops": "four"})


def test_reloading_an_old_tab_returns_to_its_program(loading_page):
    page = loading_page
    page.tab.evaluate(STORE, OLD)
    page.tab.evaluate("history.replaceState({ program: { id: '1763732509-2', time: 1 } }, '')")
    page.reload()
    assert (page.name, page.text) == ("gcd-4.loops", "oldest")
