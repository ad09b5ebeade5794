import re

from playwright.sync_api import expect

from tests.web.page.support import Page, link

ENDLESS = "n = 7; print_endline 123; while true do n = 7;"
ASKS = 'class Main inherits IO { main() : Object { out_int(out_string("n? ").in_int() * 2) }; };'


def test_requests_made_while_the_engine_loads_wait_and_then_run(tab, address):
    held = []
    tab.context.route(
        "**/engine/worker.js", lambda route: route.continue_() if held else held.append(route)
    )
    page = Page(tab, address)
    page.fill_program("x = 6 * 7; print x;")
    page.press("Run")
    page.send("x * 100")
    expect(tab.get_by_role("progressbar")).to_be_visible()
    expect(tab.get_by_text("x * 100")).to_be_visible()
    while not held:
        tab.wait_for_timeout(10)  # Playwright calls a route's handler only while it waits
    held[0].continue_()
    expect(page.log).to_contain_text(re.compile(r"42\s*loops\[1]> x \* 100\s*4200"))
    expect(tab.get_by_role("progressbar")).to_be_hidden()


def test_an_engine_that_cannot_load_is_reported_and_tried_again(tab, address):
    tab.context.route("**/engine/worker.js", lambda route: route.fulfill(status=404))
    page = Page(tab, address)
    expect(page.notice).to_contain_text("could not be loaded")
    page.run("print 6 * 7;")
    expect(page.log).to_contain_text("could not be loaded")
    tab.context.unroute("**/engine/worker.js")
    page.press("Run")
    expect(page.log).to_contain_text("42")
    expect(page.notice).to_be_hidden()


def test_a_double_click_runs_once(used_page):
    page = used_page
    page.fill_program("print 6 * 7;")
    page.button("Run").dblclick()
    page.wait_until_idle()
    expect(page.log.locator("> *")).to_have_text([re.compile("Run"), "42"])


def test_run_and_reset_each_start_a_fresh_session(used_page):
    page = used_page
    page.enter("old = 1;")
    page.fill_program("x = 2;")
    page.program.press("Control+Enter")
    assert page.enter("x") == "2"
    assert "Unbound" in page.enter("old")
    page.press("Reset")
    assert "<input 1>" in page.enter("x")
    page.press("Clear")
    expect(page.log).to_be_empty()


def test_stop_keeps_the_variables_and_checking_goes_on_meanwhile(used_page):
    page = used_page
    page.fill_program(ENDLESS)
    page.press("Run")
    expect(page.log).to_contain_text("123")
    page.fill_program("print 1 + true;")
    expect(page.problems).to_contain_text("TypeError")
    page.send("n * 6")
    page.press("Stop")
    expect(page.log).to_contain_text("Interrupted")
    assert page.prompt_text == "n * 6"  # typed ahead, so neither run nor lost
    assert page.enter("n * 6") == "42"

    page.send("print_endline 4 * 111; while true do n = 8;")
    expect(page.log).to_contain_text("444")
    page.prompt.press("Control+c")
    page.wait_until_idle()
    page.send("print_endline 5 * 111; while true do n = 9;")
    expect(page.log).to_contain_text("555")
    page.run("print 6 * 111;")
    expect(page.last_entry).to_have_text("666")


def test_endless_printing_leaves_the_transcript_small_and_its_start_intact(used_page):
    page = used_page
    page.enter("1234 * 1000")
    for index, statement in enumerate(("print_endline", "print")):
        page.fill_program(f"n = 0; while true do {{ {statement} n; n = n + 1; }}")
        page.press("Run")
        note = page.log.locator(".output").nth(index).get_by_text("characters left out")
        expect(note).to_have_text(re.compile(r"\d{3},\d{3}"))
        page.press("Stop")
        page.wait_until_idle()
        output = page.log.locator(".output").last.text_content()
        assert output.replace("\n", "").startswith("0123456789101112") and len(output) < 500_000
        last = int(page.enter("n"))
        assert output.rstrip().endswith((str(last), str(last - 1)))
    expect(page.log).to_contain_text("1234000")


def test_an_engine_that_ignores_stop_is_restarted_and_nothing_is_lost(tab, address):
    tab.add_init_script("URL.revokeObjectURL = () => {}")  # which is how Stop reaches the engine
    page = Page(tab, address, link(ENDLESS, more="&view=run"))
    expect(page.log).to_contain_text("123")
    page.press("Stop")
    expect(page.log).to_contain_text("restarted")
    assert page.enter("6 * 7") == "42"
    assert page.text == ENDLESS and "123" in page.log.inner_text()


