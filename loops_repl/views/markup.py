"""Helpers that build the HTML form of a view.

An untrusted notebook drops styles and scripts, so anything important is also expressed by a tag.
For example, a changed value is in `<b>` as well as in colour.
"""

import html
import io
import json
import pkgutil
from collections.abc import Iterable, Sequence

# Without these classes MathJax, old and new, would typeset a user's `$x$`.
_NO_MATH = "tex2jax_ignore mathjax_ignore"


def escape(text: str) -> str:
    """Escapes text for HTML or SVG. U+FFFE and U+FFFF are spelled out, as XML forbids them."""
    spelled = text.replace("\ufffe", "<U+FFFE>").replace("\uffff", "<U+FFFF>")
    return html.escape(spelled, quote=False)


def as_json(data: object) -> str:
    """JSON that is safe in a script element: `<` is escaped, so `</script>` cannot appear."""
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c")


def asset(name: str) -> str:
    """Reads a style sheet or script from `assets/`, and strips its indentation."""
    content = pkgutil.get_data(__name__, f"assets/{name}")  # the site's package is in a zip
    assert content
    return "".join(line.lstrip() for line in io.StringIO(content.decode(), newline=None))


def document(css_class: str, body: str, *style_sheets: str) -> str:
    """Wraps a body and its style sheets in one self-contained notebook output."""
    style = "".join(map(asset, style_sheets))
    attributes = f'class="loops-view {css_class} {_NO_MATH}" translate="no"'
    return f"<div {attributes}><style>{style}</style>{body}</div>"


def header(text: str, css_class: str = "") -> str:
    return f"<th{_attributes(css_class)}>{escape(text)}</th>"


def cell(text: str, css_class: str = "", strong: bool = False) -> str:
    content = f"<b>{escape(text)}</b>" if strong else escape(text)
    return f"<td{_attributes(css_class if text else '')}>{content}</td>"


def table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table of `header`s and `cell`s that scrolls when it is large."""
    body = "".join(f"<tr>{''.join(row)}</tr>\n" for row in rows)
    head = f"<thead><tr>{''.join(headers)}</tr></thead>"
    return (
        f'<div class="loops-table" tabindex="0"><table>{head}<tbody>\n{body}</tbody></table></div>'
    )


def remark(text: str) -> str:
    return f'<p class="loops-remark">{escape(text)}</p>'


def _attributes(css_class: str) -> str:
    # Jupyter aligns cells to the right, and its sanitizer keeps only inline styles.
    style = ' style="text-align:left"' if css_class.startswith("statement") else ""
    return f' class="{css_class}"{style}' if css_class else ""
