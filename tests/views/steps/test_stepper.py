"""The notebook's stepper in a real browser, with no kernel and no network."""

import nbconvert
import pytest

from tests.kernel.lab import browse, require_browser
from tests.views.support import COUNTING, FACTORIAL, HOSTILE, run


def html(*inputs, **options):
    return run(*inputs, **options).view.rich()["text/html"]


@pytest.fixture(scope="module")
def browser():
    require_browser()
    with browse() as browser:
        yield browser


@pytest.fixture
def page(browser):
    page = browser.new_page(offline=True)
    problems = []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("dialog", lambda dialog: (problems.append(dialog), dialog.dismiss()))
    page.on("request", lambda request: problems.append(request))
    yield page
    page.close()
    assert not problems


def text(player, selector):
    return "".join(player.locator(selector).all_text_contents())


def test_buttons_slider_and_keys(page):
    page.set_content(html(f"%step\n{COUNTING}"))
    assert (text(page, ".counter"), text(page, ".current")) == ("Step 1 of 8", "i = 1;")
    page.get_by_role("button", name="Next").click()
    assert text(page, ".caption") == "Line 3: while i <= 2 → true"
    page.get_by_role("slider").fill("4")
    assert (text(page, ".state .changed"), text(page, ".printed")) == ("i = 2", "1 ")
    page.keyboard.press("ArrowRight")
    assert text(page, ".counter") == "Step 5 of 8"
    page.get_by_role("button", name="Last").click()
    assert (text(page, ".printed"), text(page, ".ending")) == ("1 2 ", "Finished after 8 steps.")
    page.get_by_role("button", name="Back").click()
    assert (text(page, ".current"), text(page, ".ending")) == ("i = i + 1;", "")
    page.get_by_role("button", name="First").click()
    assert (text(page, ".row"), text(page, ".printed")) == ("i = 1", "")


def test_steppers_on_one_page_are_independent(page):
    page.set_content(html(f"%step\n{COUNTING}") * 2)
    page.get_by_role("button", name="Last").nth(1).click()
    assert page.locator(".counter").all_text_contents() == ["Step 1 of 8", "Step 8 of 8"]


def test_calls_objects_and_other_sources(page):
    page.set_content(html(FACTORIAL, "%step var p; malloc(p); p.f = fact(2)", language="miniool"))
    page.get_by_role("slider").fill("6")
    assert page.locator(".title").all_text_contents() == ["top level", "fact", "fact", "Object#1"]
    assert (text(page, ".code .heading"), text(page, ".current")) == ("<input 1>", "n < 2")
    page.get_by_role("button", name="Last").click()
    assert (text(page, ".code .heading"), text(page, ".objects .changed")) == ("<input 2>", "f = 2")


def test_a_long_source_is_shown_around_its_steps(page):
    page.set_content(html("%step\nx = 1;" + "\n// 😀" * 5000 + "\n\ty = z; // end"))
    page.get_by_role("button", name="Last").click()
    assert page.locator(".line").count() == 9
    assert text(page, ".failed .current") == "y = z;"
    assert page.locator(".here").get_attribute("data-number") == "5003"


def test_users_text_stays_text(page):
    page.set_content(html(f'%step s = "{HOSTILE}"; print(s); // {HOSTILE}', language="jset"))
    page.get_by_role("button", name="Last").click()
    assert text(page, ".printed") == f"{HOSTILE}\n"
    assert text(page, ".c") == f"// {HOSTILE}"
    assert page.locator("img").count() == 0


def test_an_exported_notebook_still_steps(page):
    from nbformat import v4

    view = run(f"%step\n{COUNTING} // {HOSTILE}").view
    cell = v4.new_code_cell(outputs=[v4.new_output("display_data", view.rich())])
    # The template's own scripts come from the network, so they are given no address.
    exporter = nbconvert.HTMLExporter(require_js_url="", mathjax_url="")
    page.set_content(exporter.from_notebook_node(v4.new_notebook(cells=[cell]))[0])
    page.get_by_role("button", name="Last").click()
    assert text(page, ".printed") == "1 2 "


def test_without_scripts_there_is_a_table_to_read(browser):
    page = browser.new_page(java_script_enabled=False, offline=True)
    page.set_content(html("%step i = 0; while i <= 9 do i = i + 1;"))
    assert page.locator("tbody tr").count() == 12
    assert "… and 10 more steps." in page.inner_text("body")
    page.close()


def test_the_html_is_small_and_always_the_same():
    first, second = (html("%step i = 0; while true do { i = i + 1; print i; }") for _ in range(2))
    assert first == second
    assert len(first) < 100_000
