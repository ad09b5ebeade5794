"""Building blocks for a language's advice on syntax errors.

A language lists its RULES. A rule is a function from a `Failure` to a diagnostic or None, and the
first rule to return a diagnostic wins. A `Habit` is enough for most syntax carried over from other
languages.

A rule's advice only explains. To suggest code for the user's program, the rule proposes a `Fix`,
whose title quotes that code. `core.fixes` tries the fix before anyone sees it.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from loops_repl.core.diagnostics import Diagnostic, nearest
from loops_repl.core.edits import Fix, line_end, removal, rewrite
from loops_repl.core.source import Span
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.operands import (
    ATOM,
    CONJUNCTION,
    EXPRESSION,
    NEGATION,
    POWER,
    Operand,
    left,
    rewritten,
    right,
)

Rule = Callable[[Failure], Diagnostic | None]
Correction = str | Callable[[Failure], Fix | None] | None

THIRD_VARIABLE = "Assign one at a time. If one needs the other's old value, use a third variable."
_CONSTANT = r'-?[0-9]+|"[^"]*"'
_NAME = r"\b[^\W\d]\w*"
_BEFORE, _AFTER = 40, 4  # how many tokens around the failure a pattern sees


@dataclass(frozen=True)
class Habit:
    """A rule that recognises a mistake by a regular expression over the nearby tokens.

    The tokens are written with a space after each, and with `▸` before the one that failed. For
    example, if `x=1 y=2` fails at `y`, the pattern is searched for in `x = 1 ▸y = 2 `.

    In the pattern, `N` matches any name, and a group called `at` marks the word or symbol to
    underline. The other fields may use the pattern's groups, as in `\\1`. In the message, WORD
    stands for the text of `at`.

    `correction` is a function that makes the fix, or the text to write in place of some tokens:
    those of the group `old`, or else the underlined ones. `advice` is shown if no fix is offered.
    """

    pattern: str
    message: str
    advice: str
    correction: Correction = None

    def __call__(self, failure: Failure) -> Diagnostic | None:
        text, offsets = failure.spelled(_BEFORE, 1 if failure.type_at(0) == "HABIT" else _AFTER)

        def span_of(match: re.Match[str], group: str) -> Span | None:
            marked = [offset for at, offset in offsets.items() if at in range(*match.span(group))]
            return failure.between(marked[0], marked[-1]) if marked else None

        start = 0
        while match := self._compiled.search(text, start):
            start, span, word = match.start() + 1, None, ""
            if "at" in match.groupdict():
                span, word = span_of(match, "at"), re.sub("[ ▸]", "", match["at"])
                if span is None or span.text != word:  # `= =` is not `==`
                    continue
                if word.isalpha() and re.search(rf"\b{word} *:?=(?!=)", failure.source.text):
                    continue  # the program assigns this word, so it is a variable
            found = failure.error(match.expand(self.message).replace("WORD", word), "", span)
            if isinstance(self.correction, str):
                old = span_of(match, "old") if "old" in match.groupdict() else found.span
                fix = old and substitution(old, match.expand(self.correction).replace("▸", ""))
            else:
                fix = self.correction(failure) if self.correction else None
            return found.proposing(fix, otherwise=match.expand(self.advice))
        return None

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(re.sub(r"\bN\b", lambda _: _NAME, self.pattern))


def habits(
    place: str, table: Mapping[str, tuple[str, str] | tuple[str, str, Correction]]
) -> list[Habit]:
    """One `Habit` for each row of a table that maps words to a Habit's other fields.

    A row's key lists words or symbols with spaces between. Any of them can match WORD in the
    pattern `place`. A symbol matches even if the lexer split it into several tokens.
    """

    def any_of(words: str) -> str:
        spelled = [
            w if w[0].isalpha() else "(?: ▸?)?".join(map(re.escape, w)) for w in words.split()
        ]
        return rf"(?<![^ ▸])(?P<at>{'|'.join(spelled)})"

    return [Habit(place.replace("WORD", any_of(words)), *row) for words, row in table.items()]


def substitution(old: Span, new: str) -> Fix:
    """The fix that writes `new` in place of `old`, or removes `old` if `new` is empty."""
    if not new:
        return removal(old, f"Remove {'' if old.text.isalpha() else 'the '}`{old.text}`.")
    return rewrite(old, new, "Write `{}` instead.")


def remove_line(failure: Failure) -> Fix | None:
    """Removes a line such as `import math`, if the failure is in the line's only statement."""
    source, (_, start, _) = failure.source, failure.span
    line = re.compile(r"(?m)[ \t]*([^;{}\n]*[^;{}\s];?)\s*$").match(
        source.text, max(source.text.rfind("\n", 0, start) + 1, source.start)
    )
    return removal(Span(source, *line.span(1)), "Remove this line.") if line else None


