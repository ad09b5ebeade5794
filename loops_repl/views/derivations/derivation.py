"""The derivation of a run.

The HTML holds the text form, the judgments as JSON, and a script that replaces the text with a
drawing. A page that may not run scripts therefore still shows the text.
"""

import textwrap
from collections.abc import Iterator
from typing import Any

from loops_repl.core.text import paint
from loops_repl.core.text import width as columns
from loops_repl.views import markup, plain
from loops_repl.views.derivations.proof import Proof, binding
from loops_repl.views.view import View

_DRAWN_CODE, _MOST_CODE = 30, 60  # characters of code in one judgment


class DerivationView(View):
    def __init__(self, proof: Proof) -> None:
        self.proof = proof

    def text(self, width: int = 100, colour: bool = False) -> str:
        proof, rows = self.proof, list(self._rows(width // 3))
        room = width - 4 - max(len(label) for _, _, label in rows)
        lefts = [
            (margin, proof.fitted(index, room - len(margin), _MOST_CODE).replace("`", ""))
            for index, margin, _ in rows
        ]
        column = min(room, max(columns(margin + formula) for margin, formula in lefts))
        lines = []
        for (index, _, label), (margin, formula) in zip(rows, lefts, strict=True):
            dots = "." * (column - columns(margin + formula) + 2)
            margin, dots = (paint(text, plain.FAINT, colour) for text in (margin, dots))
            label = paint(label, plain.RED if index == proof.stop else plain.BOLD, colour)
            lines.append(f"{margin}{formula} {dots} {label}")
        notes = [entry.replace("`", "") for entry in proof.legend_for(row[0] for row in rows)]
        lines += ["", *(textwrap.fill(note, width, subsequent_indent="    ") for note in notes)]
        return "\n".join(lines + textwrap.wrap(proof.ending, width))

    def _rows(self, widest_margin: int) -> Iterator[tuple[int, str, str]]:
        """Each judgment that is shown, with the lines of the tree to its left, and its label.

        The rest of a sequence or a loop stands directly under its conclusion. Otherwise each
        statement and each round would move the tree further to the right.
        """
        waiting = [(0, "", "")]  # a judgment, its own margin, and the margin of the lines below it
        while waiting:
            index, margin, below = waiting.pop()
            label, premises = self.proof.on_paper(index)
            if len(margin) > widest_margin:
                margin, below = "…" + margin[-widest_margin:], below[-widest_margin - 1 :]
            yield index, margin, label
            for premise in reversed(premises):
                if self.proof.judgments[premise].kind in ("rest", "round"):
                    waiting.append((premise, below, below))
                elif premise == premises[-1]:
                    waiting.append((premise, below + "└ ", below + "  "))
                else:
                    waiting.append((premise, below + "├ ", below + "│ "))

    def rich(self) -> dict[str, str]:
        remark = markup.remark("To draw the derivation, trust this notebook or run the cell.")
        text = f'<div class="loops-text"><pre>{markup.escape(self.text())}</pre>{remark}</div>'
        call = f"derive(document.currentScript,{markup.as_json(self._data())})"
        script = f"<script>(()=>{{\n{markup.asset('derivation.js')}{call}}})()</script>"
        return {"text/html": markup.document("", text + script, "table.css", "derivation.css")}

    def _data(self) -> dict[str, Any]:
        """The `Proof` of derivation.js."""
        proof, source = self.proof, self.proof.judgments[0].span.source
        code = source.text[source.start :].lstrip()
        start = len(source.text) - len(code)
        return {
            "code": code.rstrip(),
            "judgments": [
                [
                    proof.formula(index, _DRAWN_CODE),
                    proof.rules[index],
                    judgment.premises,
                    [judgment.span.start - start, judgment.span.end - start],
                    sorted({judgment.before, judgment.after or judgment.before}),
                    int(judgment.kind in ("rest", "round")),
                ]
                for index, judgment in enumerate(proof.judgments)
            ],
            "stores": [
                [earlier, [[name, binding(name, value)] for name, value in bindings.items()]]
                for earlier, bindings in proof.derivation.stores
            ],
            "omitsVariables": proof.derivation.omits_variables,
            "legend": proof.legend,
            "folds": proof.folds,
            "stop": proof.stop,
            "ending": proof.ending,
        }
