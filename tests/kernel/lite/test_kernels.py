"""The kernels in JupyterLite, on the built site."""

import base64
import re

import nbformat
import pytest
from playwright.sync_api import expect

from loops_kernel.export import ScriptExporter
from tests.kernel.lite.notebook import shown
from tests.support import NOTEBOOKS
from tests.sweeps import swept


def test_the_launcher_offers_four_kernels_with_icons(lite):
    lite.command("launcher:create")
    cards = lite.page.locator(".jp-Launcher:visible .jp-LauncherCard[data-category=Notebook]")
    expect(cards).to_have_text(["Loops", "Cool", "JSet", "MiniOOL"])
    for index in range(4):
        expect(cards.nth(index).locator("img")).to_have_js_property("naturalWidth", 64)


@pytest.mark.parametrize("is_uploaded", [False, swept(True)])
def test_a_notebook_shows_its_saved_results_before_any_cell_is_run(lite, is_uploaded):
    [tour] = [path for path in NOTEBOOKS if path.stem == "tour"]
    name = "uploaded.ipynb" if is_uploaded else tour.name
    if is_uploaded:
        lite.write(name, tour.read_bytes())
    lite.open_notebook(name)
    saved = [cell for cell in nbformat.read(tour, 4).cells if cell.cell_type == "code"]
    assert list(map(shown, lite.finish())) == list(map(shown, saved))
    tree = saved[1].outputs[0].data["text/plain"]
    assert "\n" in tree and tree in lite.cell("%ast").locator(".jp-OutputArea").text_content()


def test_a_trusted_stepper_starts_when_its_notebook_is_opened(lite):
    lite.new_notebook("loops", "%%step\ni = 0; i = 1;")
    lite.run()
    notebook = nbformat.from_dict(lite.download())
    lite.write("stepper.ipynb", nbformat.v4.writes(notebook).encode())  # with lists of lines
    lite.open_notebook("stepper.ipynb")
    lite.command("notebook:trust")
    lite.page.get_by_role("dialog").get_by_role("button", name="Trust").click()
    lite.cell("%%step").get_by_role("button", name="Next").click()
    expect(lite.cell("%%step").get_by_role("slider")).to_have_value("1")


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
    lite.use_notebook("loops", "%%step\ni = 0; while i <= 1 do i = i + 1;")
    lite.run()
    cell = lite.cell("while")
    keyword, name = (cell.locator(".cm-line span", has_text=t).first for t in ("while", "0"))
    colour = "token => getComputedStyle(token).color"
    assert keyword.evaluate(colour) != name.evaluate(colour)
    cell.get_by_role("button", name="Next").click()
    expect(cell.get_by_role("slider")).to_have_value("1")


def test_an_error_cancels_the_waiting_cells(lite):
    lite.use_notebook("loops", "print 1; y", "print 2;")
    first, second = lite.run()
    assert re.match(r"1<input \d+>:1:10: EvalError: Unbound Variable `y`", first)
    assert second == ""


def test_an_interrupt_cuts_a_flood_and_keeps_the_variables(lite):
    lite.use_notebook("loops", "i = 0; while true do { print_endline i; i = i + 1; }", "1 <= i")
    lite.start(0)
    lite.page.get_by_text("More is held back").wait_for()
    lite.command("notebook:interrupt-kernel")
    text = shown(lite.finish()[0])
    assert text.startswith("0\n1\n") and "Interrupted: Stopped here" in text
    assert len(text) < 200_000
    assert lite.run(1)[1] == "true"


def test_a_download_after_stop_is_valid(lite):
    lite.use_notebook("loops", "print 12345 + 1; while true do x = 1;", "print 2;")
    lite.start()
    lite.page.get_by_text("12346").wait_for()
    lite.command("notebook:interrupt-kernel")
    stopped, waiting = lite.finish()
    assert "Stopped here" in shown(stopped) and waiting["outputs"] == []
    expect(lite.page.locator(".jp-InputPrompt:visible")).to_have_text(
        [f"[{stopped['execution_count']}]:", "[ ]:"]
    )
    notebook = nbformat.from_dict(lite.download())
    nbformat.validate(notebook)
    assert "print 2;" in ScriptExporter().from_notebook_node(notebook)[0].splitlines()


