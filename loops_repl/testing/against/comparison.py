"""Decides whether the other interpreter's run agrees with ours, and if not, names the symptom."""

import re
from typing import Literal, NamedTuple

from loops_repl.languages.cool.error_lines import ERROR_LINE
from loops_repl.testing.against.edits import tree_of
from loops_repl.testing.against.generated.loops.types import mixes_types
from loops_repl.testing.against.habits import ONLY_VALUES, Habits
from loops_repl.testing.against.interpreter import TheirRun
from loops_repl.testing.against.samples import Sample
from loops_repl.testing.cases.outputs import BLANKS, begins_with, difference
from loops_repl.testing.cases.runs import Run
from loops_repl.testing.grading.processes import describe_status

# What the other interpreter did wrong, or "" if the runs agree.
Symptom = Literal["", "crashed", "hung", "flooded", "printed something else", "failed to fail"]
# Details that name the fault outright, whatever the program: an error is reported in the wrong way.
_REPORTING_FAULTS = ("error on standard error", "error in another form", "output lost")
_VALUE = re.compile(r"-?[0-9]+|true|false|[A-Za-z]+|\S")  # one of the things that an output shows
# What an interpreter may print in place of a value that it failed to compute.
_NO_MESSAGE = re.compile(r"(?i)(?:[\W\d]|true|false|int|none|null|nil|nan|undefined|unit|void)*+")


class Verdict(NamedTuple):
    symptom: Symptom = ""
    summary: str = ""
    # The next two tell apart faults that have the same symptom.
    detail: str = ""  # such as "spacing", or "status 2"
    message: str = ""  # their error's, or ours if they failed to fail

    @property
    def names_the_fault(self) -> bool:
        return self.detail in _REPORTING_FAULTS


_LOST_OUTPUT = Verdict(
    "crashed", "your interpreter fails without showing what was printed before", "output lost"
)


class Comparison(NamedTuple):
    sample: Sample
    ours: Run
    theirs: TheirRun
    verdict: Verdict

    @property
    def symptom(self) -> Symptom:
        return self.verdict.symptom

    def is_like(self, other: "Comparison") -> bool:
        """Whether the two have the same symptom and detail, and much the same message."""
        if (self.symptom, self.verdict.detail) != (other.symptom, other.verdict.detail):
            return False
        return are_alike(self.verdict.message, other.verdict.message, self.sample, other.sample)


def is_at_our_limit(ours: Run) -> bool:
    """Whether a limit stopped our run, so that the right result is unknown.

    Cool's stack overflow does not count: the language defines it.
    """
    return bool(ours.error and ours.error.kind == "LimitError" and not ours.error.file_output)


def are_alike(first: str, second: str, *samples: Sample) -> bool:
    """Whether one message has every word of the other, apart from what it may quote of a program.

    So "unbound x at 3" is like "unbound total at 12", and unlike "syntax error at 3".
    """
    if first == second:
        return True
    quotable = _words(" ".join(f"{s.source.name} {s.source.text}" for s in samples))
    quotable |= {"true", "false"}
    a, b = _words(first), _words(second)
    return a - quotable <= b or b - quotable <= a


def _words(text: str) -> set[str]:
    return set(re.findall("[a-z]+", text.lower()))


def compare(sample: Sample, ours: Run, theirs: TheirRun, habits: Habits) -> Comparison:
    if theirs.limit:
        symptom: Symptom = "hung" if theirs.hangs else "flooded" if theirs.floods else "crashed"
        verdict = Verdict(symptom, f"your interpreter {theirs.limit}, and was stopped")
    elif sample.language == "cool":
        verdict = _cool_verdict(ours, theirs)
    elif sample.language == "loops":
        verdict = _loops_verdict(sample, ours, theirs, habits)
    else:
        verdict = _after_error(ours, theirs) if ours.error else _after_success(ours, theirs)
    return Comparison(sample, ours, theirs, verdict)


def _loops_verdict(sample: Sample, ours: Run, theirs: TheirRun, habits: Habits) -> Verdict:
    """A Loops program prints only values, so words in an output are the interpreter's own."""
    output = habits.without_fixed_text(theirs.output)
    values = ONLY_VALUES.match(output)
    assert values
    if not ours.error:
        verdict = _after_success(ours, theirs._replace(output=output))
        tree = verdict.symptom and not values[0].strip() and tree_of(sample.source)
        return Verdict() if tree and mixes_types(tree) and habits.fixes_types else verdict
    # The dashes of `-- no such name` belong to the message.
    printed, message = re.sub(r"-[-\s]{0,99}\Z", "", values[0]), output[values.end() :].strip()
    has_complained = (
        theirs.status
        or not _NO_MESSAGE.fullmatch(message)
        or habits.without_fixed_text(theirs.errors).strip()
    )
    last_line = message.rpartition("\n")[2].strip("-")
    has_gone_on = last_line and ONLY_VALUES.fullmatch(last_line)  # a value follows the message
    if has_gone_on or not has_complained:
        return _missed_error(ours)
    if not difference(printed, ours.printed) or (message and begins_with(output, ours.printed)):
        return Verdict()
    if _is_cut_short(printed, ours.printed):
        return Verdict() if not printed.strip() and habits.checks_first else _LOST_OUTPUT
    if begins_with(printed, ours.printed):
        return _missed_error(ours)
    return _wrong_output(output, ours.output)


def _is_cut_short(found: str, expected: str) -> bool:
    return bool(difference(found, expected)) and begins_with(expected, found.rstrip(BLANKS))


def _after_success(ours: Run, theirs: TheirRun) -> Verdict:
    if theirs.status:
        return _crash(ours, theirs, "but ours does not")
    output = theirs.output.rstrip(BLANKS)
    if output.endswith(ours.value) and not difference(
        output.removesuffix(ours.value), ours.printed
    ):
        return Verdict()
    return _wrong_output(theirs.output, ours.output)