def comment_fix(failure: Failure, first: int = 0) -> Fix | None:
    """Rewrites another language's comment, which starts at the token `first`, as one of ours."""
    source, start, _ = failure.between(first, first)
    words = failure.parser.lexer.words
    if line := re.compile(r"(?:#+|//+)(.*?)\r?(?m:$)").match(source.text, start):
        if re.match(r"include|define", line[1]):
            return None
        code = f"{words.line_comment} {line[1].strip()}".rstrip()
        return rewrite(Span(source, start, line.end(1)), code)
    block = re.compile(r"(?s)[/(]\*(.*?)\*[/)]([ \t]*[^\s])?").match(source.text, start)
    if not block:
        return None
    span = Span(source, start, block.end(1) + 2)
    if words.block_comment:
        return rewrite(span, block[1].join(words.block_comment))
    if block[2]:  # code follows, which a line comment would hide
        return None
    lines = [
        f"{words.line_comment} {text}"
        for part in block[1].splitlines()
        if (text := part.strip("* \t"))
    ]
    return rewrite(span, line_end(source.text).join(lines)) if lines else None


def second_test(first: Operand, second: Operand) -> str:
    """The right operand of an "or". In `x == 1 or 2`, the `2` is short for `x == 2`."""
    subject = re.fullmatch(r"([\w.]+ *==? *)-?\w+", str(first))
    return (
        f"{subject[1]}{second}" if subject and re.fullmatch(_CONSTANT, str(second)) else str(second)
    )


def either(operator: str) -> Correction:
    """The correction for another language's "or", where ours is `operator`."""

    def correct(failure: Failure) -> Fix | None:
        a, b = left(failure, NEGATION), right(failure, CONJUNCTION)
        if (test := second_test(a, b)) == str(b):
            return substitution(failure.span, operator)
        return rewritten(failure, f"{a} {operator} {test}", a, b, title="Write `{}`.")

    return correct


def square(failure: Failure) -> Fix | None:
    """The correction for `x ** 2`."""
    a, b = left(failure, ATOM), right(failure, POWER)
    return rewritten(failure, f"{a} * {a}", a, b) if str(b) == "2" and not a.has_call else None


missing_subject = Habit(  # as in `x <= 9 and <= 5`
    r"(and|or|&&|\|\|) ▸(?P<at>[<>]=?|[=!]=) ",
    "This `WORD` has no left side",
    r"Each side of `\1` is a whole test, so name the variable again.",
)


def misspelled_keyword(failure: Failure) -> Diagnostic | None:
    """A name where a keyword would have let the parse go on: `whlie x`, `a AND b`, `Atom({…})`."""
    keywords = failure.parser.lexer.words.keywords
    for offset in (-1, 0, *_callee(failure)):
        word = failure.word_at(offset)
        if failure.type_at(offset) in ("NAME", "TYPE") and failure.type_at(offset + 1) != "ASSIGN":
            keyword = nearest(word, keywords)
            if keyword and failure.continues_with(keyword.upper(), offset, replacing=1):
                return not_a_keyword(failure.between(offset, offset), keyword)
    return None


def not_a_keyword(word: Span, keyword: str) -> Diagnostic:
    return Diagnostic("SyntaxError", f"`{word.text}` is not a keyword", word).proposing(
        rewrite(word, keyword, "Did you mean `{}`?"),
        otherwise=f"The nearest keyword is `{keyword}`.",
    )


