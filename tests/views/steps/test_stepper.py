"""The notebook's stepper in a real browser, with no kernel and no network."""

import nbconvert
import nbformat
import pytest

from tests.kernel.lab import browse, require_browser
from tests.support import ROOT
from tests.views.steps import scenes
from tests.views.support import COUNTING, FACTORIAL, HOSTILE, run

# What is on the screen: each box's rectangle, and for each arrow the row that it starts from,
# the box that it ends at and any that it passes through.
_PICTURE = """() => {
    const boxes = [...document.querySelectorAll(".picture .box")];
    const holds = (element, {x, y}, slack) => {
        const {left, right, top, bottom} = element.getBoundingClientRect();
        return left - slack < x && x < right + slack && top - slack < y && y < bottom + slack;
    };
    const titlesAt = (point, slack) =>
        boxes.filter(box => holds(box, point, slack)).map(box => box.firstChild.textContent);
    const rows = [...document.querySelectorAll(".picture .row:has(.label)")];
    const arrows = [...document.querySelectorAll(".arrow")].map(({children: [shaft, head]}) => {
        const at = (path, by) => path.getPointAtLength(by).matrixTransform(path.getScreenCTM());
        const way = Array.from({length: shaft.getTotalLength()}, (_, by) => at(shaft, by));
        return {
            row: rows.find(row => holds(row, way[0], 1)).textContent,
            ends: titlesAt(at(head, 0), 1),
            crosses: way.flatMap(point => titlesAt(point, -1)),
        };
    });
    const places = [...document.querySelectorAll(".objects .box")].map(box => {
        const {x, y, width} = box.getBoundingClientRect();
        return [box.firstChild.textContent, x, y, width];
    });
    return {arrows, places};
}"""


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
    assert (text(page, ".counter"), text(page, ".current")) == ("Step 0 of 8", "")
    page.get_by_role("button", name="Next").click()
    assert (text(page, ".current"), text(page, ".upcoming")) == ("i = 1;", "i <= 2")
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
    assert (text(page, ".row"), text(page, ".printed")) == ("", "")


def test_steppers_on_one_page_are_independent(page):
    page.set_content(html(f"%step\n{COUNTING}") * 2)
    page.get_by_role("button", name="Last").nth(1).click()
    assert page.locator(".counter").all_text_contents() == ["Step 0 of 8", "Step 8 of 8"]


def test_calls_objects_and_other_sources(page):
    page.set_content(html(FACTORIAL, "%step var p; malloc(p); p.f = fact(2)", language="miniool"))
    page.get_by_role("slider").fill("6")
    assert page.locator(".title").all_text_contents() == ["top level", "fact", "fact", "Object#1"]
    assert page.locator(".code .heading").all_text_contents() == ["<input 2>", "<input 1>"]
    assert text(page, ".current") == "n < 2"
    page.get_by_role("button", name="Last").click()
    assert text(page, ".objects .changed") == "f = 2"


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
    v4 = nbformat.v4
    view = run(f"%step\n{COUNTING} // {HOSTILE}").view
    cell = v4.new_code_cell(outputs=[v4.new_output("display_data", view.rich())])
    # The template loads its own scripts from the network, so blank out their addresses.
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
    assert len(first) < 110_000


@pytest.mark.parametrize(
    "inputs",
    [scenes.reversal(8), scenes.tree(4, 2, 6, 1, 3), scenes.CYCLE, scenes.COUNTERS],
    ids=["list", "tree", "cycle", "closures"],
)
def test_each_reference_is_an_arrow_and_no_box_jumps(page, inputs):
    view = run(*inputs, language="miniool").view
    page.set_content(view.rich()["text/html"])
    page.get_by_role("slider").focus()
    places = set()
    for step in view.steps:
        picture = page.evaluate(_PICTURE)
        rows = [row for box in step.scopes + step.objects for row in box.rows]
        expected = [(f"{r.name} = {r.value}", [r.value], []) for r in rows if "#" in r.value]
        drawn = [(arrow["row"], arrow["ends"], arrow["crosses"]) for arrow in picture["arrows"]]
        assert sorted(drawn) == sorted(expected)
        places |= set(map(tuple, picture["places"]))
        page.keyboard.press("ArrowRight")
    assert len(places) == len({place[0] for place in places}) >= 4


