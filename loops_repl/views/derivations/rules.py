"""A language's rules, each with its premises over a bar."""

import textwrap

from loops_repl.core.derivations import Rule, Semantics
from loops_repl.core.text import paint
from loops_repl.views import markup, plain
from loops_repl.views.view import View

_BETWEEN_PREMISES = "    "


class RulesView(View):
    def __init__(self, semantics: Semantics) -> None:
        self._notation, self._rules = semantics

    def text(self, width: int = 100, colour: bool = False) -> str:
        paragraphs = [textwrap.fill(text, width) for text in self._notation]
        return "\n\n".join(paragraphs + [_as_text(rule, width, colour) for rule in self._rules])

    def rich(self) -> dict[str, str]:
        notation = "".join(f"<p>{_with_code(text)}</p>" for text in self._notation)
        rules = "".join(map(_as_html, self._rules))
        body = f'{notation}<div class="loops-rules">{rules}</div>'
        return {"text/html": markup.document("", body, "table.css", "derivation.css")}


def _as_text(rule: Rule, width: int, colour: bool) -> str:
    above = _BETWEEN_PREMISES.join(rule.premises).replace("`", "")
    below = rule.conclusion.replace("`", "")
    length = max(len(above), len(below))
    bar = f"{'─' * length} {paint(rule.name, plain.BOLD, colour)}"
    lines = above.center(length), bar, below.center(length), textwrap.fill(rule.explanation, width)
    return "\n".join(line.rstrip() for line in lines if line.strip())


def _as_html(rule: Rule) -> str:
    """The bar is an inline style, which even an untrusted notebook keeps."""
    above = "&emsp;&emsp; ".join(f"<span>{_with_code(text)}</span>" for text in rule.premises)
    below = f'<div style="border-top:1px solid">{_with_code(rule.conclusion)}</div>'
    inference = f'<div style="display:inline-block;text-align:center">{above}{below}</div>'
    name = f"<b>{markup.escape(rule.name)}</b>"
    return f"<div><div>{inference} {name}</div><p>{_with_code(rule.explanation)}</p></div>"


def _with_code(formula: str) -> str:
    pieces = enumerate(markup.escape(formula).split("`"))
    return "".join(f"<code>{piece}</code>" if at % 2 else piece for at, piece in pieces)
