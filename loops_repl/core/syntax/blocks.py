"""Advice on how other languages mark the body of an `if` or a loop: `:`, `begin` and `end`."""

import re

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.edits import Edit, Fix, insert, line_end, removal, replace
from loops_repl.core.source import Span
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.indentation import indent_of, margin, starts_line
from loops_repl.core.syntax.operands import EXPRESSION, left
from loops_repl.core.text import shorten
from loops_repl.core.vocabulary import BLOCK_WORDS

_LONGEST_BLOCK = 400  # tokens
BEFORE_BODY = ("THEN", "THEN_ELSE", "ELSE", "DO")
# The tokens that begin a body, for each word that can end one.
_OPENERS = {
    **dict.fromkeys(("done", "od", "endwhile"), ("DO",)),
    **dict.fromkeys(("fi", "endif"), ("THEN", "ELSE")),
    "end": ("DO", "THEN", "ELSE", "COLON"),
}
_NO_INDENTATION = "Indentation means nothing here: group with `{ }`."
_AND_CLOSE = ", and `}` after the indented lines."


def braces_around(first: Span, last: Span, title: str, closer: str = " }") -> Fix:
    return Fix(title, (insert(first.start, "{ "), insert(last.end, closer)))


def without_block_word(failure: Failure) -> Fix | None:
    """Writes braces in place of `begin` and `end`, or of a word like `done` that ends a body."""
    at = next(at for at in (-1, 0, -2) if failure.word_at(at) in BLOCK_WORDS)
    if failure.word_at(at) != "begin":
        return _without_closing_word(failure, at)
    depth = 1
    for offset in range(at + 1, _LONGEST_BLOCK):
        depth += {"begin": 1, "end": -1}.get(failure.word_at(offset), 0)
        if not depth:
            end = _closing_words(failure, offset)
            is_body = failure.type_at(at - 1) in (*BEFORE_BODY, "COLON")
            if not is_body and failure.tokens[-1].end > end.end:
                return None  # in Loops, such a block would undo its assignments
            title = "Write `{` and `}` in place of `begin` and `end`."
            return Fix(title, (replace(failure.between(at, at), "{"), replace(end, "}")))
    return None


def open_bodies(failure: Failure, at: int) -> list[int]:
    """The offsets of the `do`, `then` and `else` tokens whose bodies could end at the token `at`.

    The nearest comes first. A body in braces is listed only if its `}` is directly before `at`.
    """
    found, depth, elses = [], 0, 0
    last = at - 1 - (failure.type_at(at - 1) == "SEMI")
    for offset in range(last, max(-failure.position, at - _LONGEST_BLOCK) - 1, -1):
        kind, following = failure.type_at(offset), failure.type_at(offset + 1)
        depth += (kind in ("RBRACE", "RPAREN")) - (kind in ("LBRACE", "LPAREN"))
        if depth < 0:
            break
        if depth or kind not in (*BEFORE_BODY, "COLON"):
            continue
        elses += kind == "ELSE"
        if elses and kind.startswith("THEN"):  # this branch ends at its `else`
            elses -= 1
        elif following == "LBRACE":
            found += [offset] * (failure.find(start=offset + 2) == last)
        elif (kind, following) != ("ELSE", "IF"):
            found.append(offset)
    return found


def _without_closing_word(failure: Failure, at: int) -> Fix | None:
    """There is a fix only if the lines and their indentation show which body the word ends."""
    word, kinds = _closing_words(failure, at), _OPENERS[failure.word_at(at)]
    bodies = [offset for offset in open_bodies(failure, at) if failure.type_at(offset) in kinds]
    if all(failure.type_at(offset + 1) == "LBRACE" for offset in bodies):
        return removal(word, f"Delete `{word.text}`.") if bodies else None
    openers = [failure.between(offset, offset) for offset in bodies]
    openers = [opener for opener in openers if _encloses(opener, word)]
    if not openers or [opener.line for opener in openers].count(openers[0].line) > 1:
        return None
    opener = openers[0]
    body = failure.source.text[opener.end : word.start]
    if body.lstrip().startswith("{") or set(re.findall(r"\w+", body)) & _OPENERS.keys():
        return None
    title = f"Write `{{` after the `{opener.text}`, and `}}` in place of `{word.text}`."
    return Fix(title, (insert(opener.end, " {"), replace(word, "}")))


def _encloses(opener: Span, word: Span) -> bool:
    """Whether the lines up to the word are indented under the opener, as the lines of a body."""
    lines = opener.source.text[opener.end : word.end].split("\n")[1:]
    lines = [line.expandtabs() for line in lines]
    margins = [len(line) - len(line.lstrip()) for line in lines if line.strip()]
    if starts_line(word) and margins.pop() != margin(opener):
        return False
    return all(each > margin(opener) for each in margins)


