"""Warnings for slips: code that runs, but probably does not do what its author meant."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice

from loops_repl.core.diagnostics import Diagnostic
from loops_repl.core.edits import Fix, delete, insert, rewrite
from loops_repl.core.source import Span
from loops_repl.core.syntax.indentation import column, endings, misleading, starts_line
from loops_repl.core.syntax.slips import lone_constant
from loops_repl.languages.miniool.check.errors import result_is_no_argument
from loops_repl.languages.miniool.check.mentions import mentions_by_variable
from loops_repl.languages.miniool.check.redeclarations import misleading_declarations
from loops_repl.languages.miniool.check.resolver import Resolution
from loops_repl.languages.miniool.syntax import tree
from loops_repl.languages.miniool.syntax.tree import Name, Proc
from loops_repl.languages.miniool.values import Value

_KEYWORDS_WITH_BODY: Mapping[type, str] = {tree.While: "while", tree.If: "if", Proc: "proc"}
# The text before the `//` of Python's `n //= 2`, `h = n // 2` or `h = (a + b) // 2`.
_DIVISION = re.compile(r"(?m)\w+ *(?=//=)|[\w ]+= *(?:[a-zA-Z]\w*|\([^/\n]*\)) *(?=// *\d+\s*$)")


def warnings(resolution: Resolution, top: Mapping[str, Value]) -> Iterator[Diagnostic]:
    return (warning._replace(cause="slip") for warning in _slips(resolution, top))


def _slips(resolution: Resolution, top: Mapping[str, Value]) -> Iterator[Diagnostic]:
    program, mentions = resolution.program, mentions_by_variable(resolution)
    yield from misleading(program, tree.Block, _KEYWORDS_WITH_BODY, resolution.inner_nodes)
    # The prompt shows the value of the last command, so that value counts as used.
    shown = next(reversed([*tree.ungrouped(program.commands)]), None)
    for node in resolution.inner_nodes:
        match node:
            case tree.Assign() | tree.Declare() | tree.Evaluate() if found := _DIVISION.match(
                node.span.source.text, node.span.start
            ):
                slashes = Span(node.span.source, found.end(), found.end() + 2)
                advice = "`/` divides, rounding toward zero. For a comment, put a `;` before it."
                yield Diagnostic("Warning", "`//` starts a comment", slashes, advice)
            case tree.If(otherwise=None):
                yield from _dangling_else(node)
            case tree.Evaluate(tree.Comparison("<", Name(name), tree.Negate(value))) if (
                "<-" in node.span.text
            ):
                fix = rewrite(node.span, f"{name} = {value.span.text}", "To assign, write `{}`.")
                warning = Diagnostic("Warning", "`<-` compares with a negative", node.span)
                yield warning.proposing(fix, otherwise="MiniOOL assigns with `=`.")
            case tree.Evaluate(value) if id(value) in resolution.undeclared:
                pass  # the error for the undeclared name says more
            case tree.Evaluate(value) if node is not shown and not isinstance(value, tree.Call):
                yield _unused(node)
            case tree.Logical("or", tree.Comparison("==", subject), tree.Number() as number):
                yield lone_constant(subject.span, number.span)
            case Proc(parameter, result) if parameter == result:
                advice = "The second is for the result. Give it a name of its own."
                message = f"Both parameters are called `{parameter}`"
                yield Diagnostic("Warning", message, node.span, advice)
            case Proc(_, str(result)):
                uses = mentions.get(resolution.procedures[id(node)].variables[result], [])
                if uses and not any(use.is_target for use in uses):
                    message = f"`{result}` is always null"
                    advice = result_is_no_argument(node)
                    yield Diagnostic("Warning", message, uses[0].name.span, advice)
    for key in mentions:
        yield from islice(misleading_declarations(key, mentions, top), 1)


def _unused(command: tree.Evaluate) -> Diagnostic:
    span = command.span
    warning = Diagnostic("Warning", "Nothing uses this value", span)
    if span.text.startswith("-") and starts_line(span):
        advice = "To carry on the line above, put the `-` at the end of that line."
        above = span.source.text[: span.start].rstrip()
        fix = Fix(advice, (insert(len(above), " -"), delete(span._replace(end=span.start + 1))))
        is_commented = "//" in above.rpartition("\n")[2]
        return warning.proposing(None if is_commented else fix, otherwise=advice)
    title = "To show it, write `{}`. To return it, assign the second parameter."
    return warning.proposing(
        rewrite(span, f"debug({span.text})", title), otherwise="`debug` shows a value."
    )


def _dangling_else(outer: tree.If) -> Iterator[Diagnostic]:
    """Warns of an `else` that is lined up under `outer`, but belongs to an `if` inside it."""
    source = outer.span.source
    for inner, last in endings(outer):
        if isinstance(inner, tree.If) and inner.otherwise:
            gap = inner.then.span.end, last.span.start
            if word := re.compile(r"\n[ \t]*(else)\b").search(source.text, *gap):
                span = Span(source, *word.span(1))
                if column(span) == column(outer.span) < column(inner.span):
                    message = "This `else` belongs to the inner `if`, not the one it stands under"
                    advice = "Put `{ }` around the inner `if`, or indent the `else` like it."
                    fix = Fix(advice, (insert(inner.span.start, "{ "), insert(gap[0], " }")))
                    yield Diagnostic("Warning", message, span).proposing(fix, otherwise=advice)
            return
