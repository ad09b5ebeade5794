"""A real JupyterLab on loopback, and a headless Chromium to use it."""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat
import pytest

from loops_kernel import registration

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
TIMEOUT = 120  # seconds
# Chromium would load the address bar's popups for every context, which takes most of a second.
# It heeds only the last `--disable-features`, so the rest repeats what we need of Playwright's.
_DISABLED_FEATURES = """WebUIOmniboxPopup WebUIOmniboxAimPopup
    AimEnabled HttpsUpgrades LensOverlay MediaRouter NetworkTimeServiceQuerying OptimizationHints
    PreconnectToSearch AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose
    PaintHolding""".split()
# Neither program may look anything up on the network.
BROWSER_FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
    f"--disable-features={','.join(_DISABLED_FEATURES)}",
]
_LAB_OPTIONS = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    "--LabApp.expose_app_in_browser=True",
    "--ServerApp.ip=127.0.0.1",
    "--ServerApp.allow_root=True",
    "--no-browser",
]
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "extensionmanager-extension/plugin": {"enabled": False},
}
# Waits for the file to open first. In an empty window, JupyterLab would open a launcher, which
# might arrive after the file and hide it.
_CLOSE_OTHERS = """path => {
    const widgets = [...jupyterapp.shell.widgets("main")];
    const opened = widgets.find(widget => widget.context?.path === path && widget.isRevealed);
    if (!opened) return false;
    for (const widget of widgets) if (widget !== opened) widget.dispose();
    return jupyterapp.shell.currentWidget === opened;
}"""


def find_browser():
    return next(filter(None, map(shutil.which, BROWSERS)), None)


def require_browser():
    if not find_browser():
        is_required = os.environ.get("LOOPS_REQUIRE_BROWSER") == "1"
        (pytest.fail if is_required else pytest.skip)(f"None of {', '.join(BROWSERS)} is on PATH")


@contextmanager
def serve(root, home):
    """Serves `root`, with Jupyter's settings and log in `home`. Yields the address and token."""
    # Use the current extension, even if the package was installed before the last edit.
    registration.write(home / "data", sys.executable)
    for name, values in _SETTINGS.items():
        path = home / "config/lab/user-settings/@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    token = secrets.token_hex()
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_PATH": str(home / "data"),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
    }
    # Older servers do not report the port that 0 gave them. If this one is taken, they try another.
    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.port={port}", *_LAB_OPTIONS]
    with (home / "log").open("w") as log:
        server = subprocess.Popen(command, cwd=root, env=environment, stdout=log, stderr=log)
    try:
        yield _address(server, home), token
    finally:
        server.terminate()
        server.wait(TIMEOUT)


def _address(server, home):
    deadline = time.monotonic() + TIMEOUT
    while server.poll() is None and time.monotonic() < deadline:
        if found := re.search(r"(http://127\.0\.0\.1:\d+/)lab", (home / "log").read_text()):
            return found[1]
        time.sleep(0.1)
    raise AssertionError((home / "log").read_text())


@contextmanager
def browse():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=TIMEOUT * 1000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=BROWSER_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def write_notebook(path, language, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    metadata = {
        "kernelspec": {"name": registration.kernel_name(language), "display_name": language}
    }
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)


class Lab:
    """One tab of JupyterLab."""

    def __init__(self, page, address, token=None):
        """JupyterLite needs no token."""
        self.page = page
        page.set_default_timeout(TIMEOUT * 1000)
        page.goto(f"{address}lab?token={token}" if token else address)
        page.locator(".jp-Launcher").wait_for()
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        page.wait_for_function("jupyterapp.restored.then(() => true)")

    def open(self, path):
        """Opens a file in place of any other, and gives its first editor."""
        self.command("docmanager:open", path=path)
        self.page.wait_for_function(_CLOSE_OTHERS, arg=path)
        editor = self.page.locator(".jp-Document .cm-content").first
        editor.wait_for(state="attached")
        return editor

    def command(self, name, **arguments):
        """Starts a command of JupyterLab's, as its menus do."""
        script = "([name, args]) => { jupyterapp.commands.execute(name, args); }"
        self.page.evaluate(script, [name, arguments])

    def cell(self, text):
        """The first code cell whose source holds the text."""
        source = self.page.locator(".jp-InputArea", has_text=text)
        return self.page.locator(".jp-CodeCell", has=source).first

    def wait_for_kernel(self):
        self.page.wait_for_function(
            "jupyterapp.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
        )