def test_two_counters_have_a_variable_each(page):
    page.set_content(html(*scenes.COUNTERS, language="miniool"))
    page.get_by_role("button", name="Last").click()
    assert page.locator(".objects .box").all_text_contents() == [
        "proc(by, s)#1count = count#1",
        "proc(by, s)#2count = count#2",
        "count#1value = 2",
        "count#2value = 105",
    ]


def test_a_shared_set_is_one_box_and_text_that_looks_like_a_label_is_no_arrow(page):
    code = f'a = {{1, 2, "{HOSTILE}"}}; b = a; c = "set #1"; b.insert(3); a.delete(1);'
    page.set_content(html(f"%step {code}", language="jset"))
    page.get_by_role("slider").fill("4")
    assert [arrow["ends"] for arrow in page.evaluate(_PICTURE)["arrows"]] == [["set #1"]] * 2
    assert text(page, ".objects .changed") == "3"
    page.get_by_role("button", name="Last").click()
    assert text(page, ".objects .changed") == "set #1"
    assert page.locator(".objects .row").all_text_contents() == ["2", f'"{HOSTILE}"', "3"]
    assert page.locator("img").count() == 0


def test_a_reference_to_an_object_that_is_not_shown_stays_text(page):
    page.set_content(html(scenes.reversal(31)[0], "%step skip", language="miniool"))
    assert page.locator(".arrow").count() == 30
    assert text(page, ".row:not(.drawn):has(.label)") == "next = Object#31"


def test_a_tall_stack_is_folded_to_keep_the_objects_in_sight(page):
    walk = "var walk = proc(p): if p == null then skip else walk(p.next)"
    page.set_content(html(scenes.reversal(12)[0], walk, "%step walk(list)", language="miniool"))
    page.get_by_role("slider").fill("25")
    shown = page.locator(".scopes .title").all_text_contents().count("walk")
    assert 5 < shown < 13
    assert page.locator(".state").evaluate("pane => pane.scrollTop") == 0
    page.get_by_role("button", name=f"{13 - shown} more").click()
    assert page.locator(".scopes .title").all_text_contents() == ["top level"] + ["walk"] * 13


@pytest.mark.parametrize("fields", [1, 12])
def test_a_thousand_steps_on_thirty_changing_objects_take_under_two_megabytes(fields):
    fill = "; ".join(f"p.field_{n} = 1000000007 * (p.value + {n})" for n in range(fields))
    ring = f"var p = list; while p.value < 30 do {{ {fill}; p = p.next }}; {fill}; p.next = list"
    churn = "%step while true do { p.field_0 = p.field_0 * 3; p.value = p.value + 1; p = p.next }"
    view = run(scenes.reversal(30)[0], ring, churn, language="miniool").view
    assert [len(step.objects) for step in view.recording.steps] == [30] * 1001
    assert len(view.rich()["text/html"].encode()) < 2_000_000


def test_an_expression_is_worked_out_by_a_button_or_a_key(page):
    page.set_content(html("total = 14; i = 4;", "%step total = total + i * i; i = 0;"))
    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="Evaluate").click()
    assert (text(page, ".stage"), text(page, "mark")) == ("total + i * i", "total")
    assert page.locator(".row").all_text_contents() == ["total = 14", "i = 4"]
    page.keyboard.type("eeeee")
    lines = ["total + i * i", "14 + i * i", "14 + 4 * i", "14 + 4 * 4", "14 + 16", "30"]
    assert page.locator(".stage").all_text_contents() == lines
    assert page.locator("mark").all_text_contents() == ["total", "i", "i", "4 * 4", "14 + 16"]
    assert (text(page, ".changed"), text(page, ".counter")) == ("total = 30", "Step 1 of 2")
    page.keyboard.type("e")
    assert page.locator(".stage").count() == 0
    page.get_by_role("button", name="Next").click()
    assert page.get_by_role("button", name="Evaluate").is_disabled()


