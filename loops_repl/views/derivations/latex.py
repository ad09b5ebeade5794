"""Rules and derivations as LaTeX, which needs no package but ebproof."""

import re
import unicodedata
from collections.abc import Iterator

from loops_repl.core.derivations import Semantics
from loops_repl.core.text import code_of
from loops_repl.views.derivations.proof import Proof

_HEADING = r"% Needs \usepackage{ebproof}"
# Widths in characters, for an article's page. A conclusion is mostly code, which is set wider.
_LINE, _CONCLUSION, _LONGEST_CODE = 76, 64, 30
_NAMED, _GAP = 3, 4  # the width of a name such as D₁, and of the space between premises

_SYMBOLS = {
    "σ": "sigma", "ε": "varepsilon", "⊢": "vdash", "⇓": "Downarrow", "↦": "mapsto",
    "⟨": "langle", "⟩": "rangle", "{": "lbrace", "}": "rbrace", "…": "ldots",
    "¬": "neg", "≤": "leq", "∈": "in", "×": "times", "✗": "times",
}  # fmt: skip
_IN_MATH = {*_SYMBOLS, *"′₀₁₂₃₄₅₆₇₈₉"}
_ACCENTS = {  # the command for each combining character
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u",
    "\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v",
    "\u0323": "d", "\u0327": "c",
}  # fmt: skip
_SPECIAL = '\\{}$&#^_%~"'
_NOT_IN_TYPEWRITER = r"\\[.H]\{|[łŁ]"  # LaTeX's first typewriter font has other signs there


def of_rules(semantics: Semantics) -> str:
    paragraphs = [_prose(text) for text in semantics.notation]
    for rule in semantics.rules:
        steps = [rf"\hypo{{{_math(premise)}}}" for premise in rule.premises]
        steps.append(_infer(len(steps), rule.name, rule.conclusion))
        paragraphs.append(f"{_prose(rule.explanation)}\n{_display('', steps)}")
    return _HEADING + "\n" + "\n\n".join(paragraphs)


def of_proof(proof: Proof) -> str:
    """A derivation that is wider than the page is split into named parts, as in a textbook."""
    shown = list(_preorder(proof))
    apart = _set_apart(proof, shown)
    names = {index: rf"\mathcal{{D}}_{{{n}}}" for n, index in enumerate(sorted(apart), 1)}
    lines = [_HEADING, r"\begingroup\small"]
    for root in (0, *names):
        steps = _steps(proof, root, names)
        lines += [_display(f"{names[root]} = " if root else "", steps), r"\smallskip"]
    # A legend's line may break after a comma.
    legend = [_math(entry).replace(",", r",\allowbreak ") for entry in proof.legend_for(shown)]
    lines += [r"\begin{flushleft}", *(rf"${entry}$\par" for entry in legend)]
    return "\n".join(filter(None, [*lines, _prose(proof.ending), r"\end{flushleft}\endgroup"]))


def _preorder(proof: Proof) -> Iterator[int]:
    waiting = [0]
    while waiting:
        yield (index := waiting.pop())
        waiting += reversed(proof.on_paper(index)[1])


def _set_apart(proof: Proof, shown: list[int]) -> set[int]:
    """The premises to name and draw separately. derivation.js has the same method.

    While a judgment is too wide, it gives up the rest of its sequence or loop, and then its widest
    premises. Each label adds to the width, so this also bounds the height of a part.
    """
    apart: set[int] = set()
    widths: dict[int, int] = {}
    for index in reversed(shown):
        label, premises = proof.on_paper(index)
        is_rest = {n: proof.judgments[n].kind in ("rest", "round") for n in premises}
        above = sum(widths[n] + _GAP for n in premises) - _GAP
        for premise in sorted(premises, key=lambda n: (is_rest[n], widths[n]), reverse=True):
            if above + len(label) > _LINE:
                apart.add(premise)
                above -= widths[premise] - _NAMED
        formula = _formula(proof, index).replace("`", "")
        widths[index] = max(above, len(_spelled(formula))) + len(label)
    return apart


