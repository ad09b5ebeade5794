"""What the grammar alone can say about a syntax error, when no language's rule recognises it."""

from loops_repl.core.diagnostics import Diagnostic, Note
from loops_repl.core.edits import Fix, insert, line_end, removal, rewrite
from loops_repl.core.syntax.blocks import BEFORE_BODY, open_bodies
from loops_repl.core.syntax.errors import Failure
from loops_repl.core.syntax.indentation import margin, starts_line
from loops_repl.core.syntax.lexer import END
from loops_repl.core.text import shorten


def general_advice(failure: Failure) -> Diagnostic:
    found, brackets = failure.found, failure.parser.brackets
    closer = brackets[failure.unclosed[-1].type] if failure.unclosed else None
    awaited = {brackets[token.type] for token in failure.unclosed}
    if found and found.type in set(brackets.values()) - awaited:
        return _unopened(failure, found.type)
    if found and found.type in ("FOREIGN", "HABIT"):
        message = f"`{shorten(found.value, 30)}` cannot be used in code"
        is_question = found.value == "?" and failure.type_at(1) not in ("NAME", "NUMBER")
        asks = " To ask about a name, put `name?` on a line of its own." * is_question
        return failure.error(message, f"Remove it, or move it into a comment.{asks}")
    ends_line = closer not in failure.expected if failure.at_end else failure.starts_line
    if "SEMI" in failure.expected and ends_line and failure.continues_with("SEMI", ahead=1):
        return missing_semicolon(failure, "Expected `;` at the end of this line")
    if closer in failure.expected and (
        failure.at_end or failure.continues_with(closer) or _line_after_open_brace(failure) == 0
    ):
        return _unclosed(failure, closer)
    if found is None:
        return failure.error(failure.found_instead(), "", notes=_opened_note(failure))
    return _keyword_as_name(failure) or _missing_token(failure)


def missing_semicolon(failure: Failure, message: str, title: str = "Add a `;` here.") -> Diagnostic:
    fix = Fix(title, (insert(failure.gap.start, ";"),))
    return failure.error(message, "", failure.gap).proposing(
        fix, otherwise="What comes before this is not finished."
    )


def _unopened(failure: Failure, closer: str) -> Diagnostic:
    brackets = failure.parser.brackets
    opener = failure.spell(next(kind for kind in brackets if brackets[kind] == closer))
    advice = f"Remove it, or add the missing {opener}."
    error = failure.error(f"This `{failure.word}` has no {opener} to close", "")
    may_end_body = closer == "RBRACE" and open_bodies(failure, 0)  # as in `while c do a; b; }`
    fix = None if may_end_body else removal(failure.span, advice)
    return error.proposing(fix, otherwise=advice)


def _unclosed(failure: Failure, closer: str) -> Diagnostic:
    word = failure.spell(closer)
    message = f"Expected {word} to close an earlier `{failure.unclosed[-1].value}`"
    advice = f"Add the {word} where that part should end."
    code = _closers(failure) if failure.at_end else _spaced(word.strip("`"))
    opener = failure.span_of(failure.unclosed[-1])
    has_lines = closer == "RBRACE" and opener.line < failure.gap.line
    if has_lines:
        code = code.replace(" ", line_end(failure.source.text) + " " * margin(opener), 1)
    fix: Fix | None = Fix(advice, (insert(failure.gap.start, code),))
    if closer == "RBRACE" and (offset := _line_after_open_brace(failure)) is not None:
        fix = _brace_before(failure, offset)
    elif not code or (has_lines and margin(failure.gap) <= margin(opener)):
        fix = None  # no indentation shows where the block ends
    error = failure.error(message, "", failure.gap, _opened_note(failure))
    return error.proposing(fix, otherwise=advice)


