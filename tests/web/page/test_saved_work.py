import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.web.page.support import FILL_STORAGE, STORE, Page, hold_engine, link
from tests.web.support import TIMEOUT

STORED = sorted(Path(__file__).parents[2].glob("stored/*/local-storage.json"))
CASES = 'program = "double.loops"\n[[case]]\nbefore = "n = 21;"\noutput = "42"\n'
REFUSE_STORAGE = """Object.defineProperty(window, "localStorage", {
    get() { throw new DOMException("Denied", "SecurityError") }
})"""


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.parent.name)
def test_stored_work_opens(loading_page, path):
    page = loading_page
    page.tab.evaluate(STORE, json.loads(path.read_text()))
    page.visit()
    assert page.download("Download") == ("café.loops", "café = 1;\nprint café;\n".encode())
    page.choose("My work", "sets.jset")
    assert (page.text, page.language.input_value()) == ('print({"😀"});', "jset")
    page.prompt.press("ArrowUp")
    assert page.prompt_text == "%vars"
    page.prompt.press("ArrowUp")
    assert page.prompt_text == "while false do {\n    x = 1;\n}"


def test_work_is_saved_as_it_is_typed(loading_page):
    page = loading_page
    page.language.select_option("jset")
    page.press("New")
    page.tab.keyboard.type("mine = 1;")
    page.reload()
    assert (page.text, page.language.input_value()) == ("mine = 1;", "jset")
    page.visit()
    assert (page.text, page.saved_texts()) == ("mine = 1;", ["mine = 1;"])


def test_a_link_an_example_and_new_overwrite_nothing(loading_page):
    page = loading_page
    page.fill_program("mine = 1;")
    page.visit(link("theirs = 2;"))
    expect(page.notice).to_contain_text("My work")
    page.visit()
    assert page.text == "mine = 1;"

    page.visit(link("theirs = 2;"))
    page.fill_program("theirs = 3;")
    assert page.tab.evaluate("location.hash") == ""
    page.reload()
    assert page.text == "theirs = 3;"

    page.choose("Examples", "Euclid")
    expect(page.notice).to_contain_text("My work")
    page.fill_program("example = 4;")
    page.press("New")
    page.fill_program("new = 5;")
    assert page.saved_texts() == ["example = 4;", "mine = 1;", "new = 5;", "theirs = 3;"]
    page.choose("My work", "mine = 1;")
    assert page.text == "mine = 1;"


def test_a_change_of_language_replaces_only_an_unchanged_example(used_page):
    page = used_page
    page.language.select_option("cool")
    assert "class Main" in page.text and page.saved_texts() == []
    page.fill_program("mine = 1;")
    page.language.select_option("jset")
    assert page.download("Download") == ("hello.jset", b"mine = 1;")
    page.program.press("ControlOrMeta+z")
    assert "class Main" in page.text


def test_new_programs_and_links_get_names_of_their_own(used_page):
    page = used_page
    for text in "abc":
        page.press("New")
        page.fill_program(text)
    for text, more in [("d", ""), ("e", "&name=gcd"), ("f", "&name=gcd"), ("g", "&name=..%2Fx")]:
        page.follow(link("theirs", more=more))
        page.fill_program(text)
    names = ["program", "program-2", "program-3", "program-4", "gcd", "gcd-2", "..-x"]
    assert page.saved() == {f"{n}.loops": text for n, text in zip(names, "abcdefg", strict=True)}


def test_a_name_is_saved_as_it_is_typed_and_takes_no_other_files_place(loading_page):
    page = loading_page
    page.fill_program("first")
    page.rename("hw")
    page.press("New")
    page.fill_program("second")
    page.rename("")
    page.tab.keyboard.type("hw")
    expect(page.state).to_have_text("Saved as hw-2.loops")
    page.tab.keyboard.type("1")
    page.visit()
    assert (page.name, page.saved()) == ("hw1.loops", {"hw.loops": "first", "hw1.loops": "second"})


def test_ctrl_s_saves_even_an_unchanged_example(used_page):
    page = used_page
    expect(page.state).to_have_text("")
    page.program.press("ControlOrMeta+s")
    expect(page.notice).to_contain_text("squares.loops is saved")
    assert page.saved() == {"squares.loops": page.text}


@pytest.mark.parametrize("answer", ["true", "false"])
def test_my_work_says_if_lasting_storage_is_refused(tab, address, answer):
    hold_engine(tab)
    tab.add_init_script(f"""let isGranted = false;
        Object.assign(navigator.storage ?? {{}}, {{
            persist: async () => (isGranted = {answer}), persisted: async () => isGranted,
        }})""")
    page = Page(tab, address)
    page.fill_program("mine = 1;")
    page.press("My work")
    expect(page.button("Download all")).to_be_visible()
    expect(tab.get_by_text("It may delete them")).to_have_count(int(answer == "false"))


@pytest.fixture
def two_tabs(loading_page, address):
    loading_page.fill_program("shared = 0;")
    return loading_page, Page(loading_page.tab.context.new_page(), address)


