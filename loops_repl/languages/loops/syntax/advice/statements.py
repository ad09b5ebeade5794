"""Advice for statements of other languages: how to write the same in Loops."""

import re

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.edits import Edit, Fix, line_end
from loops_repl.core.syntax.advice import (
    Habit,
    compound_assignment,
    digit_groups,
    habits,
    misspelled_keyword,
    sigil,
)
from loops_repl.core.syntax.blocks import BEFORE_BODY, without_block_word
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.indentation import after_comment, indent_of, margin, starts_line
from loops_repl.core.syntax.operands import EXPRESSION, rewritten, right
from loops_repl.core.vocabulary import BLOCK_WORDS
from loops_repl.languages.loops.syntax.advice.printing import (
    ending_lines,
    ocaml_print,
    python_print,
)

_DECLARERS = "int long float double Integer bool boolean var let const val local".split()
_NO_FUNCTIONS = "Loops has no functions", "Write the statements where they are needed."
_PRINTING = (
    "Loops has three print statements",
    "They are `print`, `print_space` and `print_endline`, which ends the line.",
)
_BRACES = (
    "Loops groups statements with braces",
    "No word begins or ends an `if` or a loop. Several statements go in `{ }`.",
    without_block_word,
)
_START = r"(?:^|(?:[;{}]|\bthen|\belse|\bdo) )"  # in a `Habit`, the beginning of a statement
_FOREIGN_WORDS = habits(
    # The parse stopped at the word, or just after it.
    _START + r"(?=▸|\S+ (?:; )?▸)▸?WORD (?!▸?==? )",
    {
        "def fun function void lambda": _NO_FUNCTIONS,
        "break continue goto": (
            "Loops cannot jump out of a loop",
            "Put a Boolean in the test: `while going and … do`.",
        ),
        "switch match": ("Loops has no `WORD`", "Chain tests: `if … then … else if … then …`"),
        " ".join(BLOCK_WORDS): _BRACES,
        "elif elsif elseif": (
            "Loops spells this `else if`",
            "It follows the statement after `then`, and the last `if` needs an `else` too.",
            "else if",
        ),
        "println puts writeln echo": (*_PRINTING, "print_endline"),
        "print_int": (*_PRINTING, "print"),
        "printf print_string print_newline write System Printf console cout": _PRINTING,
    },
)
_BOUND = r"([\w +*-]+?)"
_STEP = r"(?:\1\+\+|\+\+\1|\1 *\+= *1|\1 *= *\1 *\+ *1)"
_C_LOOP = rf"for *\( *(?:\w+ +)?(\w+) *= *{_BOUND} *; *\1 *LESS *{_BOUND} *; *{_STEP} *\)"
# Patterns for other languages' counting loops, each with whether it includes its upper bound.
_FOR_LOOPS = (
    (_C_LOOP.replace("LESS", "<="), True),
    (_C_LOOP.replace("LESS", "<"), False),
    (rf"for +(\w+) +in +range\((?:{_BOUND}, *)?{_BOUND}\)(?: *:| +do\b)?", False),
    (rf"for +(\w+) *:?= *{_BOUND}(?: +to +|, *){_BOUND} +do\b", True),
)


def declaration(failure: Failure) -> Diagnostic | None:
    first, name, third = failure.statement.words[:3]
    if failure.statement.accepted != 1 or first not in _DECLARERS or failure.type_at(0) != "NAME":
        return None
    if third == "(" or (first == "let" and third.isidentifier()):
        return failure.error(*_NO_FUNCTIONS)
    error = failure.error(
        "Loops variables need no declaration", "Assigning one creates it.", failure.statement.span
    )
    if not failure.is_first_use(0):
        return error  # this may be a second variable, which hides the first
    if third == "=":
        value = right(failure, EXPRESSION, skip=2)
        last = value.last + (failure.word_at(value.last + 1) == "in")  # as in `let x = 1 in`
        code = f"{name} = {value}" + ";" * (failure.word_at(last + 1) != ",")
        return error.proposing(rewritten(failure, code, value, first=-1, last=last))
    code = f"{name} = {'false' if first.startswith('bool') else 0};"
    return error.proposing(rewritten(failure, code, first=-1) if third in (";", "") else None)


def for_loop(failure: Failure) -> Diagnostic | None:
    if failure.statement.words[0] != "for" or failure.statement.words[1] == "=":
        return None
    return failure.error("Loops has no `for`", "", failure.statement.span).proposing(
        _counting_loop(failure),
        otherwise="Use `while`. For example, to count from 1 to n: "
        "`i = 1; while i <= n do { … i = i + 1; }`",
    )


