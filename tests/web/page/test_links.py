import base64
import json
import zlib
from contextlib import nullcontext
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.web.page.support import Page, fill_editor, hold_engine, link

STORED = sorted(Path(__file__).parents[2].glob("stored/*/links.json"))
AWKWARD = 'x = 1 + 2; // 100% & #1 = "café" 😀 (a) [b] <c> ?\n\tprint x;\n'


def packed(data):
    return base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.parent.name)
def test_stored_links_open(loading_page, path):
    page = loading_page
    for sample in json.loads(path.read_text()):
        page.visit(sample["link"])
        if "text" in sample:  # an exercise's text belongs to the site
            assert page.text == sample["text"]
        assert page.tab.locator("#prompt-label").inner_text().startswith(sample["language"])
        expect(page.tab.get_by_role("banner")).to_have_count(0 if sample.get("embed") else 1)
        if "name" in sample:
            assert page.name == sample["name"]
        if "view" in sample:
            expect(page.button(sample["view"])).to_have_attribute("aria-current", "true")


def test_stored_links_give_their_results(used_page):
    page = used_page
    samples = [sample for path in STORED for sample in json.loads(path.read_text())]
    for sample in (sample for sample in samples if "shows" in sample):
        page.press("Clear")
        page.follow(sample["link"])
        expect(page.tab.get_by_role("main")).to_contain_text(sample["shows"])
        page.wait_until_idle()


@pytest.mark.parametrize(("text", "key"), [(AWKWARD, "&code="), (AWKWARD * 400, "&z=")], ids="ab")
def test_a_shared_link_opens_in_another_browser(new_tab, address, text, key):
    hold_engine(tab := new_tab(permissions=["clipboard-read", "clipboard-write"]))
    page = Page(tab, address, link(text, "jset", "&name=week%201"))
    shared = page.share()
    expect(tab.get_by_text("The link is copied")).to_be_visible()
    assert shared == tab.evaluate("navigator.clipboard.readText()") == tab.evaluate("location.href")
    assert key in shared and len(shared) < 600 and not set(shared) & set(" ()<>\"'")

    hold_engine(tab := new_tab())
    other = Page(tab, address, shared[shared.index("#") :])
    assert other.download("Download") == ("week 1.jset", text.encode())


def test_without_a_clipboard_the_link_is_selected(tab, address):
    hold_engine(tab)
    tab.add_init_script("delete Navigator.prototype.clipboard")
    page = Page(tab, address)
    shared = page.share()
    expect(tab.get_by_text("The link is selected")).to_be_visible()
    assert tab.evaluate("getSelection().toString()") == shared


def test_a_bad_link_gets_a_message_and_the_users_work(loading_page):
    page = loading_page
    page.fill_program("mine = 1;")
    page.visit("#lang=loops&code=x%2")
    expect(page.notice).to_contain_text("damaged")
    assert page.text == "mine = 1;"
    for fragment, message in [
        ("#lang=loops&code=%FF", "damaged"),
        (f"#lang=loops&z={packed(AWKWARD.encode())[:-6]}", "damaged"),
        (f"#lang=loops&z={packed(bytes([255]))}", "damaged"),
        ("#lang=loops&z=", "damaged"),
        ("#lan", "damaged"),
        ("#lang=python&code=1", "unknown language, “python”. The choices are: loops,"),
        (f"#lang=loops&z={packed(b' ' * 100_000_000)}", "too long"),
        (link("x" * 500_001), "too long"),
    ]:
        page.press("Dismiss")
        page.follow(fragment)
        expect(page.notice).to_contain_text(message)
        assert page.text == "mine = 1;"


def test_the_punctuation_of_a_sentence_is_no_part_of_a_link(used_page):
    page, text = used_page, "print (1);"
    plain, compressed = link(text), f"#z={packed(text.encode())}"
    for fragment in (f"{plain}.", f"{plain}).", f"{plain}&view=step.", f"{compressed},"):
        page.follow(fragment)
        expect(page.program).to_have_text(text)
        expect(page.notice).to_have_count(0)
        page.press("New")
    for text in ("print(1)", "x=1;//Done."):
        page.follow(f"#lang=jset&code={text}")
        assert page.text == text


