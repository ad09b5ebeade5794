"""Exercises on the page."""

import json
from pathlib import Path

from playwright.sync_api import expect

from loops_repl.testing import cli as loops_test
from loops_repl.web.site.building import WEB
from loops_repl.web.site.exercises import published
from tests.web.page.support import Page, hold_engine, link

LESSON = WEB / "exercises" / "07-if"
STORED = Path(__file__).parents[2] / "stored" / "0.4"


def task(page):
    return page.tab.get_by_role("group", name="Task")


def publish(tab, exercises):
    """As if the site had been rebuilt with these exercises."""

    def reply(route):
        route.fulfill(json=route.fetch().json() | {"exercises": exercises})

    tab.context.unroute("**/site.json")
    tab.context.route("**/site.json", reply)


def test_a_lesson_from_start_to_marks(page, tmp_path, capsys):
    page.press("Start the course")
    expect(task(page)).to_contain_text("Printing a number")
    page.choose("Exercises", "Choosing with if")
    expect(page.program).to_contain_text("print a - b;")
    page.press("Run")
    expect(page.log).to_contain_text("Inputs: a = 3; b = 10;-7")

    page.run("print b - a;", "Check")
    expect(page.last_entry).to_have_text("2 passed, 1 failed")
    for text in ("Inputsa = 25; b = 5;", "Expected output20", "Your output-20"):
        expect(page.log.locator(".report")).to_contain_text(text)
    page.log.get_by_role("button", name="Step").click()
    expect(page.view).to_contain_text("25")
    expect(task(page).get_by_text("Print the distance")).to_be_visible()

    page.fill_program("print a + c;")  # the editor knows the inputs
    expect(page.problems.get_by_role("listitem")).to_have_count(1)
    expect(page.problems).to_contain_text("Unbound Variable")
    solution = (LESSON / "solution" / "distance.loops").read_text()
    page.run(solution, "Check")
    expect(page.last_entry).to_contain_text("3 passed, 0 failed")
    page.press("Continue")
    expect(task(page)).to_contain_text("Repeating with while")

    page.reload()
    expect(page.button("Start the course")).to_be_hidden()
    page.choose("Exercises", "Choosing with if Passed")
    expect(page.program).to_contain_text("if a <= b then")
    page.press("Exercises")
    name, content = page.download("zip to hand in")
    (tmp_path / name).write_bytes(content)
    loops_test.main([str(WEB / "exercises"), "--submission", str(tmp_path / name), "--jobs", "1"])
    report = capsys.readouterr().out
    assert "\n07-if: 3/3\n" in report and "\n3 passed, " in report and "Graded" not in report


def test_every_view_has_the_inputs_and_a_failure_has_its_schedule(tab, address):
    page = Page(tab, address, "#exercise=09-total")
    page.run("print n +;", "Check")
    expect(page.log.get_by_text("SyntaxError")).to_have_count(3)
    expect(page.log.get_by_text("1 | print n +;")).to_have_count(1)
    page.run("print n;", "Derive")
    expect(page.view).to_contain_text("n ↦ 4")

    page.choose("Exercises", "Steps that belong together")
    expect(page.program).to_contain_text("Sell no more")
    page.press("Check")
    expect(page.log).to_contain_text("1,2,1,2: `sold == 1` is false; `sold` is 2")
    page.log.get_by_role("button", name="Step").first.click()
    expect(page.last_entry).to_have_text("IntValue -> 2")
    page.press("Outcomes")
    page.press("Watch the schedule 1,1,2")
    expect(page.last_entry).to_have_text("IntValue -> 1")
    page.fill_program("debug(seats + 5)")  # the failure's schedule does not fit this program
    page.log.get_by_role("button", name="Step").first.click()
    expect(page.last_entry).to_have_text("IntValue -> 6")


def test_a_program_that_only_shares_an_answers_name_has_no_task(tab, address):
    hold_engine(tab)
    publish(tab, [published(STORED / "exercises")[0] | {"program": "squares.loops"}])
    page = Page(tab, address)
    assert page.name == "squares-example.loops"
    page.rename("squares")
    expect(task(page)).to_be_hidden()
    page.program.click()  # the name is finished
    expect(task(page)).to_be_visible()
    page.visit(link("print 1;", more="&name=squares&embed=1"))
    expect(task(page)).to_be_hidden()


def test_a_rebuild_keeps_the_answer_and_starting_again_asks(tab, address):
    hold_engine(tab)
    publish(tab, [exercise := published(STORED / "exercises")[0]])
    page = Page(tab, address)
    tab.evaluate(
        "(records) => Object.assign(localStorage, records)",
        json.loads((STORED / "exercise-progress.json").read_text()),
    )
    page.visit("#exercise=gcd")
    page.choose("Exercises", "Greatest common divisor Passed")

    changed = [case | {"output": "7"} for case in exercise["cases"]]
    publish(tab, [exercise | {"text": "print 0;", "cases": changed}])
    page.visit("#exercise=gcd")
    page.choose("Exercises", "Changed since it passed")
    tab.once("dialog", lambda dialog: dialog.dismiss())
    page.press("Start again")
    assert page.text == (STORED / "exercises/gcd/solution/gcd.loops").read_text()
    tab.once("dialog", lambda dialog: dialog.accept())
    page.press("Start again")
    assert page.text == "print 0;"
    page.choose("Exercises", "Not started")

    page.visit("#exercise=lcm")
    expect(page.notice).to_have_text("This site has no exercise “lcm”.")


def test_a_phone_folds_the_task_while_the_student_works(new_tab, address):
    hold_engine(tab := new_tab(viewport={"width": 390, "height": 720}, has_touch=True))
    page = Page(tab, address, "#exercise=05-swap")
    text = task(page).get_by_text("Assigning a variable again")
    for part in (text, page.button("Check")):
        expect(part).to_be_in_viewport()
    page.press("Step")
    expect(text).to_be_hidden()
    task(page).get_by_text("Changing a variable").click()
    expect(text).to_be_in_viewport()
    expect(page.view).to_be_visible()
