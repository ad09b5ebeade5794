"""The table of outcomes on the page, and the schedules that it opens."""

from playwright.sync_api import expect

from tests.web.page.support import link

RACE = "{ var s = n; n = s + 1 } ||| { var t = n; n = t + 1 }"
LOST_UPDATE = f"var n = 0\n{RACE}\ndebug(n)"


def test_a_row_opens_its_schedule_in_the_stepper_and_in_a_link(used_page):
    page = used_page
    page.follow(link("debug(1)", "miniool"))
    expect(page.button("Outcomes")).to_be_hidden()
    page.run(LOST_UPDATE, "Outcomes")
    expect(page.log).to_contain_text("3 outcomes")
    page.log.get_by_role("cell", name="1,2,1,2", exact=True).click()
    page.view.get_by_role("slider").fill("2")
    expect(page.view.get_by_role("group", name="Sides").locator("div")).to_have_text(
        ["Side 1 is at line 2: n = s + 1", "Side 2 is at line 2: var t = n"]
    )
    expect(page.program.locator(".waiting-code").first).to_be_visible()

    shared = page.share()
    assert shared.endswith("&view=step&schedule=1,2,1,2")
    page.tab.keyboard.press("Escape")
    page.press("Clear")
    page.follow(shared[shared.index("#") :].replace("view=step", "view=run"))
    expect(page.log).to_contain_text("IntValue -> 1")
    page.follow(link(LOST_UPDATE, "miniool", "&schedule=1;2"))
    expect(page.notice).to_contain_text("not a list of sides")


def test_rows_from_the_prompt_leave_the_variables_and_stop_keeps_the_outcomes(used_page):
    page = used_page
    page.follow(link("", "miniool"))
    page.enter("var n = 0")
    page.enter(f"%outcomes --show n {RACE}; debug(n)")
    for schedule, printed in (("1,1,2,2", 2), ("1,2,1,2", 1)):
        page.press(f"Watch the schedule {schedule}")
        expect(page.log.locator("> *").nth(-2)).to_have_text(f"IntValue -> {printed}")
        page.wait_until_idle()
    assert page.enter("n") == "0"

    page.send("%outcomes --max-states 9999999 var go; while not go do n = n + 1 ||| go = 1")
    expect(page.tab.locator("#status")).to_contain_text("states so far")
    page.press("Stop")
    expect(page.log).to_contain_text("The search is incomplete: it was interrupted.")
    assert page.enter("n") == "0"