def test_a_tab_follows_anothers_edits_and_renames(two_tabs):
    first, second = two_tabs
    second.fill_program("second = 2;")
    expect(first.program).to_have_text("second = 2;")
    second.rename("hw")
    expect(first.tab).to_have_title("hw.loops · Loops")
    first.fill_program("first = 1;")
    expect(second.program).to_have_text("first = 1;")
    assert second.saved() == {"hw.loops": "first = 1;"}


def test_edits_that_cross_are_both_kept(used_page):
    page = used_page
    page.fill_program("shared = 0;")
    theirs = {"loops:file:squares.loops": json.dumps({"text": "theirs", "time": 1})}
    page.tab.evaluate(STORE, theirs)  # as another tab would, whose event has not come yet
    page.fill_program("mine")
    expect(page.notice).to_contain_text("Both versions")
    assert page.saved() == {"squares.loops": "theirs", "squares-2.loops": "mine"}


def test_a_program_that_another_tab_deletes_is_kept_as_unsaved(two_tabs):
    first, second = two_tabs
    second.delete("squares.loops")
    expect(first.state).to_have_text("Not saved")
    first.reload()
    assert (first.text, first.saved()) == ("shared = 0;", {})
    expect(first.state).not_to_contain_text("Saved")
    first.program.press("ControlOrMeta+s")
    assert first.saved() == {"squares.loops": "shared = 0;"}


def test_an_unsaved_edit_never_overwrites_another_tabs_later_one(two_tabs):
    first, second = two_tabs
    first.tab.evaluate(FILL_STORAGE)
    first.fill_program("first = 1; // too long to fit")
    expect(first.state).to_have_text("Not saved")
    second.tab.wait_for_function("localStorage[0]")
    second.tab.evaluate(
        "Object.keys(localStorage).filter(isFinite).map((k) => delete localStorage[k])"
    )
    second.fill_program("second = 2;")
    expect(first.tab).to_have_title("squares-2.loops · Loops")
    expect(first.state).to_have_text("Saved in this browser")
    assert first.saved_texts() == ["first = 1; // too long to fit", "second = 2;"]


def test_a_full_storage_is_never_said_to_have_saved(page):
    page.fill_program("mine = 1;")
    page.tab.evaluate(FILL_STORAGE)
    page.rename("a name that is too long for the room that is left")
    expect(page.state).to_have_text("Saved as squares.loops")
    page.enter("k = 1;")
    assert "w is not saved" in page.enter("%save w")
    expect(page.log).not_to_contain_text("Saved")
    page.press("New")
    page.program.press("ControlOrMeta+s")
    expect(page.notice).to_contain_text("not saving your work")
    rescued = zipfile.ZipFile(io.BytesIO(page.download("Get the zip")[1]))
    assert rescued.read("w") == b"k = 1;\n"
    assert page.saved() == {"squares.loops": "mine = 1;"}

    page.tab.evaluate("delete localStorage[0]")
    page.fill_program("new = 2;")
    expect(page.notice).to_have_count(0)
    assert page.saved().keys() == {"squares.loops", "w", "program.loops"}


@pytest.mark.parametrize("script", [FILL_STORAGE, REFUSE_STORAGE], ids=["full", "refused"])
def test_work_that_cannot_be_saved_is_kept_in_the_tab_with_a_warning(tab, address, script):
    hold_engine(tab)
    tab.add_init_script(f"if (location.host) {{ {script} }}")
    page = Page(tab, address)
    page.fill_program("mine = 1;")
    expect(page.notice).to_contain_text("not saving your work")
    page.choose("Examples", "Euclid")
    page.choose("My work", "mine = 1;")
    assert page.text == "mine = 1;"
    expect(tab.get_by_text("Not saved", exact=True)).to_be_visible()
    with tab.expect_event("dialog") as waiting:
        tab.close(run_before_unload=True)
    assert waiting.value.type == "beforeunload"
    waiting.value.accept()


def test_unreadable_records_are_left_alone(loading_page):
    page = loading_page
    records = {
        "loops:program:1": "{",
        "loops:program:2": '{"name": "a", "language": "calc", "text": "1", "time": 1}',
        "loops:file:squares.loops": '{"text": 7}',
        "loops:history": "7",
    }
    page.tab.evaluate(STORE, records)
    page.visit()
    assert "squares" in page.text
    page.fill_program("mine = 1;")
    page.prompt.press("ArrowUp")
    assert records.items() < page.tab.evaluate("({...localStorage})").items()


def test_renaming_and_deleting(used_page):
    page = used_page
    page.fill_program("mine = 1;")
    page.rename("week 1.loops")
    assert page.download("Download") == ("week 1.loops", b"mine = 1;")
    page.tab.once("dialog", lambda dialog: dialog.dismiss())
    page.choose("My work", "Delete week 1.loops")
    assert page.saved_texts() == ["mine = 1;"]
    page.tab.once("dialog", lambda dialog: dialog.accept())
    page.press("Delete week 1.loops")
    assert page.saved_texts() == [] and "squares" in page.text


