"""This uses only `goto` and `evaluate`, so it runs in other browsers too: see .ci/browsers."""

import json

import nbformat

from tests.kernel.lite.notebook import shown
from tests.support import ROOT
from tests.web import support

_STORE = """async ([name, files]) => {
    const opening = indexedDB.open(name);
    opening.onupgradeneeded = () => {
        const store = opening.result.createObjectStore("files");
        for (const file of files) store.put(file, file.path);
    };
    await new Promise((resolve) => (opening.onsuccess = resolve));
    opening.result.close();
}"""
_OPEN = """async ([path, seconds]) => {
    const end = Date.now() + 1000 * seconds;
    const until = async (condition) => {
        while (!condition()) {
            if (Date.now() > end) throw new Error(`Timed out: ${condition}`);
            await new Promise((wake) => setTimeout(wake, 100));
        }
    };
    await until(() => window.jupyterapp);
    await jupyterapp.restored;
    window.panel = await jupyterapp.commands.execute("docmanager:open", { path });
    await until(() => panel.sessionContext.kernelDisplayStatus === "idle");
    return panel.model.toJSON();
}"""
_RUN = """async (code) => {
    const run = panel.sessionContext.session.kernel.requestExecute({ code });
    const texts = [];
    run.onIOPub = ({ content }) => void texts.push(content.text ?? content.data?.["text/plain"]);
    await run.done;
    return texts.join("");
}"""


def test_a_notebook_that_release_0_3_saved_opens_and_runs(blank_tab, whole_site):
    [database] = json.loads((ROOT / "tests/stored/0.3/jupyterlite.json").read_bytes()).items()
    with support.serve(whole_site) as address:
        blank_tab.goto(address + support.BLANK_PAGE)
        blank_tab.evaluate(_STORE, list(database))
        blank_tab.goto(f"{address}jupyter/lab/index.html")
        notebook = blank_tab.evaluate(_OPEN, ["week 1/test0.ipynb", support.TIMEOUT])
        nbformat.validate(nbformat.from_dict(notebook))
        assert shown(notebook["cells"][0]) == "Saved the variables to mine.loops.\n"
        code = "%load mine.loops\n%save copy.loops\nx + 1"
        assert blank_tab.evaluate(_RUN, code) == "Saved the variables to copy.loops.\n12346"
        blank_tab.goto("about:blank")
