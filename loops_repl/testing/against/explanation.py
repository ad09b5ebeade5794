"""Words the report of a comparison: the count by symptom, and each difference."""

from collections import Counter
from collections.abc import Collection, Iterator

from loops_repl.core.text import code_of, plural, shorten
from loops_repl.testing.against.comparison import Comparison, first_difference
from loops_repl.testing.against.differences import Difference
from loops_repl.testing.cases.expectations import ExpectedRun
from loops_repl.testing.grading.processes import describe_status

_LINES_SHOWN = 40
_MOST_SHOWN = 200  # characters of a line of code, or of an output
_TAB = code_of("\t")


def count_by_symptom(failures: Collection[Comparison]) -> str:
    counts = Counter(failure.symptom for failure in failures).most_common()
    symptoms = ", ".join(f"{symptom} on {count}" for symptom, count in counts)
    return f"Your interpreter differs on {plural(len(failures), 'program')}: it {symptoms}."


def describe(difference: Difference, is_tab_the_cause: bool) -> Iterator[str]:
    """The lines under a difference's heading."""
    example = difference.example
    yield from shown(example, is_tab_the_cause)
    if example.sample.is_cl_type:
        yield "A `.cl-type` file is not shrunk. Give its `.cl` file, with {type} in the command."
    yield from _other_programs(difference)


def shown(comparison: Comparison, has_tab_codes: bool = False) -> Iterator[str]:
    """The program, its input, and both results."""
    text, stdin = comparison.sample.source.text, comparison.sample.stdin
    if not comparison.sample.is_cl_type:
        yield from _listing(text.replace("\t", _TAB) if has_tab_codes else text)
    if stdin and "in_" in text:
        yield f"input: {_quoted(stdin)}"
    yield from _results(comparison)


def _other_programs(difference: Difference) -> Iterator[str]:
    if difference.example.verdict.names_the_fault:
        if others := difference.programs - 1:
            yield f"The same fault: {plural(others, 'more program')}."
        return
    if folded := difference.folded:
        yield f"Folded into this: {plural(folded, 'more program')}, shrunk to the same constructs."
    if resembling := difference.resembling:
        more = plural(resembling, "more program")
        yield f"Perhaps the same fault: {more} with this symptom and these constructs."


def _listing(text: str) -> Iterator[str]:
    lines = text.replace("\r\n", "\n").removesuffix("\n").split("\n")
    for number, line in enumerate(lines[:_LINES_SHOWN], 1):
        code = line[:_MOST_SHOWN].rstrip(" \t")
        unseen = "".join(map(code_of, line[len(code) : _MOST_SHOWN]))
        yield f"{number:>2} | {code}{unseen}".rstrip()
    if lines[_LINES_SHOWN:]:
        yield f"… and {plural(len(lines) - _LINES_SHOWN, 'more line')}."
    elif text == text.rstrip() and not text.endswith(_TAB):
        yield "The file does not end in a newline."


def _results(comparison: Comparison) -> list[str]:
    ours, theirs = comparison.ours, comparison.theirs
    is_expected = isinstance(ours, ExpectedRun)
    our_end = f"returns {shorten(ours.value)}" if ours.value else ""
    if (error := ours.error) and not error.file_output:  # an `ERROR:` line is shown as output
        message = error.message if is_expected else f"{error.kind}: {error.message}"
        our_end = f"fails on line {error.line}: {shorten(message, _MOST_SHOWN)}"
    their_end = f"fails with {describe_status(theirs.status)}" if theirs.status else ""
    if theirs.limit:
        their_end = "is stopped"
    if theirs.complaint:
        their_end = f"{their_end or 'says'}: {theirs.complaint}"
    outputs = [ours.printed if ours.value else ours.output, theirs.output]
    at = first_difference(*outputs)
    if comparison.verdict.detail == "spacing" and any(o[at : at + 1] == "\t" for o in outputs):
        outputs = [output.replace("\t", _TAB) for output in outputs]
    title = "right:" if is_expected else "ours: "
    return [f"{title} {_run(outputs[0], our_end)}", f"yours: {_run(outputs[1], their_end)}"]


def _run(output: str, end: str) -> str:
    start = f"prints {_quoted(output)}" if output else ""
    return ", then ".join(filter(None, (start, end))) or "prints nothing"


def _quoted(text: str) -> str:
    shown = text[:_MOST_SHOWN].replace("\r\n", "\n").replace("\\", "\\\\").replace("\n", "\\n")
    return f'"{shown}"' + "…" * (len(text) > _MOST_SHOWN)
