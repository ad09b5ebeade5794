"""Driving JupyterLite's notebooks, and comparing their outputs with saved ones."""

import base64
import itertools
import json

from loops_kernel.registration import kernel_name
from tests.kernel.lab import Lab

_NOTEBOOK = "jupyterapp.shell.currentWidget"
_names = (f"test{number}.ipynb" for number in itertools.count())


class Lite(Lab):
    def contents(self, method, *arguments):
        """Calls a method of Jupyter's contents manager."""
        script = "([method, given]) => jupyterapp.serviceManager.contents[method](...given)"
        return self.page.evaluate(script, [method, list(arguments)])

    def write(self, path, data):
        content = base64.b64encode(data).decode()
        self.contents("save", path, {"type": "file", "format": "base64", "content": content})

    def open_notebook(self, path):
        self.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        self.open(path)
        self.wait_for_kernel()

    def new_notebook(self, language, *sources, folder=""):
        cells = [
            {"cell_type": "code", "source": source, "metadata": {}, "outputs": []}
            for source in sources
        ]
        metadata = {"kernelspec": {"name": kernel_name(language), "display_name": language}}
        content = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 4}
        path = folder + next(_names)
        self.contents("save", path, {"type": "notebook", "format": "json", "content": content})
        self.open_notebook(path)

    def use_notebook(self, language, *sources):
        """As `new_notebook`, but keeps the open notebook's kernel, which saves starting Python."""
        if not self.page.evaluate(f"{_NOTEBOOK}?.context?.path.startsWith('test')"):
            self.new_notebook("loops")
        self.execute(code=f"%lang {language}\n%reset")
        replace = f"""(sources) => {{
            const cells = {_NOTEBOOK}.model.sharedModel;
            const earlier = cells.cells.length;
            cells.insertCells(earlier, sources.map((source) => ({{ cell_type: "code", source }})));
            cells.deleteCellRange(0, earlier);
        }}"""
        self.page.evaluate(replace, list(sources))

    def start(self, index=None):
        """Starts one cell, or all of them."""
        if index is not None:
            self.page.evaluate(f"{_NOTEBOOK}.content.activeCellIndex = {index}")
        command = "notebook:run-all-cells" if index is None else "notebook:run-cell"
        self.page.evaluate("name => { window.run = jupyterapp.commands.execute(name); }", command)

    def finish(self):
        """Waits for the cells that were started, and returns the notebook's code cells."""
        self.page.evaluate("window.run")
        self.ask_kernel("requestIsComplete", code="")  # after an error, `run` waits for no more
        cells = self.page.evaluate(f"{_NOTEBOOK}.model.toJSON().cells")
        return [cell for cell in cells if cell["cell_type"] == "code"]

    def run(self, index=None):
        """The text that each cell shows, after running one cell or all."""
        self.start(index)
        return [shown(cell) for cell in self.finish()]

    def execute(self, **content):
        """The reply to a request that comes from no cell."""
        script = f"(c) => {_NOTEBOOK}.sessionContext.session.kernel.requestExecute(c).done"
        return self.page.evaluate(script, content)["content"]

    def download(self):
        """The open notebook as File > Download gives it, with nothing corrected by nbformat."""
        self.page.evaluate(f"{_NOTEBOOK}.context.save()")
        with self.page.expect_download() as waiting:
            self.command("docmanager:download")
        return json.loads(waiting.value.path().read_bytes())

    def ask_kernel(self, method, **content):
        script = f"([m, c]) => {_NOTEBOOK}.sessionContext.session.kernel[m](c)"
        return self.page.evaluate(script, [method, content])["content"]


def shown(cell):
    """The text of a cell's outputs."""
    return "".join(map(_text, cell["outputs"]))


def _text(output):
    if "traceback" in output:
        return "\n".join(output["traceback"])
    return "".join(output["data"]["text/plain"] if "data" in output else output["text"])
