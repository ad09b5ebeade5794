"""Building the site, serving it from a subfolder, and driving its engine in a browser."""

import os
import re
import shutil
import tempfile
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

from loops_repl import languages
from loops_repl.web.site import building
from loops_repl.web.site.serving import FileServer
from loops_repl.web.site.versioning import BUILDS
from tests.kernel.lab import TIMEOUT, browse, require_browser

__all__ = ["TIMEOUT", "browse", "require_browser"]

# As they were before conftest.py moved them. npm's settings and our cache of downloads are there.
_USERS_FOLDERS = {
    name: os.environ.get(name, "")
    for name in ("HOME", "USERPROFILE", "XDG_CACHE_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA")
}
BLANK_PAGE = "licenses.txt"  # a page of the site that runs no script


def users_folders():
    return mock.patch.dict(os.environ, _USERS_FOLDERS)


def build(folder, jupyter=False):
    with users_folders():
        building.build(Path(folder), jupyter=jupyter)


def build_folder(site):
    """The folder of a built site that holds `page`, `engine`, `modules` and `site.json`."""
    [folder] = Path(site, BUILDS).iterdir()
    return folder


@contextmanager
def serve(site):
    """Serves a copy of the site from a subfolder, and yields its address."""
    with tempfile.TemporaryDirectory() as root, FileServer(Path(root)) as server:
        shutil.copytree(site, Path(root, "some", "folder"))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"{server.address}some/folder/"
        finally:
            server.shutdown()


@contextmanager
def tabs(browser, scripts=""):
    """Yields a function that opens a tab in a fresh context, with other hosts blocked.

    A request to another host fails the test afterwards. So does an uncaught error whose stack
    matches the pattern `scripts`.
    """
    contexts, problems = [], []

    def block(route):
        problems.append(f"A request to {route.request.url}")
        route.abort()

    def note(event):
        if re.search(scripts, stack := event.error.stack or ""):
            problems.append(f"{event.error}\n{stack}")

    def new_tab(**options):
        contexts.append(context := browser.new_context(**options))
        context.set_default_timeout(TIMEOUT * 1000)
        context.route(re.compile(r"^(?!http://127\.0\.0\.1:|blob:|data:)"), block)
        context.on("weberror", note)
        return context.new_page()

    try:
        yield new_tab
    finally:
        for context in contexts:
            context.close()
    assert not problems, problems


@dataclass
class Result:
    messages: list[dict]
    error: dict | None
    language: str
    number: int

    def of_type(self, kind):
        return [message for message in self.messages if message["type"] == kind]

    @property
    def output(self):
        return "".join(message["text"] for message in self.of_type("output"))

    @property
    def answer(self):
        return "".join(message["text"] for message in self.of_type("answer"))


# `start` begins a run and `finish` waits for it. `seen(type)` waits for a message of that type.
_DRIVER = """async (address) => {
    const index = await (await fetch(address)).text();
    const build = index.match(/data-build="(.*?)"/)?.[1] ?? ""; // 0.3's site has no such folder
    const { Engine } = await import(`${address}${build}engine/engine.js`);
    window.statuses = [];
    window.engine = new Engine({ onStatus: (status) => statuses.push(status) });
    let messages, outcome, wake = () => {};
    const onMessage = (message) => {
        messages.push(message.bytes ? { ...message, bytes: [...message.bytes] } : message);
        wake();
    };
    window.start = (method, code, { lines, ...options }) => {
        messages = [];
        const readLine = lines && (() => {
            onMessage({ type: "asked" });
            return lines.length ? Promise.resolve(lines.shift()) : new Promise(() => {});
        });
        outcome = engine[method](code, { onMessage, readLine, ...options });
    };
    window.finish = async () => ({ ...(await outcome), messages });
    window.seen = async (type) => {
        let isOver = false;
        outcome.then(() => { isOver = true; wake(); });
        while (!messages.some((message) => message.type === type)) {
            if (isOver) throw new Error(`No ${type} in ${JSON.stringify(messages)}`);
            await new Promise((resolve) => (wake = resolve));
        }
    };
}"""


class Driver:
    """An `Engine` on a blank page. `page` has Playwright's `goto` and `evaluate`.

    Options are those of protocol.js, and `lines`: the answers to give when a program asks.
    """

    def __init__(self, page, address):
        self.page = page
        page.goto(address + BLANK_PAGE)
        page.evaluate(_DRIVER, address)

    def execute(self, text, **options):
        self.start(text, **options)
        return self.finish()

    def run(self, text, language="loops", view=None, name=None, **options):
        self._call("start", "run", program(text, language, name) | {"view": view}, options)
        return self.finish()

    def start(self, text, **options):
        self._call("start", "execute", text, options)

    def wait_for(self, kind):
        self._call("seen", kind)

    def finish(self):
        return Result(**self._call("finish"))

    def ask(self, method, *arguments):
        """Calls a method of the `Engine`."""
        return self._call(f"engine.{method}", *arguments)

    def _call(self, function, *arguments):
        late = f"new Promise((_, fail) => setTimeout(fail, {TIMEOUT * 3000}, 'Timed out'))"
        return self.page.evaluate(
            f"(given) => Promise.race([{function}(...given), {late}])", list(arguments)
        )


def program(text, language="loops", name=None):
    name = name or f"program{languages.EXTENSIONS[language][0]}"
    return {"text": text, "name": name, "language": language}
