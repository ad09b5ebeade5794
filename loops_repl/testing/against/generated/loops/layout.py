"""Splits a Loops program into tokens and gaps, and lays it out again.

A gap is the white space and comments between two tokens.
"""

import re
from collections.abc import Sequence
from random import Random

from loops_repl.languages.loops.values import SIGNATURES
from loops_repl.languages.loops.vocabulary import VOCABULARY

COMMENT = r"//.*"
_OPERATOR = "|".join(map(re.escape, sorted(SIGNATURES, key=len, reverse=True)))
TOKEN = re.compile(rf"{COMMENT}|(\w+|{_OPERATOR}|[^ \t\n])")  # group 1 is None for a comment
_COMMENT_TEXTS = (
    *(
        "",
        " note",
        "/ three",
        " one // two",
        " x = 8; return 9;",
        " print 8; print 9;",
        " return 9;",
        "return 9;",
    ),
    *(" }", " { (", ' it\'s "#1" @ 50% & more?!', " (* /*", " a / b", " ends with \\"),
)


def tokens(text: str) -> list[str]:
    return [word for word in TOKEN.findall(text) if word]


def gaps(text: str) -> list[str]:
    """The gap before each token, and the gap after the last."""
    edges = [edge for token in TOKEN.finditer(text) if token[1] for edge in token.span()]
    edges = [0, *edges, len(text)]
    return [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]


def join_tokens(words: Sequence[str], spaces: Sequence[str]) -> str:
    return "".join(gap + word for gap, word in zip(spaces, [*words, ""], strict=True))


def tidy(text: str) -> str:
    """The program with one statement on each line, indented, and without comments."""
    words = tokens(text)
    return join_tokens(words, tidy_gaps(words))


def tidy_gaps(words: Sequence[str]) -> list[str]:
    spaces, depth = [""], 0
    for earlier, left, right in zip([";", *words], words, words[1:], strict=False):
        depth += (left == "{") - (right == "}")
        is_sign = not (earlier == ")" or earlier.isalnum()) or earlier in VOCABULARY.keywords
        if left in ("{", "}", ";") and right != "else":
            spaces.append("\n" + "    " * depth)
        elif left == "(" or right in (")", ";") or (left == "-" != right and is_sign):
            spaces.append("")
        else:
            spaces.append(" ")
    return [*spaces, "\n"] if words else spaces


def random_layout(text: str, random: Random, may_comment: bool) -> str:
    """The program as someone might type it: tidy, on one line, squeezed, or scattered."""
    words = tokens(text)
    spaces = tidy_gaps(words)
    choices = random.choice(
        [(), (), (), (" ",), ("",), ("", " "), ("", " ", "  ", "\t", "\n", "\n\n", " \n\t")]
    )
    if choices:
        for at, (left, right) in enumerate(zip([";", *words], [*words, ";"], strict=True)):
            would_join = left[-1].isalnum() and right[0].isalnum()
            spaces[at] = random.choice(choices) or " " * would_join
    if may_comment and random.random() < 0.35:
        for _ in range(random.randint(1, 4)):
            ends = [at + 1 for at, word in enumerate(words) if word == ";"]
            at = random.choice([0, random.choice(ends), random.randrange(len(words))])
            gap = random.choice(["", " "]) or " " * words[at - 1].endswith("/")  # never `///`
            spaces[at] = f"{gap}//{random.choice(_COMMENT_TEXTS)}\n{spaces[at]}"
        if random.random() < 0.3:
            spaces[-1] += f"//{random.choice(_COMMENT_TEXTS)}"  # with no line end
    return join_tokens(words, spaces)