def _closing_words(failure: Failure, at: int) -> Span:
    """The word at this offset and what belongs to it, as in `end if;` or Pascal's `end.`"""
    word, parser = failure.between(at, at), failure.parser
    may_keep_semicolon = parser.accepts([*parser.around_expression[0], "NUMBER", "SEMI", "SEMI"])
    pattern = r"(?: +(?:if|while|for)(?= *(?:;|//|\r?(?m:$))))?(?:\.(?=\s*$))?"
    rest = re.compile(pattern + "(?: *;)?" * (not may_keep_semicolon))
    found = rest.match(failure.source.text, word.end)
    return word._replace(end=found.end()) if found else word


def missing_then_or_do(failure: Failure, test: str, body: str) -> Diagnostic | None:
    """The error for a test that lacks its keyword. `test` and `body` are the language's terms."""
    word = failure.word
    is_stray = failure.type_at(0) in ("FOREIGN", "RPAREN") and word != ":"
    if is_stray or not failure.expected & {"THEN", "DO"}:
        return None
    opener, keyword = ("if", "then") if "THEN" in failure.expected else ("while", "do")
    later = failure.find(*BEFORE_BODY, "IF", "WHILE", "SEMI", start=int(word in (":", ";")))
    if later and failure.word_at(later) == keyword and (later > 1 or word not in (":", ";")):
        return None  # the keyword is still to come, as in `if x is 3 then`
    message = f"Expected `{keyword}` after the {test} of this `{opener}`"
    span = failure.gap if failure.starts_line else None
    error = failure.error(message, _NO_INDENTATION * (word == ":"), span)
    fix = _keyword_after_test(failure, opener, keyword)
    form = f"The form is `{opener} {test.upper()} {keyword} {body.upper()}`."
    if failure.type_at(0) == "NAME" and failure.word_at(-1) != ")" and not failure.starts_line:
        return error.guessing(fix, otherwise=form)  # the test may go on, as in `if x in xs`
    return error.proposing(fix, otherwise=form)


def _keyword_after_test(failure: Failure, opener: str, keyword: str) -> Fix | None:
    """Adds `then` or `do`, in place of a `:`, a `;` or the other of those two words."""
    test = left(failure, EXPRESSION)
    if failure.type_at(test.first - 1) != opener.upper():
        return None
    if failure.word == ":" and _is_body_unclear(failure):
        return None
    if failure.word == ";" and failure.word_at(1) != keyword:
        return None  # in C, the `;` is the whole body
    start = failure.gap.start
    end = failure.span.end if failure.word in (":", ";", "do", "then") else start
    code = "" if failure.word_at(1) == keyword else f" {keyword}"
    head = f"{opener} {shorten(str(test), 80)} {keyword}"
    if code and (closer := _closer_of_indented_lines(failure, test.span)):
        return Fix(f"Write `{head} {{`{_AND_CLOSE}", (Edit(start, end, f"{code} {{"), closer))
    space = " " * bool(failure.source.text[end : end + 1].strip())
    return Fix(f"Write `{head}`", (Edit(start, end, code + space),))


def colon_before_body(failure: Failure, message: str) -> Diagnostic | None:
    """The error for Python's `:` after a keyword, as in `else:`."""
    if failure.word != ":" or failure.type_at(-1) not in BEFORE_BODY:
        return None
    fix = removal(failure.span, "Remove the `:`.")
    if closer := _closer_of_indented_lines(failure, failure.span):
        opener = Edit(failure.gap.start, failure.span.end, " {")
        fix = Fix(f"Write `{{` in place of the `:`{_AND_CLOSE}", (opener, closer))
    return failure.error(message, _NO_INDENTATION).proposing(
        None if _is_body_unclear(failure) else fix
    )


def _is_body_unclear(failure: Failure) -> bool:
    """Whether the body after a `:` may be one statement or more, as in `while a: b; c`."""
    if failure.type_at(1) == "LBRACE":  # more indented lines may follow the block
        return margin(failure.between(1, 1)) > margin(failure.span)
    end = failure.find("SEMI", start=1)
    if end is None or failure.type_at(end) != "SEMI":
        return False
    is_statement = failure.word_at(end + 1) not in ("", "else", "elif", "}", "#")
    return is_statement and "\n" not in failure.between(0, end + 1).text


def _closer_of_indented_lines(failure: Failure, head: Span) -> Edit | None:
    """The edit that adds a `}`, if the failure is a `:` with lines indented under it."""
    if failure.word != ":" or failure.type_at(1) == "LBRACE":
        return None
    text, indent = failure.source.text, indent_of(head)
    line_ends = r"(?:[ \t\r]*(?:(?://|#).*)?\n)+"  # with any comments and blank lines
    lines = rf"(?:{line_ends}{indent}[ \t]+[^\s/#][^\r\n]*)+"
    body = re.compile(lines).match(text, failure.span.end)
    return body and insert(body.end(), line_end(text) + indent + "}")
