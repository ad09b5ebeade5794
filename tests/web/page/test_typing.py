"""The editor and the prompt, key by key."""

from playwright.sync_api import expect


def test_each_language_has_its_own_colours(used_page):
    page = used_page
    page.fill_program("while malloc ESAC macro")
    keywords = {"loops": [], "miniool": ["malloc"], "cool": ["ESAC"], "jset": ["macro"]}
    for language, own in keywords.items():
        page.language.select_option(language)
        expect(page.program.locator(".code-keyword")).to_have_text(["while", *own])


def test_tab_indents_and_escape_then_tab_leaves_the_editor(used_page):
    page = used_page
    page.press("New")
    page.tab.keyboard.type("while true do {\nx = 1;\n}\n")
    page.tab.keyboard.press("Tab")
    assert page.text == "while true do {\n    x = 1;\n}\n    "
    page.tab.keyboard.press("Escape")
    page.tab.keyboard.press("Tab")
    expect(page.program).not_to_be_focused()


def test_the_editor_completes_names_and_offers_fixes(used_page):
    page = used_page
    page.press("New")
    page.tab.keyboard.type("total = 1; // 😀\nprint to")
    expect(page.tab.get_by_role("option", name="total")).to_be_visible()
    page.tab.keyboard.type("t")
    page.tab.keyboard.press("Tab")
    assert page.text == "total = 1; // 😀\nprint total"

    page.fill_program("total = 1; // 😀\nprint totl;")
    expect(page.program.locator(".cm-lintRange")).to_have_text(["totl"])
    expect(page.problems).to_contain_text("Line 2")
    page.problems.get_by_role("button", name="total").click()
    assert page.text == "total = 1; // 😀\nprint total;"
    expect(page.problems).to_be_hidden()


def test_continuation_lines_and_history(used_page):
    page = used_page
    keyboard = page.tab.keyboard
    page.prompt.focus()
    keyboard.type("i = 0;\nwhile i <= 2 do {\n")
    page.wait_until_idle()
    assert page.prompt_text == "while i <= 2 do {\n    "
    keyboard.type("i = i + 1;\n}\ni * 111\n")
    expect(page.last_entry).to_have_text("333")

    assert "while i <= 2" in page.tab.evaluate("localStorage['loops:history']")
    keyboard.type("wh")
    keyboard.press("ArrowUp")
    assert page.prompt_text == "while i <= 2 do {\n    i = i + 1;\n}"
    keyboard.press("ArrowDown")
    assert page.prompt_text == "wh"
    keyboard.type("ile true\n\n\n")
    expect(page.log).to_contain_text("SyntaxError")


def test_tab_then_enter_and_ctrl_c_work_as_in_a_terminal(used_page):
    page = used_page
    keyboard = page.tab.keyboard
    page.enter("total = 5;")
    keyboard.type("tot")
    # Both keys arrive before the engine can answer.
    press = "key => box.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}))"
    page.prompt.evaluate(f"box => ['Tab', 'Enter'].forEach({press})")
    expect(page.last_entry).to_have_text("5")
    keyboard.type("while true do {\n")
    page.wait_until_idle()
    keyboard.press("Control+c")
    keyboard.type("total * 2\n")
    expect(page.last_entry).to_have_text("10")


def test_commands_completion_and_fixes_at_the_prompt(used_page):
    page = used_page
    page.enter("total = 5;")
    page.fill_prompt("1 + tot")
    page.prompt.press("Tab")
    expect(page.prompt).to_have_text("1 + total")
    page.fill_prompt("print_")
    page.prompt.press("Tab")
    expect(page.tab.get_by_role("option", name="print_space")).to_be_visible()
    page.prompt.press("Tab")
    assert page.prompt_text == "print_endline"
    page.enter("1 + totl")
    page.log.get_by_role("button", name="total").click()
    assert page.prompt_text == "1 + total"

    assert "Shift-Enter" in page.enter("%help")
    page.enter("%vars")
    expect(page.last_entry.get_by_role("row").last).to_contain_text("total")
    page.enter("%plot i i = 0; while i <= 9 do i = i + 1;")
    expect(page.last_entry.locator("svg")).to_be_in_viewport(ratio=0.9)
    page.enter("%step x = 1; x = 2;")
    expect(page.last_entry.get_by_role("slider")).to_be_visible()
    page.enter("%lang jset")
    assert page.enter("{1} | {2}") == "{1, 2}"
    expect(page.language).to_have_value("loops")


def test_a_transcript_pasted_at_the_prompt(used_page):
    entry = used_page.enter("loops[1]> k = 6;\nloops[2]> k * 111\nan old reply")
    assert "666" in entry and "Error" not in entry
