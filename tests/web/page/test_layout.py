import pytest
from playwright.sync_api import expect

from tests.views.steps.scenes import COOL_TREE
from tests.web.page.support import Page, hold_engine, link

BUTTONS = "Run Check Stop Step Trace Tree Derive Share Exercises Examples Open Download".split()


@pytest.mark.parametrize(
    ("width", "height"), [(1366, 680), (1024, 700), (800, 1100), (390, 780), (320, 570)]
)
def test_every_control_and_menu_fits_the_screen(new_tab, address, width, height):
    hold_engine(tab := new_tab(viewport={"width": width, "height": height}, has_touch=width < 900))
    page = Page(tab, address)
    tab.evaluate("document.getElementById('notebooks').hidden = false")  # as on a whole site
    for control in (
        *map(page.button, BUTTONS),
        page.prompt,
        page.language,
        tab.get_by_role("link"),
    ):
        expect(control).to_be_in_viewport(ratio=0.99)
    assert tab.get_by_role("banner").bounding_box()["height"] < (60 if width >= 800 else 100)
    for menu in ("Exercises", "Examples", "My work", "Help", "Share"):
        page.press(menu)
        expect(tab.locator(":popover-open")).to_be_in_viewport(ratio=0.99)
        tab.keyboard.press("Escape")
    page.press("Step")
    expect(page.view).to_be_in_viewport()
    page.press("Run")
    expect(page.prompt).to_be_in_viewport()
    assert tab.evaluate("document.documentElement.scrollWidth") == width
    page.visit(link("skip ||| skip", "miniool"))
    expect(page.button("Derive")).to_be_hidden()
    assert page.button("Outcomes").bounding_box()["y"] == page.button("Run").bounding_box()["y"]


@pytest.mark.parametrize(("width", "height"), [(1366, 680), (800, 1100)])
def test_the_stepper_shows_a_whole_tree(new_tab, address, width, height):
    tree, objects, _ = COOL_TREE
    program = (
        f"{tree} class Main inherits IO {{ {objects} main() : IO {{ out_int(root.size()) }}; }};"
    )
    tab = new_tab(viewport={"width": width, "height": height}, has_touch=width < 900)
    page = Page(tab, address, link(program, "cool", "&view=step"))
    page.view.get_by_role("slider").fill("55")
    boxes = page.view.locator(".objects .box")
    expect(boxes).to_have_count(8)
    for box in (*boxes.all(), page.button("Next")):
        expect(box).to_be_in_viewport(ratio=0.99)


def test_a_wrapped_line_keeps_its_indentation(loading_page):
    loading_page.fill_program("        x = 1" + " + 1" * 60 + "; while")
    first, last = (loading_page.program.locator(f".code-{kind}") for kind in ("number", "keyword"))
    expect(last).to_be_visible()
    boxes = first.evaluate_all("all => all.map(each => each.getBoundingClientRect().toJSON())")
    assert boxes[-1]["top"] > boxes[0]["top"]
    assert min(box["left"] for box in boxes) > boxes[0]["left"] - 25  # three characters


def test_another_program_opens_at_its_top(loading_page):
    page = loading_page
    page.fill_program("x = 1;\n" * 60)
    expect(page.program.get_by_text("x = 1;").last).to_be_in_viewport()
    page.choose("Examples", "Linked list")
    expect(page.program.get_by_text("Build a list")).to_be_in_viewport()


def test_the_colours_follow_the_system(loading_page):
    def brightness(scheme):
        loading_page.tab.emulate_media(color_scheme=scheme)
        colour = loading_page.tab.evaluate("getComputedStyle(document.body).backgroundColor")
        return int(colour.removeprefix("rgb(").split(",")[0])

    assert brightness("dark") < 50 < 200 < brightness("light")


def test_menus_and_splitters_work_by_keyboard(loading_page):
    page = loading_page
    page.button("Examples").press("ArrowDown")
    page.tab.keyboard.press("ArrowDown")
    page.tab.keyboard.press("Enter")
    assert "greatest common divisor" in page.text
    expect(page.button("Examples")).to_be_focused()

    before = page.program.bounding_box()["width"]
    page.tab.get_by_role("separator", name="Width").press("ArrowRight")
    assert page.program.bounding_box()["width"] > before