def _steps(proof: Proof, index: int, names: dict[int, str]) -> list[str]:
    """ebproof's commands for one part: first the premises, then the inference from them."""
    label, premises = proof.on_paper(index)
    steps = []
    for premise in premises:
        steps += (
            [rf"\hypo{{{names[premise]}}}"] if premise in names else _steps(proof, premise, names)
        )
    formula = _formula(proof, index)
    if label.startswith("⋮"):
        return [*steps, rf"\ellipsis{{{label[2:]}}}{{{_math(formula)}}}"]
    return [*steps, _infer(len(premises), label, formula)]


def _formula(proof: Proof, index: int) -> str:
    return proof.fitted(index, _CONCLUSION - len(proof.on_paper(index)[0]), _LONGEST_CODE)


def _infer(premises: int, label: str, conclusion: str) -> str:
    return rf"\infer{{{premises}}}[\scriptsize\textsc{{{_text(label)}}}]{{{_math(conclusion)}}}"


def _display(name: str, steps: list[str]) -> str:
    body = "".join(f"  {step}\n" for step in steps)
    return f"\\[{name}\\begin{{prooftree}}\n{body}\\end{{prooftree}}\\]"


def _math(formula: str) -> str:
    pieces = enumerate(formula.split("`"))
    return "".join(_code(piece) if at % 2 else _notation(piece) for at, piece in pieces)


def _notation(text: str) -> str:
    """Mathematics, for math mode. TeX itself spaces operators and commas."""
    text = re.sub(r" ?([⊢⇓↦=+−×≤∈,]) ?", r"\1", text)
    return re.sub(r"[₀-₉]+|[a-z]{2,}|.", lambda found: _token(found[0]), text)


def _token(token: str) -> str:
    if token in _SYMBOLS:
        return f"\\{_SYMBOLS[token]} "
    if token.isdigit():
        return f"_{{{unicodedata.normalize('NFKC', token)}}}"
    if len(token) > 1:
        return rf"\textrm{{{token}}}"
    return {" ": r"\ ", "′": "'", "−": "-", "?": "{?}"}.get(token, token)


def _prose(text: str) -> str:
    """A sentence, in which a letter that stands alone, other than `a`, is a metavariable."""
    pieces = enumerate(text.split("`"))
    return "".join(
        _code(piece) if at % 2 else re.sub(r"(?<![^ (])([b-z])\b", r"$\1$", _text(piece))
        for at, piece in pieces
    )


def _text(text: str) -> str:
    """Any text, for text mode. Only the typewriter font has all of ASCII's signs."""
    return "".join(_code(c) if c in _SPECIAL + "<>|" else _character(c) for c in _spelled(text))


def _code(text: str) -> str:
    return rf"\texttt{{{''.join(map(_character, _spelled(text)))}}}"


def _spelled(text: str) -> str:
    """The text, with each character that pdflatex lacks spelled as its code, such as <U+03BB>."""
    return "".join(c if _can_be_set(c) else code_of(c) for c in text)


def _can_be_set(character: str) -> bool:
    letter, *accents = list(unicodedata.normalize("NFD", character))
    is_known = letter.isascii() or letter in "ßæÆœŒøØłŁ“”"
    return character in _IN_MATH or (is_known and set(accents) <= set(_ACCENTS))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return rf"\symbol{{{ord(character)}}}"
    if character in _IN_MATH:
        return f"${_token(character)}$"
    letter, *accents = list(unicodedata.normalize("NFD", character))
    for accent in reversed(accents):  # TeX needs an accent above to be inside one below
        letter = f"\\{_ACCENTS[accent]}{{{letter}}}"
    return rf"\textsf{{{letter}}}" if re.search(_NOT_IN_TYPEWRITER, letter) else letter
