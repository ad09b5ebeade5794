"""The stepper's use of the editor, and how the views fit small screens."""

from playwright.sync_api import expect

from tests.support import ROOT
from tests.web.page.support import Page, link

FACTORIAL = (ROOT / "loops_repl/web/examples/1-factorial.mini").read_text("utf-8")
PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True}


def marked(page, kind):
    return "".join(page.program.locator(f".{kind}-code").all_text_contents())


def test_the_editor_is_the_steppers_code_until_it_is_edited(used_page):
    page = used_page
    page.run("// 😀\nx = 6; y = 7;\nx = x * y;\nprint z;", "Step")
    own_code = page.view.get_by_role("group", name="Code")
    expect(own_code).to_be_hidden()
    assert (marked(page, "ran"), marked(page, "next")) == ("", "x = 6;")
    page.press("Next")
    assert (marked(page, "ran"), marked(page, "next")) == ("x = 6;", "y = 7;")
    page.tab.locator(".cm-lineNumbers").get_by_text("3").click()
    assert marked(page, "ran") == "x = x * y;"
    page.program.press("Control+End")
    page.program.press("Alt+Enter")
    assert marked(page, "failed") == "print z;"

    page.program.press("Enter")
    expect(own_code.locator(".current").first).to_be_visible()
    page.press("Back")
    assert marked(page, "ran") == ""
    page.program.press("Control+z")
    expect(own_code).to_be_hidden()
    assert marked(page, "ran") == "x = x * y;"

    page.press("Run")
    page.wait_until_idle()
    assert marked(page, "failed") == "z"
    page.run("x = 1;", "Step")
    page.run("x = 1;")
    assert marked(page, "next") == "x = 1;"

    page.enter("%step w = 1;")
    expect(page.last_entry.get_by_role("group", name="Code")).to_be_visible()


def test_a_recursive_call_and_its_line_are_in_sight_together(tab, address):
    page = Page(tab, address, link(FACTORIAL, "miniool", "&view=step&embed=1"))
    for width in (900, 640, 360):  # Share's frame is 520 pixels high
        tab.set_viewport_size({"width": width, "height": 520})
        page.view.get_by_role("slider").fill("13")
        calls = page.view.get_by_role("group", name="factorial")
        expect(calls).to_have_count(6)
        for part in (tab.locator(".ran-line"), page.button("Next"), *calls.all()):
            expect(part).to_be_in_viewport(ratio=0.95)


def test_a_laptop_shows_the_whole_stack_of_a_recursive_call(used_page):
    page = used_page
    page.tab.set_viewport_size({"width": 1366, "height": 680})
    page.follow(link(FACTORIAL, "miniool", "&view=step"))
    page.view.get_by_role("slider").fill("13")
    boxes = page.view.locator(".box")
    expect(boxes).to_have_count(7)
    for box in boxes.all():
        expect(box).to_be_in_viewport(ratio=0.99)


def test_the_first_examples_views_fit_a_phone(new_tab, address):
    page = Page(new_tab(**PHONE), address)
    page.press("Trace")
    for heading in ("total", "i", "Output"):
        column = page.view.get_by_role("columnheader", name=heading, exact=True)
        expect(column).to_be_in_viewport(ratio=0.99)
    page.press("Tree")
    expect(page.view).to_contain_text("While")
    assert page.tab.locator("#view").evaluate("view => view.scrollWidth == view.clientWidth")
    for _ in ("with a view", "without one"):
        page.enter("%plot total squares.loops")
        expect(page.last_entry.locator("svg")).to_be_in_viewport(ratio=0.99)
        page.tab.locator("#close-view").dispatch_event("click")


def test_code_is_not_translated(used_page):
    page = used_page
    translatable = """root => [...root.querySelectorAll(":not(style, script)")]
        .filter((element) => element instanceof HTMLElement && element.translate)
        .flatMap((element) => [...element.childNodes])
        .filter((node) => node instanceof Text || node instanceof SVGElement)
        .map((node) => node.textContent).join(" ")"""
    for button in ("Step", "Trace", "Tree"):
        page.run("apple = 1; print apple; print_endline apple + true;", button)
        page.enter("%vars")
        page.enter("apple")
        text = page.tab.get_by_role("main").evaluate(translatable)
        assert "Session" in text and "apple" not in text and "loops[" not in text
