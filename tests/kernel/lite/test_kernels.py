"""The kernels in JupyterLite, on the built site."""

import base64

import nbformat
import pytest
from playwright.sync_api import expect

from tests.kernel.lite.notebook import shown
from tests.support import NOTEBOOKS
from tests.sweeps import swept


def test_the_launcher_offers_four_kernels_with_icons(lite):
    lite.command("launcher:create")
    cards = lite.page.locator(".jp-Launcher:visible .jp-LauncherCard[data-category=Notebook]")
    expect(cards).to_have_text(["Loops", "Cool", "JSet", "MiniOOL"])
    for index in range(4):
        expect(cards.nth(index).locator("img")).to_have_js_property("naturalWidth", 64)


@pytest.mark.parametrize(
    "path",
    [path if path.stem == "tour" else swept(path) for path in NOTEBOOKS],
    ids=lambda path: path.name,
)
def test_a_notebook_gives_its_saved_results(lite, path):
    saved = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    lite.open_notebook(path.name)
    lite.command("notebook:clear-all-cell-outputs")
    lite.start()
    for old, new in zip(saved, lite.finish(), strict=True):
        assert (new["execution_count"], shown(new)) == (old.execution_count, shown(old)), old.source
        assert rich_forms(new) == rich_forms(old), old.source


def rich_forms(cell):
    """For each view, whether it is a picture and whether it has HTML."""
    views = [output["data"] for output in cell["outputs"] if "data" in output]
    return [("image/svg+xml" in view, "text/html" in view) for view in views]


def test_colours_and_the_stepper(lite):
    lite.new_notebook("loops", "%%step\ni = 0; while i <= 1 do i = i + 1;")
    lite.run()
    cell = lite.cell("while")
    keyword, name = (cell.locator(".cm-line span", has_text=t).first for t in ("while", "0"))
    colour = "token => getComputedStyle(token).color"
    assert keyword.evaluate(colour) != name.evaluate(colour)
    cell.get_by_role("button", name="Next").click()
    expect(cell.get_by_role("slider")).to_have_value("1")


def test_an_error_cancels_the_waiting_cells(lite):
    lite.new_notebook("loops", "print 1; y", "print 2;")
    first, second = lite.run()
    assert first.startswith("1<input 1>:1:10: EvalError: Unbound Variable `y`")
    assert second == ""


def test_an_interrupt_cuts_a_flood_and_keeps_the_variables(lite):
    lite.new_notebook("loops", "i = 0; while true do { print_endline i; i = i + 1; }", "1 <= i")
    lite.start(0)
    lite.page.get_by_text("Output is cut here").wait_for()
    lite.command("notebook:interrupt-kernel")
    text = shown(lite.finish()[0])
    assert text.startswith("0\n1\n") and "Interrupted: Stopped here" in text
    assert len(text) < 600_000
    assert lite.run(1)[1] == "true"


def test_a_restart_ends_a_run_and_forgets_the_variables(lite):
    lite.new_notebook("loops", "x = 1; print 12345 + 1; while true do x = 1;", "x")
    lite.start(0)
    lite.page.get_by_text("12346").wait_for()
    lite.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    lite.wait_for_kernel()
    assert "Unbound Variable `x`" in lite.run(1)[1]


def test_cool_reads_input_and_the_wait_can_be_interrupted(lite):
    lite.new_notebook("cool", "(new IO).in_int() + 1", "(new IO).in_string()", "6 * 7")
    lite.start(0)
    # An answered box stays on the page for half a second, so look for each box in its own cell.
    box = lite.cell("in_int").locator(".jp-Stdin-input")
    box.fill("41")
    box.press("Enter")
    assert shown(lite.finish()[0]).endswith("42 : Int")
    lite.start(1)
    lite.cell("in_string").locator(".jp-Stdin-input").wait_for()
    lite.command("notebook:interrupt-kernel")
    assert "Interrupted" in shown(lite.finish()[1])
    assert lite.run(2)[2] == "42 : Int"


def test_load_and_save_use_the_file_browsers_files(lite):
    lite.contents("save", "week 1", {"type": "directory"})
    lite.write("week 1/my é.loops", "é = 1;".encode("utf-16"))
    lite.contents("save", "top.loops", {"type": "file", "format": "text", "content": "π = 3;"})
    cells = "%load my\\ é.loops\n%load ../top.loops\né + π", "%save work.loops"
    lite.new_notebook("loops", *cells, folder="week 1/")
    assert lite.run() == ["4", "Saved the variables to work.loops.\n"]
    saved = lite.contents("get", "week 1/work.loops", {"content": True, "format": "base64"})
    assert base64.b64decode(saved["content"]).decode() == "é = 1;\nπ = 3;\n"

    assert "already exists" in lite.run(1)[1]
    lite.contents("delete", "week 1/work.loops")
    assert "Saved" in lite.run(1)[1]
    lite.write("top.loops", "π = 30;".encode())
    assert lite.run(0)[0] == "31"
    assert lite.ask_kernel("requestComplete", code="%load wo", cursor_pos=8)["matches"] == [
        "work.loops"
    ]


def test_completion_and_inspection_count_code_points(lite):
    lite.new_notebook("loops", "total = 5;")
    lite.run()
    code = "// 🙂🙂\nx = tot"
    reply = lite.ask_kernel("requestComplete", code=code, cursor_pos=len(code))
    assert (reply["matches"], reply["cursor_start"]) == (["total"], code.index("tot"))
    reply = lite.ask_kernel("requestInspect", code=f"{code}al", cursor_pos=len(code))
    assert "5" in reply["data"]["text/plain"]
    assert lite.ask_kernel("requestIsComplete", code="while true do {")["status"] == "incomplete"