def _closers(failure: Failure) -> str:
    """The closing brackets, and the `;`s between them, that finish the program, or ""."""
    stack, code = failure.stack_at(0), ""
    waiting = [failure.parser.brackets[token.type] for token in failure.unclosed]
    for closer in [*reversed(waiting), END]:
        if not failure.parser.shift(stack[:], closer):
            if not failure.parser.shift(stack, "SEMI"):
                return ""
            code += ";"
        if not failure.parser.shift(stack, closer):
            return ""
        code += "" if closer == END else _spaced(failure.spell(closer).strip("`"))
    return code


def _spaced(closer: str) -> str:
    return closer if closer == ")" else f" {closer}"


def _line_after_open_brace(failure: Failure) -> int | None:
    """The offset of the first token whose indentation suggests that a `}` is missing before it."""
    margins: list[int | None] = []  # for each open brace, its line's, if its contents are indented
    for offset in range(-failure.position, 1):
        kind, span = failure.type_at(offset), failure.between(offset, offset)
        outer = margins[-1] if margins else None
        # A `}` may stand at the margin of its `{`. Any other token has to be further in.
        if outer is not None and span.text and starts_line(span):
            least = outer if kind == "RBRACE" else outer + 1
            if margin(span) < least:
                return offset
        if kind == "LBRACE":
            is_indented = margin(failure.between(offset + 1, offset + 1)) > margin(span)
            margins.append(margin(span) if is_indented else None)
        elif kind == "RBRACE" and margins:
            margins.pop()
    return None


def _brace_before(failure: Failure, offset: int) -> Fix:
    span, text = failure.between(offset, offset), failure.source.text
    code = "}" if failure.continues_with("RBRACE", offset, ahead=1 + offset) else "};"
    line_start = text.rfind("\n", 0, span.start) + 1
    indent = text[line_start : span.start] + "    " * (span.text == "}")
    title = f"By the indentation, it belongs before line {span.line}. Add `{code}` there."
    return Fix(title, (insert(line_start, indent + code + line_end(text)),))


def _opened_note(failure: Failure) -> tuple[Note, ...]:
    return tuple(
        Note(f"The `{token.value}` was opened", failure.span_of(token))
        for token in failure.unclosed[-1:]
    )


def _keyword_as_name(failure: Failure) -> Diagnostic | None:
    offset = -1 if failure.type_at(0) == "ASSIGN" else 0
    word, span = failure.word_at(offset), failure.between(offset, offset)
    is_keyword = failure.type_at(offset) == word.upper() and word.isidentifier()
    if not (is_keyword and failure.at(offset + 1)):
        return None
    if not failure.continues_with("NAME", offset, replacing=1):
        return None
    is_defined = failure.type_at(offset + 1) in ("ASSIGN", "COLON") or failure.type_at(-1) == "VAR"
    is_renamed = any(token.value == f"{word}_" for token in failure.tokens)
    if not (is_defined or is_renamed) and failure.continues_with("NUMBER", replacing=1):
        return None  # more likely, an operand is missing before the keyword
    return failure.error(f"`{word}` is a keyword, so it cannot be a name", "", span).proposing(
        rewrite(span, f"{word}_", "Choose another name, such as `{}`."),
        otherwise="Choose another name.",
    )


def _missing_token(failure: Failure) -> Diagnostic:
    error = failure.error(failure.found_instead(), "")
    missing = [kind for kind in failure.expected - {END} if failure.continues_with(kind)]
    if "SEMI" not in missing and len(missing) != 1:
        return error
    word = failure.spell("SEMI" if "SEMI" in missing else missing[0])
    before = map(failure.type_at, range(-failure.statement.accepted - 1, 0))
    may_end_body = word == "`;`" and any(kind in BEFORE_BODY for kind in before)
    may_be_operand = "PLUS" in missing and failure.type_at(1) not in ("ASSIGN", "DOT", "COLON")
    if may_end_body or may_be_operand or not word.startswith("`"):
        return error
    code = word.strip("`")
    edit = insert(failure.gap.start, code if code in ";,)(." else f" {code}")
    if code.isalpha() and failure.gap.start == failure.span.start:
        edit = edit._replace(text=f" {code} ")
    return error.guessing(Fix(f"Is {word} missing before it?", (edit,)))
