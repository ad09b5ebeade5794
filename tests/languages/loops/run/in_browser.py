"""The half of test_javascript.py that runs in the browser's Python."""

import dis
import json
from contextlib import nullcontext

from loops_repl import Session
from loops_repl.languages.loops.run import tiers
from loops_repl.languages.loops.run.javascript import backend
from loops_repl.languages.loops.run.javascript.loop import JavaScriptLoop
from tests.languages.loops.run.comparison import TooLong, assert_agreement, hot_after

_HOT_ROUNDS, _compile_loop, _run = tiers.HOT_ROUNDS, backend.compile_loop, JavaScriptLoop.run
_compile_instructions = tiers.compile_instructions


def _compile_checked(*arguments):
    """Asserts that the `finally` that saves the variables covers each jump to a loop's head.

    An interrupt arrives at such a jump, and the browser has a later CPython than most tests do.
    """
    function = _compile_instructions(*arguments)
    covered = dis.Bytecode(function).exception_entries
    for position, opcode in enumerate(function.__code__.co_code[::2]):
        if dis.opname[opcode] == "JUMP_BACKWARD":
            assert any(entry.start <= 2 * position < entry.end for entry in covered)
    return function


tiers.compile_instructions = _compile_checked


def watch(request):
    """Runs the inputs in one session. Reports each version compiled, and each run of one."""
    request = json.loads(request)
    report = {"sources": [], "refused": 0, "runs": [], "is_too_long": False}

    def compile_loop(translation):
        report["sources"].append(translation.source)
        code = _compile_loop(translation)
        report["refused"] += code is None
        return code

    def run(loop, point, *arguments):
        translation = loop._translation
        stop, fuel = _run(loop, point, *arguments)
        entry = translation.entries[point]
        report["runs"].append({"widths": translation.widths, "entry": entry, "fuel": fuel})
        return stop, fuel

    backend.compile_loop, JavaScriptLoop.run = compile_loop, run
    tiers.HOT_ROUNDS = request["hot_rounds"] or _HOT_ROUNDS
    with hot_after(1) if request["hot_rounds"] else nullcontext() as report["hand_overs"]:
        if request["compare"]:
            try:
                assert_agreement(Session(), request["texts"])
            except TooLong:
                report["is_too_long"] = True
        else:
            results = map(Session().run, request["texts"])
            report["results"] = [r.output + (r.error.message if r.error else "") for r in results]
    return json.dumps(report)
