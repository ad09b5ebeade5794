"""Pieces of the HTML forms.

An untrusted notebook drops styles and scripts, so what matters is also said by the tags.
"""

import html
import os
from collections.abc import Iterable, Sequence

# Without these classes MathJax, old and new, would typeset a user's `$x$`.
_NO_MATH = "tex2jax_ignore mathjax_ignore"


def escape(text: str) -> str:
    """Printable text as HTML or SVG. XML has no place for two code points that count as such."""
    spelled = text.replace("\ufffe", "<U+FFFE>").replace("\uffff", "<U+FFFF>")
    return html.escape(spelled, quote=False)


def asset(name: str) -> str:
    """A style sheet or script from the folder beside this module, without its indentation."""
    with open(os.path.join(os.path.dirname(__file__), "assets", name), encoding="utf-8") as file:
        return "".join(line.lstrip() for line in file)


def document(kind: str, body: str, *style_sheets: str) -> str:
    """One self-contained output."""
    style = "".join(map(asset, style_sheets))
    return f'<div class="loops-view {kind} {_NO_MATH}"><style>{style}</style>{body}</div>'


def header(text: str, kind: str = "") -> str:
    return f"<th{_attributes(kind)}>{escape(text)}</th>"


def cell(text: str, kind: str = "", strong: bool = False) -> str:
    content = f"<b>{escape(text)}</b>" if strong else escape(text)
    return f"<td{_attributes(kind if text else '')}>{content}</td>"


def table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table of `header`s and `cell`s that scrolls when it is large."""
    body = "".join(f"<tr>{''.join(row)}</tr>\n" for row in rows)
    head = f"<thead><tr>{''.join(headers)}</tr></thead>"
    return (
        f'<div class="loops-table" tabindex="0"><table>{head}<tbody>\n{body}</tbody></table></div>'
    )


def remark(text: str) -> str:
    return f'<p class="loops-remark">{escape(text)}</p>'


def _attributes(kind: str) -> str:
    # Jupyter sets cells to the right, and only an inline style outlasts its sanitizer.
    style = ' style="text-align:left"' if kind.startswith("statement") else ""
    return f' class="{kind}"{style}' if kind else ""