def test_an_unknown_view_does_not_drop_the_program(used_page):
    used_page.follow("#code=1&view=plot")
    expect(used_page.notice).to_contain_text("unknown view")
    assert used_page.text == "1"


@pytest.mark.parametrize("popups", ["", "allow-popups allow-popups-to-escape-sandbox"])
def test_open_in_loops_works_in_a_sandbox(tab, address, popups):
    hold_engine(tab)
    tab.goto(address + "licenses.txt")
    source = f"{address}index.html{link('x = 1;', more='&name=gcd&view=trace&embed=1')}"
    sandbox = f"allow-scripts allow-same-origin {popups}"
    html = f'<iframe width="900" height="520" sandbox="{sandbox}" src="{source}"></iframe>'
    tab.evaluate("(html) => { document.body.innerHTML = html }", html)
    full_page = tab.frame_locator("iframe")
    full_page.locator("main:not([inert])").wait_for()
    with tab.expect_popup() if popups else nullcontext() as waiting:
        full_page.get_by_role("link", name="Open in Loops").click()
    full_page = waiting.value if popups else full_page
    full_page.get_by_role("button", name="Share").wait_for()
    expect(full_page.get_by_role("textbox", name="File name")).to_have_value("gcd")
    expect(full_page.get_by_role("button", name="Trace")).to_have_attribute("aria-current", "true")


def test_a_link_copied_from_html_opens(used_page):
    used_page.follow("#lang=jset&amp;code=x%20%3D%201%3B")
    assert used_page.text == "x = 1;"


def test_a_changed_hash_opens_its_program_and_back_returns(used_page):
    page = used_page
    page.fill_program("mine = 1;")
    page.follow(link("theirs = 2;", "jset"))
    expect(page.program).to_have_text("theirs = 2;")
    expect(page.language).to_have_value("jset")
    page.tab.go_back()
    expect(page.program).to_have_text("mine = 1;")


def test_a_links_text_stays_text(used_page):
    markup = "</script></pre><img src=x onerror=window.marked=1>"
    text = f'a = "{markup}"; // {markup}\nprint(a); b = {{a}}; assert(a == "");'
    page = used_page
    page.follow(link(text, "jset", "&view=step"))
    page.wait_until_idle()
    page.press("Last")
    for button in ("Step", "Trace", "Tree"):
        page.press(button)
        page.wait_until_idle()
        expect(page.view).to_contain_text("</script>")
        expect(page.tab.locator("img[onerror]")).to_have_count(0)
    expect(page.log).to_contain_text(markup)
    page.enter("%vars")
    page.fill_program(f"{text}\n{markup}")
    expect(page.problems).to_contain_text("SyntaxError")
    page.press("My work")
    expect(page.button("program.jset").first).to_contain_text("</script>")
    expect(page.tab.locator("img[onerror]")).to_have_count(0)
    assert page.tab.evaluate("window.marked") is None


def test_an_embedded_page_is_already_run_and_leaves_saved_work_alone(tab, address):
    page = Page(tab, address)
    page.fill_program("mine = 1;")
    page.follow(link("x = 6 * 7;\nprint x;", more="&view=step"))
    page.share()
    html = tab.get_by_role("textbox", name="HTML").input_value()
    tab.goto(address + "licenses.txt")
    before = tab.evaluate("({...localStorage})")
    tab.evaluate("(html) => { document.body.innerHTML = html }", html)

    frame = tab.frame_locator("iframe")
    expect(frame.get_by_role("button", name="Next")).to_be_visible()
    expect(frame.get_by_role("log")).to_contain_text("42")
    expect(frame.get_by_role("button", name="Share")).to_have_count(0)
    fill_editor(frame.get_by_role("textbox", name="Program"), "y")
    fill_editor(frame.get_by_role("textbox", name="Prompt"), "x * 100")
    tab.keyboard.press("Enter")
    expect(frame.get_by_role("log")).to_contain_text("4200")
    assert tab.evaluate("({...localStorage})") == before
    full_page = frame.get_by_role("link", name="Open in Loops")
    with tab.expect_popup() as waiting:
        full_page.click()
    expect(waiting.value).to_have_url(
        f"{address}index.html#lang=loops&name=program&code=y&view=step"
    )
