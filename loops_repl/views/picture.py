"""One picture in each form that Jupyter's tools need."""

from base64 import b64encode

_LINE = 5000  # characters. docutils refuses a line of twice that


def forms(svg: str, pdf: bytes) -> dict[str, str]:
    """Without the PDF, an export to LaTeX would need Inkscape to make one. An export to
    reStructuredText would then choose the PDF and show nothing, so it has a form of its own.
    """
    address = "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()
    lines = [address[start : start + _LINE] for start in range(0, len(address), _LINE)]
    return {
        "image/svg+xml": svg,
        "application/pdf": b64encode(pdf).decode(),
        "text/x-rst": ".. image:: " + "\n   ".join(lines),
    }
