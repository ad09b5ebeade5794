"""Whether another interpreter's run agrees with ours, and both results in words."""

from typing import Literal, NamedTuple

from loops_repl.core.source import Source
from loops_repl.core.text import shorten
from loops_repl.testing.against.interpreter import Attempt
from loops_repl.testing.outputs import BLANKS, begins_with, difference
from loops_repl.testing.processes import ending
from loops_repl.testing.runs import Run

# What the other interpreter does wrong, if anything.
Symptom = Literal["", "output", "fails", "goes on", "hangs", "floods"]
_SHOWN = 200  # characters of an output


class Comparison(NamedTuple):
    source: Source
    ours: Run
    theirs: Attempt
    symptom: Symptom
    summary: str

    def results(self) -> list[str]:
        ours, theirs = self.ours, self.theirs
        our_end = f"returns {shorten(ours.value)}" if ours.value else ""
        if error := ours.error:
            our_end = f"fails on line {error.line}: {error.kind}: {shorten(error.message, _SHOWN)}"
        their_end = f"fails with {ending(theirs.status)}" if theirs.status else ""
        if theirs.hangs or theirs.floods:
            their_end = "is stopped"
        # Languages put the message first or last in a backtrace.
        if lines := theirs.errors.strip().splitlines():
            said = " … ".join(shorten(line, _SHOWN // 2) for line in lines[:1] + lines[1:][-1:])
            their_end = f"{their_end or 'says'}: {said}"
        return [
            f"ours:  {_story(ours.printed if ours.value else ours.output, our_end)}",
            f"yours: {_story(theirs.output, their_end)}",
        ]


def compare(source: Source, ours: Run, theirs: Attempt) -> Comparison:
    return Comparison(source, ours, theirs, *_verdict(ours, theirs))


def _verdict(ours: Run, theirs: Attempt) -> tuple[Symptom, str]:
    if theirs.floods:
        return "floods", "your interpreter floods its output, and was stopped"
    if theirs.hangs:
        return "hangs", f"your interpreter did not end in {theirs.seconds:.1f} s, and was stopped"
    if (error := ours.error) and error.file_output:  # the language says how a failure shows
        fixed = ours.output.removesuffix(error.free_wording)
        rest = theirs.output.rstrip(BLANKS).split("\n")[fixed.count("\n") :]
        is_same = bool(error.free_wording) and begins_with(theirs.output, fixed) and len(rest) == 1
    elif error:
        if not (theirs.status or theirs.errors.strip()):
            if error.kind == "LimitError":
                return "goes on", f"your interpreter ends, but we meet a limit: {error.message}"
            return "goes on", "this should fail, but your interpreter shows no failure"
        is_same = begins_with(theirs.output, ours.printed)
    elif theirs.status:
        return "fails", f"your interpreter fails with {ending(theirs.status)}, but ours does not"
    else:
        output = theirs.output.rstrip(BLANKS)
        before_value = output.removesuffix(ours.value)
        is_same = output.endswith(ours.value) and not difference(before_value, ours.printed)
    summary = "" if is_same else difference(theirs.output, ours.output)
    return ("output", f"output {summary}") if summary else ("", "")


def _story(output: str, end: str) -> str:
    shown = output[:_SHOWN].replace("\r\n", "\n").replace("\\", "\\\\").replace("\n", "\\n")
    start = f'prints "{shown}"' + "…" * (len(output) > _SHOWN) if output else ""
    return ", then ".join(filter(None, (start, end))) or "prints nothing"