def _counting_loop(failure: Failure) -> Fix | None:
    """Rewrites a counting loop whose body is a block, one statement, or indented lines."""
    matches = ((re.match(pattern, failure.statement.line), end) for pattern, end in _FOR_LOOPS)
    head, includes_end = next((match for match in matches if match[0]), (None, False))
    body = -failure.statement.accepted
    if head is None or failure.type_at(body - 1) in BEFORE_BODY:
        return None
    name, start, end = head[1], head[2] or "0", head[3]
    if not includes_end:
        end = _one_less(end)
    first = failure.statement.span.start
    while (token := failure.at(body)) and token.index < first + head.end():
        body += 1
    opening = f"{name} = {start}; while {name} <= {end} do {{"
    step = f"{name} = {name} + 1;"
    title = f"Count with `while`: `{opening} … {step} }}`"
    if failure.type_at(body) == "LBRACE":
        last = failure.find(start=body + 1)
        if last is None or failure.type_at(last) != "RBRACE":
            return None
        head_end, last, closer = failure.between(body, body).end, last - 1, ""
    else:
        last = _end_of_indented_body(failure, body)
        is_one_line = not starts_line(failure.between(body, body))
        if last is None or (is_one_line and head[0].endswith("do")):  # its `done` may be anywhere
            return None
        if re.search(";|:=", head[0]) and ";" in failure.between(body, last - 1).text:
            return None  # in C and Pascal, only the first of the indented statements is in the loop
        later = [token.value in BLOCK_WORDS for token in failure.tokens[failure.position + last :]]
        if head[0].endswith("do") and any(later[2:]) and not later[1]:
            return None  # a `done` further on may be the true end of the body
        head_end, closer = first + head.end(), "}"
    text, final = failure.source.text, failure.between(last, last)
    watched = "|".join(re.findall(r"[^\W\d]\w*", f"{name} {end}"))
    if re.search(rf"\b(?:{watched}) *(?:[-+*:]?=(?!=)|\+\+|--|,|in\b)", text[head_end : final.end]):
        return None  # languages differ over a body that changes the counter or the bound
    # They also differ over the counter's last value, so no code may read that. Earlier code can
    # read it too, if this loop is inside another.
    next_use = re.search(rf"\b{name}\b( *:?= *\d| +in\b)?", text[final.end :])
    is_nested = failure.unclosed or margin(failure.statement.span)
    if (next_use and not next_use[1]) or (is_nested and re.search(rf"\b{name} *=", text[:first])):
        return None
    inner, outer, step_at = " ", " ", final.end
    if "\n" in text[head_end : final.end]:
        step_at = after_comment(text, final.end)
        outer = line_end(text) + indent_of(failure.statement.span)
        first_in_body = body + (not closer)
        inner = line_end(text) + indent_of(failure.between(first_in_body, first_in_body))
    semicolon, comment = ";" * (final.text not in (";", "}")), text[final.end : step_at]
    closing = semicolon + comment + inner + step + (outer + closer) * bool(closer)
    return Fix(title, (Edit(first, head_end, opening), Edit(final.end, step_at, closing)))


def _one_less(bound: str) -> str:
    if bound.isdecimal() and len(bound) < 20:
        return str(int(bound) - 1)
    shorter = re.fullmatch(r"(.+?) *\+ *1", bound)
    return shorter[1] if shorter else f"{bound} - 1"


def _end_of_indented_body(failure: Failure, body: int) -> int | None:
    """The offset of the last token of a body without braces: indented lines, or one statement."""
    last, outer = body - 1, failure.statement.span
    while failure.at(last + 1):
        following = failure.between(last + 1, last + 1)
        if following.line == outer.line:
            if failure.type_at(last) == "SEMI" or failure.type_at(last + 1) in ("IF", "WHILE"):
                return None
        elif margin(following) <= margin(outer):
            break
        last += 1
    return last if last > body else None


def call(failure: Failure) -> Diagnostic | None:
    if failure.types(-1, 0) == "NAME LPAREN" and not failure.starts_line:
        return failure.error(*_NO_FUNCTIONS)
    return None


RULES = (
    *habits(_START + "N ▸WORD ", {":= <-": ("Loops has no `WORD`", "It assigns with `=`.", "=")}),
    compound_assignment("=", ";"),
    declaration,
    ending_lines(for_loop),
    python_print,
    Habit(
        _START + r"(?:▸do \{|repeat ▸\w)",
        "A Loops loop tests first",
        "Its form is `while TEST do { … }`.",
    ),
    Habit(
        r"(?P<old>(?P<at>System|console) ▸\. (?:out \. println|log)) ", *_PRINTING, "print_endline"
    ),
    Habit(r"(?P<at>print_int) ▸\(", *_PRINTING, ocaml_print),
    *_FOREIGN_WORDS,
    *habits(r"[\w)] ▸WORD (?!= )", {" ".join(BLOCK_WORDS): _BRACES}),  # with no `;` before the word
    digit_groups,
    sigil,
    misspelled_keyword,
    Habit(
        r"\b(?:input|read\w*|scanf) ▸\(|▸\( input",
        _NO_FUNCTIONS[0],
        "A program reads no input either. Assign the value in its text.",
    ),
    call,
)
