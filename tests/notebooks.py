"""Executes notebooks in place: `python -m tests.notebooks FILE...`.

Each runs in its own folder, on the kernel that it names. A cell that is meant to fail needs the
tag `raises-exception`. No timing is recorded, so running a notebook twice gives the same file.
"""

import sys
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import get_kernel_spec
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError


def execute(path):
    """The notebook with fresh outputs."""
    notebook = nbformat.read(path, as_version=4)
    spec = get_kernel_spec(notebook.metadata.kernelspec.name)
    notebook.metadata.kernelspec.update(display_name=spec.display_name, language=spec.language)
    client = NotebookClient(
        notebook,
        timeout=300,
        record_timing=False,
        resources={"metadata": {"path": str(Path(path).parent)}},
    )
    client.execute()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = _joined(cell.outputs)
    return notebook


def _joined(outputs):
    """Where a stream is cut into messages depends on the clock."""
    joined = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def main(paths):
    if not paths:
        sys.exit(__doc__)
    for path in paths:
        try:
            nbformat.write(execute(path), path)
        except CellExecutionError as failure:
            sys.exit(f"{path}: {failure}")


if __name__ == "__main__":
    main(sys.argv[1:])