def _after_error(ours: Run, theirs: TheirRun) -> Verdict:
    if not (theirs.status or theirs.errors.strip()):
        return _missed_error(ours)
    if begins_with(theirs.output, ours.printed):
        return Verdict()
    if theirs.status and _is_cut_short(theirs.output, ours.printed):
        return _LOST_OUTPUT
    return _wrong_output(theirs.output, ours.output)


def _cool_verdict(ours: Run, theirs: TheirRun) -> Verdict:
    """Cool's definition fixes what a failing program prints, but not the status or the message."""
    error = ours.error
    if error and (expected := ERROR_LINE.match(error.file_output)):
        return _after_error_line(ours, theirs, expected)
    reported = ERROR_LINE.search(theirs.output.rstrip(BLANKS))
    if error and error.kind != "EvalError":  # a limit of our own, or an `expect error`
        return Verdict() if reported else _after_error(ours, theirs)
    has_aborted = bool(error)  # `abort` is the only other error without an `ERROR:` line
    if not difference(theirs.output, ours.output) and (has_aborted or not theirs.status):
        return Verdict()
    if reported:
        summary = "your interpreter reports an error, but ours does not"
        return Verdict("crashed", summary, "ERROR line", reported[0])
    return _after_abort(ours, theirs) if has_aborted else _after_success(ours, theirs)


def _after_abort(ours: Run, theirs: TheirRun) -> Verdict:
    """The verdict on an output that differs from ours, which ends in `abort`."""
    if begins_with(theirs.output, ours.output):
        return _missed_error(ours)
    if theirs.errors.strip() == "abort":
        return _wrong_stream("`abort`")
    before, word, after = theirs.output.rpartition("abort")
    if word and not after.strip() and _is_cut_short(before, ours.output.rpartition(word)[0]):
        return _LOST_OUTPUT
    if theirs.status and theirs.errors.strip():
        return _crash(ours, theirs, "but ours prints `abort`")
    return _wrong_output(theirs.output, ours.output)


def _after_error_line(ours: Run, theirs: TheirRun, expected: re.Match[str]) -> Verdict:
    output = theirs.output.rstrip(BLANKS)
    if reported := ERROR_LINE.search(output):
        printed = output[: reported.start()]
        if reported["fixed"] == expected["fixed"] and _is_cut_short(printed, ours.printed):
            return _LOST_OUTPUT
        if difference(printed, ours.printed):
            return _wrong_output(printed, ours.printed)
        if reported["fixed"] != expected["fixed"]:
            summary = f"the error is `{reported['fixed']}`, expected `{expected['fixed']}`"
            return Verdict("printed something else", summary, "error line", expected[0])
        return Verdict()
    has_reached_the_error = begins_with(output, ours.printed)
    if has_reached_the_error and expected["fixed"] in theirs.errors:
        return _wrong_stream("its `ERROR:` line")
    if has_reached_the_error and _is_misworded(output, ours.printed, expected):
        summary = f"the error should be reported as `{expected['fixed']}: ` and a message"
        return Verdict("printed something else", summary, "error in another form")
    if theirs.status:
        return _crash(ours, theirs, "but its output does not end in an `ERROR:` line")
    return _missed_error(ours) if has_reached_the_error else _wrong_output(output, ours.output)


def _is_misworded(output: str, printed: str, expected: re.Match[str]) -> bool:
    """Whether the output ends in something like `Error on line 3`, with our line number."""
    after = output[first_difference(output, printed) :]
    names_the_line = re.search(rf"(?i)error\D*{expected['line']}\b", after)
    return bool(names_the_line) and expected["fixed"] not in after


def _wrong_stream(text: str) -> Verdict:
    summary = f"your interpreter writes {text} to standard error, not to standard output"
    return Verdict("printed something else", summary, "error on standard error")


def _crash(ours: Run, theirs: TheirRun, contrast: str) -> Verdict:
    status = describe_status(theirs.status)
    agreed = first_difference(ours.output, theirs.output)
    message = theirs.complaint or theirs.output[agreed:].rstrip(BLANKS).rpartition("\n")[2]
    return Verdict("crashed", f"your interpreter fails with {status}, {contrast}", status, message)


def _missed_error(ours: Run) -> Verdict:
    error = ours.error
    assert error
    summary = "this should fail, but your interpreter shows no failure"
    if error.file_output:
        summary = "this should fail, but your interpreter's output ends in no `ERROR:` line"
    return Verdict("failed to fail", summary, message=error_message(ours))


def error_message(ours: Run) -> str:
    return (ours.error.file_output or ours.error.message) if ours.error else ""


def first_difference(a: str, b: str) -> int:
    """The length of the beginning that two texts share."""
    pairs = enumerate(zip(a, b, strict=False))
    return next((at for at, (x, y) in pairs if x != y), min(len(a), len(b)))


def _wrong_output(found: str, expected: str) -> Verdict:
    summary = f"output {difference(found, expected)}"
    a, b = "".join(found.split()), "".join(expected.split())
    at, values, wanted = first_difference(a, b), _VALUE.findall(found), _VALUE.findall(expected)
    if a == b:
        detail = "spacing"
    elif a[at : at + 1].lower() == b[at : at + 1].lower():
        detail = "letter case"
    elif _is_subsequence(values, wanted):
        detail = "missing"
    else:
        detail = "extra" if _is_subsequence(wanted, values) else "value"
    return Verdict("printed something else", summary, detail)


def _is_subsequence(part: list[str], whole: list[str]) -> bool:
    rest = iter(whole)
    return all(value in rest for value in part)
