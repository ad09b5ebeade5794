"""Driving the page as a user does, by the accessible names of its controls."""

import json
from urllib.parse import quote

from playwright.sync_api import expect

_TEXT = """async (box) =>
    (await import("@codemirror/view")).EditorView.findFromDOM(box).state.doc.toString()"""
_FOLLOW = """(hash) => new Promise((resolve) => {
    addEventListener("popstate", () => setTimeout(resolve), { once: true });
    location.hash = hash;
})"""
STORE = "(records) => { Object.assign(localStorage, records) }"
FILL_STORAGE = """for (let size = 1 << 22, key = 0; size; ) {
    try { localStorage.setItem(key++, "x".repeat(size)) } catch { size >>= 1 }
}"""


def link(text, language="loops", more=""):
    return f"#lang={language}&code={quote(text, safe='')}{more}"


def hold_engine(tab):
    """Keeps the engine loading for ever, which also makes a test quick."""
    tab.context.route(
        "**/engine/worker.js", lambda route: route.fulfill(content_type="text/javascript", body="")
    )


def fill_editor(editor, text):
    """`fill` alone selects in the DOM, and any update of CodeMirror can undo that selection."""
    editor.press("ControlOrMeta+a")
    editor.fill(text)


class Page:
    """The names are matched loosely, so a second control with a like name fails the test."""

    def __init__(self, tab, address, fragment=""):
        self.tab = tab
        self.address = address
        self.program = tab.get_by_role("textbox", name="Program")
        self.prompt = tab.get_by_role("textbox", name="Prompt")
        self.log = tab.get_by_role("log")
        self.notice = tab.get_by_role("alert")
        self.view = tab.get_by_role("region", name="View")
        self.state = tab.locator("#saved")
        self.problems = tab.get_by_role("list", name="Problems")
        self.language = tab.get_by_role("combobox", name="Language")
        self.visit(fragment)

    def visit(self, fragment=""):
        """Loads the page afresh, as a new tab would."""
        self.tab.goto("about:blank")
        self.tab.goto(f"{self.address}index.html{fragment}")
        self.wait_for_start()

    def follow(self, fragment):
        """Opens a link within the loaded page, which is much quicker than `visit`."""
        self.tab.evaluate(_FOLLOW, fragment)

    def reload(self):
        self.tab.reload()
        self.wait_for_start()

    def wait_for_start(self):
        self.tab.wait_for_selector("main:not([inert])")

    def wait_until_idle(self):
        self.tab.wait_for_selector("body:not(.running)")

    def button(self, name):
        return self.tab.get_by_role("button", name=name)

    def press(self, name):
        self.button(name).click()

    def choose(self, menu, choice):
        self.press(menu)
        self.button(choice).first.click()

    def fill_program(self, text):
        fill_editor(self.program, text)

    def fill_prompt(self, text):
        fill_editor(self.prompt, text)

    def run(self, text, button="Run"):
        self.fill_program(text)
        self.press(button)
        self.wait_until_idle()

    def send(self, text):
        self.fill_prompt(text)
        self.prompt.press("Enter")

    def enter(self, text):
        """Enters an input, and returns the transcript's last entry once it has run."""
        self.send(text)
        self.wait_until_idle()
        return self.last_entry.inner_text()

    def share(self):
        self.press("Share")
        field = self.tab.get_by_role("textbox", name="Link")
        expect(field).not_to_have_value("")
        return field.input_value()

    def download(self, button):
        with self.tab.expect_download() as waiting:
            self.press(button)
        return waiting.value.suggested_filename, waiting.value.path().read_bytes()

    def open_file(self, name, content):
        with self.tab.expect_file_chooser() as waiting:
            self.press("Open")
        waiting.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def rename(self, name):
        self.tab.get_by_role("textbox", name="File name").fill(name)

    def delete(self, name):
        self.tab.once("dialog", lambda dialog: dialog.accept())
        self.press("My work")
        self.tab.get_by_role("button", name=f"Delete {name}", exact=True).click()
        self.tab.keyboard.press("Escape")

    def saved(self):
        """The texts in the browser's storage, by file name."""
        records = self.tab.evaluate("({...localStorage})")
        return {
            key.removeprefix("loops:file:"): json.loads(record)["text"]
            for key, record in records.items()
            if key.startswith("loops:file:")
        }

    def saved_texts(self):
        return sorted(self.saved().values())

    @property
    def name(self):
        return self.tab.title().removesuffix(" · Loops")

    @property
    def last_entry(self):
        return self.log.locator("> *").last

    @property
    def text(self):
        return self.program.evaluate(_TEXT)

    @property
    def prompt_text(self):
        return self.prompt.evaluate(_TEXT)
