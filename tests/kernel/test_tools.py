"""The tools around Jupyter, used as docs/jupyter.md says."""

import os
import shutil
import subprocess
import sys
from base64 import b64decode

import docutils.core
import docutils.nodes
import jupytext
import nbformat
import papermill
import pytest
from nbconvert import LatexExporter, RSTExporter
from nbconvert.writers import FilesWriter

from loops_kernel.registration import language_info
from loops_repl import Session
from loops_repl.notebook import messages
from tests.kernel.client import TIMEOUT
from tests.kernel.lab import write_notebook
from tests.support import NOTEBOOKS, enter

LIST = "var p; malloc(p); p.next = p; i = 0; while i < 3 do i = i + 1"
TREE = '%lang jset\n%ast print("(\\\\ $x_1$ % é α");'
VIEWS = [f"%{name} {LIST}" for name in ("plot i", "ast", "trace", "step")] + ["%vars", TREE]


@pytest.fixture(scope="module")
def every_view():
    session, cells = Session("miniool"), []
    for source in VIEWS:
        output = nbformat.v4.new_output(
            "display_data", **messages.of_view(enter(session, source).view)
        )
        cells.append(nbformat.v4.new_code_cell(source, outputs=[output]))
    return nbformat.v4.new_notebook(
        cells=cells, metadata={"language_info": language_info("miniool")}
    )


@pytest.fixture(scope="module")
def latex(every_view, tmp_path_factory):
    """The folder of an export made with no Inkscape to be found."""
    folder = tmp_path_factory.mktemp("latex")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", "")
        text, resources = LatexExporter().from_notebook_node(every_view)
    FilesWriter(build_directory=str(folder)).write(text, resources, notebook_name="views")
    return folder


def test_latex_has_plots_and_trees_as_pictures_and_the_other_views_as_text(latex):
    text, pictures = (latex / "views.tex").read_text(encoding="utf-8"), list(latex.glob("*.pdf"))
    assert len(pictures) == 3 and text.count("Finished after") == 2
    assert all(path.name in text and path.read_bytes().startswith(b"%PDF") for path in pictures)


@pytest.mark.skipif(not shutil.which("xelatex"), reason="needs XeLaTeX")
def test_the_latex_compiles(latex, tmp_path):
    command = ["xelatex", "-interaction=nonstopmode", f"-output-directory={tmp_path}", "views.tex"]
    done = subprocess.run(command, cwd=latex, capture_output=True, timeout=TIMEOUT)
    assert done.returncode == 0, done.stdout[-2000:]


def test_restructured_text_has_the_same_pictures(every_view):
    text, _ = RSTExporter().from_notebook_node(every_view)
    document = docutils.core.publish_doctree(text, settings_overrides={"halt_level": 2})
    addresses = [image["uri"] for image in document.findall(docutils.nodes.image)]
    drawn = [cell.outputs[0].data.get("image/svg+xml") for cell in every_view.cells]
    shown = [b64decode(each.removeprefix("data:image/svg+xml;base64,")) for each in addresses]
    assert len(shown) == 3 and shown == [svg.encode() for svg in drawn if svg]


def test_papermill_takes_parameters_from_a_script(tmp_path):
    write_notebook(tmp_path / "in.ipynb", "loops", "%load parameters.loops", "n * n")
    (tmp_path / "parameters.loops").write_text("n = 5;")
    book = papermill.execute_notebook(tmp_path / "in.ipynb", None, cwd=tmp_path, progress_bar=False)
    assert book.cells[-1].outputs[0].data == {"text/plain": "25"}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_jupytext_goes_to_myst_and_back(path):
    book = nbformat.read(path, as_version=4)
    again = jupytext.reads(jupytext.writes(book, "md:myst"), "md:myst")
    assert again.metadata.kernelspec == book.metadata.kernelspec
    assert [(cell.cell_type, cell.source) for cell in again.cells] == [
        (cell.cell_type, cell.source) for cell in book.cells
    ]


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_exit_leaves_jupyter_console():
    import pexpect

    arguments = ["-m", "jupyter_console", "--kernel", "loops", "--simple-prompt"]
    with pexpect.spawn(sys.executable, arguments, timeout=TIMEOUT) as console:
        console.expect_exact("In [1]:")
        console.sendline("exit")
        console.expect(pexpect.EOF)
    assert console.exitstatus == 0