def test_open_load_and_save(used_page):
    page = used_page
    page.fill_program("mine = 1;")
    page.open_file("photo.loops", b"\x89PNG\r\n\x1a\n\0\0\0")
    expect(page.notice).to_contain_text("photo.loops was not opened")
    page.open_file("sets.jset", "café = {1};\r\nprint(café);".encode("utf-16"))
    expect(page.language).to_have_value("jset")
    assert page.text == "café = {1};\nprint(café);"

    page.enter("%load squares.loops")
    assert page.enter("mine + 1") == "2"
    page.enter("%save state.loops")
    name, content = page.download("Download state.loops")
    assert name == "state.loops" and b"mine = 1;" in content
    assert page.text.startswith("café")


def test_a_files_name_is_one_that_can_be_typed_and_zipped(used_page):
    page = used_page
    page.open_file("cafe\u0301.loops", b"k = 1;")
    expect(page.program).to_have_text("k = 1;")
    assert "Saved the variables to a-b," in page.enter('%load caf\u00e9.loops\n%save "a\\b"')
    assert page.saved() == {"caf\u00e9.loops": "k = 1;", "a-b": "k = 1;\n"}


def test_the_sessions_files_follow_my_work(used_page):
    page = used_page
    page.fill_program("mine = 1;")
    page.fill_prompt("%load squ")
    page.prompt.press("Tab")
    expect(page.prompt).to_have_text("%load squares.loops")

    page.enter("%save state.loops")
    page.delete("state.loops")
    page.rename("week 1")
    for name in ("state.loops", "squares.loops"):
        assert "There is no file" in page.enter(f"%load {name}")
    page.enter("%load week 1.loops")
    assert page.enter("mine") == "1"


def test_save_and_load_name_the_same_file_after_a_reload(used_page):
    page = used_page
    page.fill_program("mine = 1;")
    page.rename("hw")
    for text in ("k = 1;", "%save w.loops", "%save hw"):
        page.enter(text)
    page.reload()
    assert (page.name, page.text) == ("hw.loops", "mine = 1;")
    page.enter("k = 2;")
    assert "already exists" in page.enter("%save w.loops")
    assert "Saved the variables to w.loops." in page.enter("%save -f w.loops")
    for path in ("../w", "/tmp/w", "week/w"):
        assert "Cannot write" in page.enter(f"%save {path}")
    assert page.saved() == {"hw.loops": "mine = 1;", "hw": "k = 1;\n", "w.loops": "k = 2;\n"}
    page.enter('%lang cool\nhalf : String <- "é".substr(0, 1);\n%save half.cl')
    page.reload()
    assert (page.enter("%load hw\nk"), page.enter("%load w.loops\nk")) == ("1", "2")
    page.delete("hw")
    assert "There is no file" in page.enter("%load hw")
    page.enter("%save -f hw.loops")
    assert page.text == "k = 2;\n"

    page.enter("%load half.cl")
    assert page.enter('half = "é".substr(0, 1)') == "true : Bool"


def test_a_file_that_waits_for_the_engine_leaves_later_work_alone(tab, address):
    held = []
    tab.context.route("**/engine/worker.js", lambda route: held.append(route))
    page = Page(tab, address)
    page.open_file("slow.loops", b"slow = 1;")
    page.press("New")
    tab.keyboard.type("mine")
    while not held:
        tab.wait_for_timeout(50)
    tab.context.route("**/engine/worker.js", lambda route: route.continue_())
    held[0].continue_()
    expect(page.notice).to_have_text("slow.loops is now in My work.", timeout=TIMEOUT * 1000)
    tab.keyboard.type(" = 2;")
    assert page.saved() == {"slow.loops": "slow = 1;", "program.loops": "mine = 2;"}


def test_the_zip_of_my_work_is_read_back_and_graded(used_page, tmp_path):
    page = used_page
    work = {"double.loops": "print 2 * n; // café 😀\n", "é.jset": "", "notes": "a", "p.json": "{}"}
    records = {f"loops:file:{n}": json.dumps({"text": t, "time": 1}) for n, t in work.items()}
    page.tab.evaluate(STORE, records)
    page.press("My work")
    name, content = page.download("Download all")
    page.tab.keyboard.press("Escape")
    page.tab.evaluate("localStorage.clear()")
    for _ in range(2):
        page.open_file(name, content)
        expect(page.notice).to_have_text("4 files are now in My work.", timeout=TIMEOUT * 1000)
        assert page.saved() == work
        page.press("Dismiss")
    page.open_file("cut.zip", content[:-30])
    expect(page.notice).to_contain_text("cut.zip was not opened. It is damaged")
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.loops", " " * 21_000_000)
    page.open_file("huge.zip", bomb.getvalue())
    expect(page.notice).to_contain_text("huge.zip was not opened. It is too large")

    (tmp_path / name).write_bytes(content)
    (tmp_path / "cases.toml").write_text(CASES)
    command = [Path(sys.executable).with_name("loops-test"), "cases.toml", "--submission", name]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "1/1" in done.stdout, done