def test_views_use_the_editors_lines_and_are_marked_when_outdated(used_page):
    page = used_page
    mark = page.view.get_by_text("Out of date")
    page.run("\n\nx = 6;\nx = x * 7;", "Trace")
    expect(page.view.get_by_role("row").last).to_contain_text(re.compile(r"2\s*4\s*x = x \* 7;"))
    expect(mark).to_be_hidden()
    page.fill_program("y = 1;")
    expect(mark).to_be_visible()
    page.press("Update")
    expect(page.view.get_by_role("row").last).to_contain_text("y = 1;")
    expect(mark).to_be_hidden()

    page.run("z = 1;", "Tree")
    expect(page.view.locator(".drawing svg")).to_contain_text("Assign")
    assert page.enter("y") == "1"
    page.tab.get_by_role("textbox", name="File name").fill("week 1")
    page.run("while true do x = 1;", "Step")
    expect(page.view.get_by_role("slider")).to_be_visible()
    expect(page.log).to_contain_text("LimitError")
    expect(page.log).not_to_contain_text("--trace")
    advised = re.search(r"enter `(%step .*)` at the prompt", page.log.inner_text())[1]
    page.enter(advised.replace("10000", "1500"))
    expect(page.log).to_contain_text("limit of 1,500 steps")
    page.run("x = ;", "Step")
    expect(page.view).to_contain_text("nothing to show")
    page.press("Close the view")
    expect(page.view).to_be_hidden()


def test_a_run_says_if_it_printed_nothing(used_page):
    page = used_page
    page.run("x = 1;")
    expect(page.last_entry).to_contain_text("printed nothing")
    page.run("print 1;")
    expect(page.last_entry).to_have_text("1")


def test_tree_does_not_wait_for_an_endless_program(used_page):
    page = used_page
    page.fill_program(ENDLESS)
    page.press("Run")
    expect(page.log).to_contain_text("123")
    page.press("Tree")
    expect(page.view.locator(".drawing svg")).to_contain_text("While")
    assert page.enter("n") == "7"


def test_a_tall_error_is_shown_from_its_top(used_page):
    endless = "class Main { f() : Int { f() }; main() : Int { f() }; };"
    page = used_page
    page.follow(link(endless, "cool", "&view=run"))
    page.wait_until_idle()
    expect(page.log.get_by_text("Stack overflow")).to_be_in_viewport(ratio=0.9)
    page.enter("1 + 1")
    expect(page.last_entry).to_be_in_viewport()


def test_an_error_leads_to_its_place_until_the_text_changes(used_page):
    page = used_page
    page.run("x = 1;\n\nprint missing;")
    expect(page.tab.locator(".failed-line")).to_have_text("print missing;")
    page.press("squares.loops:3:7")
    page.tab.keyboard.type("x")
    assert page.text == "x = 1;\n\nprint x;"
    expect(page.button("squares.loops:3:7")).to_be_disabled()


def test_cool_reads_input(used_page):
    page = used_page
    page.follow(link(ASKS, "cool", "&view=run"))
    expect(page.button("End input")).to_be_visible()
    assert page.enter("21") == "n? 21\n42"
    page.press("Run")
    page.send("4")  # perhaps before the program asks
    expect(page.last_entry).to_have_text("n? 4 8")
    page.press("Run")
    page.press("End input")
    expect(page.last_entry).to_have_text("n? 0")
    page.press("Run")
    expect(page.button("End input")).to_be_visible()
    page.press("Stop")
    page.wait_until_idle()
    assert page.enter("1 + 1") == "2 : Int"


def test_a_program_does_not_read_the_prompts_draft_or_past_the_end_of_input(used_page):
    reads = 'out_string(in_string().concat("|"));'
    program = f"class Main inherits IO {{ main() : Object {{ {{ {reads * 3} }} }}; }};"
    page = used_page
    page.follow(link(program, "cool"))
    page.fill_prompt("%va")
    page.press("Run")
    expect(page.button("End input")).to_be_visible()
    page.tab.keyboard.type("Bob\n")
    expect(page.log).to_contain_text("Bob|")
    page.press("End input")
    page.wait_until_idle()
    assert (page.last_entry.inner_text(), page.prompt_text) == ("Bob\nBob|||", "%va")

    page.tab.keyboard.type("rs\n")
    advised = page.last_entry.locator("code").first
    expect(advised).to_contain_text("new Main")
    page.enter(advised.inner_text())
    assert "Main" in page.enter("%vars")


def test_a_browser_that_cannot_wait_takes_input_beforehand(tab, address):
    tab.add_init_script("delete WebAssembly.Suspending")
    page = Page(tab, address, link(ASKS, "cool"))
    tab.get_by_text("Input", exact=True).click()
    tab.get_by_role("textbox", name="Input").fill("21")
    page.press("Run")
    expect(page.last_entry).to_have_text("n? 42")
