"""Every notebook still gives the outputs that it was saved with."""

import re

import nbformat
import pytest
from nbconvert import HTMLExporter

from tests.notebooks import execute
from tests.support import NOTEBOOKS, ROOT


def comparable(cell):
    """A picture's bytes vary with its library's version and the fonts, so its text stands in."""
    for output in cell.outputs:
        for kind in output.get("data", ()):
            if kind.startswith("image/") or kind in ("application/pdf", "text/x-rst"):
                output.data[kind] = "a picture"
    return cell.execution_count, cell.outputs


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebook(path):
    saved = nbformat.read(path, as_version=4)
    nbformat.validate(saved)
    assert any(cell.get("outputs") for cell in saved.cells)
    for old, new in zip(saved.cells, execute(path).cells, strict=True):
        if old.cell_type == "code":
            hint = f"If that is right, run `python -m tests.notebooks {path}`.\n{old.source}"
            assert comparable(new) == comparable(old), hint


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_links_stay_in_the_folder_that_the_site_publishes(path):
    text = "".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")
    for link in re.findall(r"\]\((.*?)\)", text):
        assert ".." not in link and (path.parent / link).is_file()


def test_the_tour_is_exported_in_colour():
    page, _ = HTMLExporter().from_filename(ROOT / "notebooks" / "tour.ipynb")
    assert '<span class="k">print_space</span>' in page
