"""Splits a Cool program into tokens, and lays it out again."""

import re

from loops_repl.languages.cool.syntax.lexer import STRING_BODY
from loops_repl.languages.cool.vocabulary import VOCABULARY

TOKEN = re.compile(rf'"{STRING_BODY}"|\w+|<-|<=|=>|\S')
_INDENT = "    "


def tokens(text: str) -> list[str]:
    """The tokens of a program that has no comments."""
    return TOKEN.findall(text)


def tidy(text: str) -> str:
    """The program with a line for each feature, and for each step of a method's outer block."""
    laid_out, previous = "", ""
    opened: list[bool] = []  # for each open `{` or `case`, whether its items get their own lines
    for word in tokens(text):
        is_line_end = previous in ("{", ";") and (not opened or opened[-1])
        if word.lower() in ("}", "esac"):
            opened.pop()
        if is_line_end and (previous, word) != ("{", "}"):
            laid_out += "\n" + _INDENT * sum(opened)
        elif previous and not _are_joined(previous, word):
            laid_out += " "
        laid_out += word
        if word.lower() in ("{", "case"):
            opened.append(word == "{" and (not opened or (previous == "{" and len(opened) == 2)))
        previous = word
    return laid_out + "\n"


def _are_joined(left: str, right: str) -> bool:
    is_call = right == "(" and left[0].isalpha() and left.lower() not in VOCABULARY.keywords
    return is_call or left in ("(", ".", "@", "~") or right in (")", ".", "@", ",", ";")