def test_replies_are_those_of_the_desktop(lite):
    lite.use_notebook("loops", "")
    reply = lite.execute(code="x = 6;", user_expressions={"good": "x * 7", "bad": "y"})
    number = reply["execution_count"]
    assert reply["user_expressions"]["good"]["data"] == {"text/plain": "42"}
    assert reply["user_expressions"]["bad"]["ename"] == "EvalError"
    reply = lite.execute(code="%%check\n" + "print 1 + true;\n" * 60)
    assert reply["traceback"][50:] == ["… and 10 more errors."]
    history = lite.ask_kernel("requestHistory", hist_access_type="search", pattern="x = 6*")
    assert history["history"] == [[1, number, "x = 6;"]]


def test_a_restart_ends_a_run_and_forgets_the_variables(lite):
    lite.use_notebook("loops", "x = 1; print 12345 + 1; while true do x = 1;", "x")
    lite.start(0)
    lite.page.get_by_text("12346").wait_for()
    lite.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    lite.wait_for_kernel()
    assert "Unbound Variable `x`" in lite.run(1)[1]


def test_cool_reads_input_and_the_wait_can_be_interrupted(lite):
    lite.use_notebook("cool", "(new IO).in_int() + 1", "(new IO).in_string()", "6 * 7")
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


def test_a_search_shows_its_progress_and_stop_keeps_its_outcomes(lite):
    race = "var n = 0; var go; while not go do n = n + 1 ||| go = 1"
    lite.use_notebook("miniool", f"%outcomes --max-states 9999999 {race}")
    lite.start(0)
    lite.page.get_by_text("states so far").wait_for()
    lite.command("notebook:interrupt-kernel")
    text = shown(lite.finish()[0])
    assert "The search is incomplete" in text and "states so far" not in text


def test_completion_and_inspection_count_code_points(lite):
    lite.use_notebook("loops", "total = 5;")
    lite.run()
    code = "// 🙂🙂\nx = tot"
    reply = lite.ask_kernel("requestComplete", code=code, cursor_pos=len(code))
    assert (reply["matches"], reply["cursor_start"]) == (["total"], code.index("tot"))
    reply = lite.ask_kernel("requestInspect", code=f"{code}al", cursor_pos=len(code))
    assert "5" in reply["data"]["text/plain"]
    assert lite.ask_kernel("requestIsComplete", code="while true do {")["status"] == "incomplete"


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


def test_a_save_follows_the_notebook_and_is_stored_before_it_is_announced(lite):
    lite.contents("save", "before", {"type": "directory"})
    cells = "x = 1;", "%save b.loops", "%save ../../b.loops", "%save c.loops", "x"
    lite.new_notebook("loops", *cells, folder="before/")
    lite.run(0)
    lite.contents("rename", "before", "after")
    lite.page.wait_for_function(
        "[...jupyterapp.serviceManager.sessions.running()][0].path.startsWith('after/')"
    )
    assert lite.run(1)[1] == "Saved the variables to b.loops.\n"
    assert (
        lite.contents("get", "after/b.loops", {"content": True, "format": "text"})["content"]
        == "x = 1;\n"
    )
    assert "Cannot write `../../b.loops`" in lite.run(2)[2]

    lite.page.evaluate("""() => {
        const { put } = IDBObjectStore.prototype;
        IDBObjectStore.prototype.put = function (value, key) {
            if (key !== "after/c.loops") return put.call(this, value, key);
            IDBObjectStore.prototype.put = put;
            throw new DOMException("It is full", "QuotaExceededError");
        };
    }""")
    assert lite.run(3)[3] == "EvalError: The browser could not store `after/c.loops`: It is full"
    assert lite.run(3)[3] == "Saved the variables to c.loops.\n"