def test_a_skipped_side_and_a_failure_are_shown_as_such(page):
    page.set_content(html("%step 𠀀 = false and 1 <= 2; print 𠀀 + 1;"))
    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="Evaluate").click()
    assert (text(page, "s"), text(page, ".remark")) == ("1 <= 2", "the right side is skipped")
    page.get_by_role("button", name="Last").click()
    page.keyboard.type("ee")
    assert (text(page, ".fail mark"), text(page, ".remark")) == ("false + 1", "the run stops here")


def test_long_expressions_cost_no_steps_and_little_room(page):
    content = html(f"%step x = {'7' * 99}; while true do y = x{' * 1 + x' * 40};")
    assert len(content.encode()) < 1_000_000
    page.set_content(content)
    page.get_by_role("slider").fill("999")
    page.keyboard.type("e")
    assert text(page, ".working .note") == "There was no room to keep this step's working."


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_a_saved_stepper_steps_and_looks_the_same_beside_a_new_one(page, release):
    saved = nbformat.read(ROOT / "tests/stored" / release / "stepper.ipynb", as_version=4)
    old = f"<div id=old>{saved.cells[-1].outputs[0].data['text/html']}</div>"
    new = f"<div id=new>{html(*scenes.reversal(3), language='miniool')}</div>"

    def look_at_the_end(name, content):
        page.set_content(content)
        page.locator(name).get_by_role("button", name="Last").click()
        assert text(page.locator(name), ".counter") == "Step 17 of 17"
        measure = """all => all.map(each => [
            each.textContent, each.offsetWidth, each.offsetHeight, getComputedStyle(each).background
        ])"""
        return page.locator(f"{name} div").evaluate_all(measure)

    for name, alone in [("#old", old), ("#new", new)]:
        expected = look_at_the_end(name, alone)
        assert look_at_the_end(name, old + new) == look_at_the_end(name, new + old) == expected


