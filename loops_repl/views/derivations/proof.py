"""A derivation as every view shows it: formulas, a legend of stores, and long loops folded."""

import json
import re
from collections.abc import Iterable
from typing import NamedTuple

from loops_repl.core.derivations import Derivation, Judgment
from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.text import printable, width
from loops_repl.views.plain import cut, cut_middle
from loops_repl.views.watcher import ending

_FIRST_ROUNDS, _LONG_LOOP = 3, 6  # a loop with more tests than the second is folded after the first
_UNFOLDED_JUDGMENTS = 200  # text and LaTeX cannot be opened, so they fold only a larger derivation
_WHOLE_STORE = 8  # variables; the legend gives a larger store as a change to an earlier one
_LONGEST_VALUE, _LONGEST_OUTPUT, _LONGEST_NAME, _SHORTEST_CODE = 24, 16, 30, 12  # characters
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Fold(NamedTuple):
    """Stands for the rounds of a loop from one judgment up to the `last`."""

    last: int
    label: str


class Proof:
    def __init__(self, derivation: Derivation, failure: Diagnostic | None) -> None:
        self.derivation = derivation
        self.judgments = derivation.judgments
        self.rules = [judgment.rule for judgment in self.judgments]
        self.folds = dict(self._folds())
        self.legend = list(self._legend())
        self.ending = ending(failure) if failure else ""
        # The innermost judgment that the run did not finish.
        self.stop = max((n for n, j in enumerate(self.judgments) if j.after is None), default=None)
        if failure and self.stop is not None:
            self.rules[self.stop] = "✗ no rule" if failure.kind == "EvalError" else "✗ stopped"

    def formula(self, index: int, longest_code: int) -> str:
        judgment = self.judgments[index]
        text = cut(judgment.code.removesuffix(";"), longest_code)
        text = re.sub(r" \w+…$", " …", text)  # leaves no half of a word or a number
        code, before = _code(text) if text else "ε", store_name(judgment.before)
        value = judgment.value and _value(judgment.value)
        if judgment.kind == "expression":
            return f"{before} ⊢ {code} ⇓ {value or '?'}"
        outcome = "?" if judgment.after is None else store_name(judgment.after)
        if judgment.output:
            printed = "".join(
                self.derivation.output[n] for n in judgment.output[: _LONGEST_OUTPUT + 1]
            )
            quoted = json.dumps(cut(printed, _LONGEST_OUTPUT), ensure_ascii=False)
            outcome += f", prints {_code(quoted)}"
        return f"⟨{code}, {before}⟩ ⇓ {outcome}" + (f", returns {value}" if value else "")

    def fitted(self, index: int, room: int, longest_code: int) -> str:
        """The formula, with its code shortened further if that makes it fit `room` columns."""
        rest = width(self.formula(index, 1).replace("`", "")) - 1
        return self.formula(index, min(max(room - rest, _SHORTEST_CODE), longest_code))

    def on_paper(self, index: int) -> tuple[str, list[int]]:
        """A judgment's label and premises in a form that the reader cannot unfold."""
        if index in self.folds and len(self.judgments) > _UNFOLDED_JUDGMENTS:
            return self.folds[index].label, [self.folds[index].last]
        return self.rules[index], self.judgments[index].premises

    def legend_for(self, shown: Iterable[int]) -> list[str]:
        """The entries for the stores that these judgments name."""
        judgments = [self.judgments[index] for index in shown]
        named = {store for j in judgments for store in (j.before, j.after) if store is not None}
        return [self.legend[store] for store in sorted(named)]

    def _next_round(self, judgment: Judgment) -> int | None:
        return next((n for n in judgment.premises[-1:] if self.judgments[n].kind == "round"), None)

    def _folds(self) -> Iterable[tuple[int, Fold]]:
        for index, judgment in enumerate(self.judgments):
            if judgment.kind == "statement":
                rounds = [index]
                while following := self._next_round(self.judgments[rounds[-1]]):
                    rounds.append(following)
                if len(rounds) > _LONG_LOOP:
                    label = f"⋮ {len(rounds) - 1 - _FIRST_ROUNDS:,} rounds"
                    yield rounds[_FIRST_ROUNDS], Fold(rounds[-1], label)

    def _legend(self) -> Iterable[str]:
        contents: list[dict[str, str] | None] = []  # None for a large store
        for number, (earlier, bindings) in enumerate(self.derivation.stores):
            base = {} if earlier is None else contents[earlier]
            whole = None if base is None else {**base, **bindings}
            contents.append(whole if whole is not None and len(whole) <= _WHOLE_STORE else None)
            shown = [binding(*pair) for pair in (contents[-1] or bindings).items()]
            if earlier is None or contents[-1]:
                listed = ", ".join(shown + ["…"] * self.derivation.omits_variables)
                yield f"{store_name(number)} = {{{listed}}}"
            else:
                yield f"{store_name(number)} = {store_name(earlier)}[{', '.join(shown)}]"


def store_name(number: int) -> str:
    return f"σ{number}".translate(_SUBSCRIPTS)


def binding(name: str, value: str) -> str:
    return f"{_code(cut(name, _LONGEST_NAME))} ↦ {_value(value)}"


def _value(text: str) -> str:
    return _code(cut_middle(text, _LONGEST_VALUE))


def _code(text: str) -> str:
    """Users' text as part of a formula. A backquote of its own would end the code early."""
    return "`" + printable(text, keep="").replace("`", "'") + "`"