def _callee(failure: Failure) -> list[int]:
    """The offset of the word before the parentheses that the failure is in, or comes just after."""
    depth = 0
    for offset in range(-1 - (failure.type_at(-1) == "RPAREN"), -_BEFORE, -1):
        depth += {"LPAREN": -1, "RPAREN": 1}.get(failure.type_at(offset), 0)
        if depth < 0:
            return [offset - 1]
    return []


def compound_assignment(assign: str, ending: str) -> Rule:
    """The rule for `x += 1`, `x =+ 1`, `x++`, `++x` and `x--`.

    `assign` is the language's assignment symbol, and `ending` ends an assignment, as `;` may.
    """

    def rule(failure: Failure) -> Diagnostic | None:
        found = _update_symbol(failure)
        if found is None:
            return None
        operator, first, last = found
        sign, target = operator.strip("=")[0], left(failure, ATOM, skip=-first)
        if not target and "=" not in operator:
            target = right(failure, ATOM, skip=last + 1)
        amount = [right(failure, EXPRESSION, skip=last + 1)] if "=" in operator else []
        message = f"{failure.parser.lexer.words.title} has no `{operator}`"
        error = failure.error(message, "", failure.between(first, last))
        before = failure.type_at(min(first, target.first) - 1)
        after = failure.type_at(max(last, *(part.last for part in (target, *amount))) + 1)
        if before in _BEFORE_VALUE or after in _AFTER_VALUE:
            advice = "An assignment has no value. Change the variable in a statement of its own."
            return error._replace(advice=advice)
        if amount and failure.type_at(last + 1) == "LBRACE" and sign == "+":
            code = f"{target} {assign} {target} | {amount[0]}{ending}"  # the union of two sets
        else:
            step = amount[0].after(sign) if amount else "1"
            code = f"{target} {assign} {target} {sign} {step}{ending}"
        fix = rewritten(failure, code, target, *amount, first=first, last=last)
        return error.proposing(
            None if target.has_call else fix,
            otherwise=f"Assign the new value with `{assign}`, naming the variable on both sides.",
        )

    return rule


_BEFORE_VALUE = {"ASSIGN", "LPAREN", "COMMA", "IF", "WHILE", "RETURN", "PRINT", "PRINT_ENDLINE"}
_AFTER_VALUE = {"RPAREN", "COMMA", "PLUS", "TIMES", "PRODUCT", "EQ", "LE", "LT", "COMPARE"}


def _update_symbol(failure: Failure) -> tuple[str, int, int] | None:
    """A symbol such as `+=` at the failure, with the offsets of its first and last tokens."""
    for first, last in ((0, 0), (-1, 0), (0, 1), (-2, -1)):
        if not (failure.word_at(first) and failure.word_at(last)):
            continue
        symbol = failure.between(first, last).text
        has_operand = failure.type_at(last + 1) in ("NAME", "NUMBER")
        if symbol == "--" and has_operand and (first or " " in failure.between(0, last + 1).text):
            continue  # two minus signs, or Lua's comment
        if re.fullmatch(r"\+\+|--|[-+*/%|&^]=|=[+*]", symbol):
            return symbol, first, last
    return None


def digit_groups(failure: Failure) -> Diagnostic | None:
    """A number written with separators, as in `1,000,000` or `1_000`."""
    if failure.type_at(-1) != "NUMBER":
        return None
    source, start, _ = failure.between(-1, -1)
    number = re.compile(r"[1-9][0-9]{0,2}(?:[,_'][0-9]{3})+\b").match(source.text, start)
    if not number:
        return None
    span = Span(source, *number.span())
    return failure.error("A number is written with digits only", "", span).proposing(
        rewrite(span, re.sub(r"\D", "", span.text)), otherwise="Leave out the separators."
    )


def sigil(failure: Failure) -> Diagnostic | None:
    """A mark before a name, as in `$x`."""
    if failure.word not in ("$", "@") or failure.type_at(1) != "NAME":
        return None
    span, name = failure.between(0, 1), failure.word_at(1)
    if span.text != failure.word + name:
        return None
    return failure.error(f"A name cannot begin with `{failure.word}`", "").proposing(
        rewrite(span, name, "Write just `{}`."), otherwise="A name begins with a letter."
    )