def move(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    return text(page, ".caption").partition(": ")[2]


def test_step_0_is_the_state_before_the_run(page):
    page.set_content(html("var p; malloc(p); p.v = 1", "%step p.v = 30", language="miniool"))
    assert (text(page, ".objects .row"), text(page, ".changed")) == ("v = 1", "")
    assert text(page, ".upcoming") == "p.v = 30"
    move(page, "Next")
    assert (text(page, ".changed"), text(page, ".upcoming")) == ("v = 30", "")


def test_over_and_out_show_what_each_call_returns(page):
    page.set_content(html(*scenes.COOL_TREE, language="cool"))
    assert page.get_by_role("button", name="Out").is_disabled()
    page.get_by_role("slider").fill("7")
    assert text(page, ".following") == "Next: line 6 (return)"
    assert [move(page, "Out") for _ in range(3)] == [f"return from Tree.size → {n}" for n in "137"]
    assert text(page, ".result") == "returns = 7"
    move(page, "First")
    assert move(page, "Over") == "n : Int <- root.size()"
    move(page, "Next")
    assert move(page, "Out") == "return from Tree.leftmost → Tree#4"
    arrows = page.evaluate(_PICTURE)["arrows"]
    assert {"row": "returns = Tree#4", "ends": ["Tree#4"], "crosses": []} in arrows


def test_over_and_out_stop_where_a_new_ends(page):
    program = (ROOT / "loops_repl/web/examples/3-linked-list.cl").read_text("utf-8")
    view = run(f"%step\n{program}", language="cool").view
    page.set_content(view.rich()["text/html"])
    assert move(page, "Over").startswith("list : List <- ")
    assert move(page, "Next") == "call Main.main"
    for name in ("First", "Next", "Out"):
        move(page, name)
    assert move(page, "Out").startswith("list : List <- ")
    assert view.over(0) == view.out(view.out(1)) == int(page.get_by_role("slider").input_value())


def test_both_steppers_move_alike(page):
    view = run(*scenes.COOL_TREE, language="cool").view
    page.set_content(view.rich()["text/html"])
    ends = """selector => [...Array(+document.querySelector("input").max + 1)].map((_, n) => {
        const slider = Object.assign(document.querySelector("input"), {value: n});
        slider.dispatchEvent(new Event("input"));
        document.querySelector(selector).click();
        return Number(slider.value);
    })"""
    numbers, methods = range(len(view.steps)), view.steps[1].span.source
    assert page.evaluate(ends, "[aria-label=Over]") == [view.over(n) for n in numbers]
    assert page.evaluate(ends, "[aria-label=Out]") == [view.out(n) for n in numbers]
    expected = [view.on_line(n, methods, 8) for n in numbers]
    assert page.evaluate(ends, ".line[data-number='8']") == expected


def test_a_line_is_reached_by_touch_and_by_keys(browser):
    page = browser.new_page(has_touch=True, viewport={"width": 360, "height": 640})
    page.set_content(html(f"%step\n{COUNTING}"))
    for number in (3, 6, 3):
        page.get_by_role("link", name="Line 4: print_space i;").tap()
        assert text(page, ".counter") == f"Step {number} of 8"
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    assert text(page, "[aria-live]") == (
        "Step 4 of 8. Line 5: i = i + 1;. Changed: i = 2 in top level. Next: line 3"
    )
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.close()


@pytest.mark.parametrize(("width", "height", "is_beside"), [(914, 680, True), (600, 1100, False)])
def test_the_buttons_and_a_tree_are_in_sight_together(page, width, height, is_beside):
    """The widths are those that JupyterLab leaves of windows 1366 and 800 pixels wide."""
    page.set_viewport_size({"width": width + 16, "height": height})  # with the margins
    page.set_content(html(*scenes.COOL_TREE, language="cool"))
    page.get_by_role("slider").fill("7")
    whole, code, state = (
        page.locator(s).bounding_box() for s in (".loops-steps", ".code", ".state")
    )
    assert whole["height"] <= height - 135
    assert (code["y"] == state["y"]) == is_beside
    assert code["height"] % 19 == 0
    overflow = "p => [p.scrollWidth - p.clientWidth, p.scrollHeight - p.clientHeight]"
    assert page.locator(".state").evaluate(overflow) == [0, 0]


def test_a_host_page_sets_the_height_and_may_insert_the_stepper_while_it_is_hidden(page):
    page.set_content("<div id=host hidden style='--loops-height: 380px'></div>")
    insert = "html => host.replaceChildren(document.createRange().createContextualFragment(html))"
    page.evaluate(insert, html(*scenes.COOL_TREE, language="cool"))
    page.evaluate("host.hidden = false")
    assert page.locator(".beside").bounding_box()["height"] == 380
    page.evaluate("host.addEventListener('loops-step', event => window.moved = event.detail)")
    move(page, "Next")
    moved = page.evaluate("moved")
    assert (moved["source"], moved["line"]) == ("<input 1>", 6)
    assert scenes.COOL_TREE[0][slice(*moved["ran"])].startswith("size")


def test_text_that_is_cut_is_shown_whole_when_its_box_has_the_focus(page):
    page.set_content(html("var p; malloc(p); p.n = " + "9" * 50, "%step skip", language="miniool"))
    row, is_cut = page.locator(".objects .row"), "row => row.scrollWidth > row.clientWidth"
    assert row.evaluate(is_cut)
    row.click()
    assert not row.evaluate(is_cut)


def test_the_rules_of_the_page_do_not_reach_in(page):
    content = html(*scenes.CYCLE, language="miniool")
    page.set_content(content)
    alone = page.locator(".picture").screenshot()
    rules = '.row { margin: -15px } .row:before { content: " "; display: table }'
    page.set_content(f"<style>{rules}</style>{content}")
    assert page.locator(".picture").screenshot() == alone
