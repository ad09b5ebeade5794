"""Fast substitutes for the pool and for the user's interpreter, which run in this process."""

import contextlib
import io
import re
import tempfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

from loops_repl.core.source import Source
from loops_repl.testing.against import samples
from loops_repl.testing.against.command import compare_with
from loops_repl.testing.against.generated.cool import generator as cool_generator
from loops_repl.testing.against.generated.cool import layout as cool_layout
from loops_repl.testing.against.generated.loops import generator as loops_generator
from loops_repl.testing.against.generated.loops import layout as loops_layout
from loops_repl.testing.against.interpreter import TheirRun
from loops_repl.testing.against.runner import Runner
from loops_repl.testing.against.samples import Sample
from loops_repl.testing.arguments import parse_arguments
from loops_repl.testing.cases import runs
from loops_repl.testing.grading.report import Report
from tests.testing.against import variants

loops_program, cool_program = cache(loops_generator.program), cache(cool_generator.program)


def sample(text, stdin=""):
    name = "program.cl" if text.startswith("class") else "program.loops"
    return Sample(Source(name, text, "file"), stdin)


def size(sample):
    layout = cool_layout if sample.language == "cool" else loops_layout
    return len(layout.tokens(sample.source.text))


@cache
def _our_run(name, text, stdin, most_steps):
    return runs.run(runs.RunRequest(Source(name, text, "file"), 60, most_steps, stdin=stdin))


class InProcess:
    """A substitute for `Pool`. A step limit stands in for a short time limit."""

    size, is_stopping = 1, False

    def map(self, job, items):
        return ((item, job(item)) for item in items)

    def run(self, request):
        most_steps = 20_000 if request.seconds < 60 else None
        return _our_run(request.source.name, request.source.text, request.stdin, most_steps)


class Variant:
    """The interpreter that has these changes from `variants`."""

    reads_cl_type = False

    def __init__(self, *names):
        self.names, self.runs = names, 0

    def run(self, sample, seconds=0, expected_size=0):
        self.runs += 1
        result = variants.interpret(sample.language, self.names, sample.source.text, sample.stdin)
        hang = TheirRun("", "", -9, seconds, hangs=True, limit="did not end")
        return TheirRun(*result, 0) if result else hang


def differs(name, sample):
    return Runner(Variant(name), 60, InProcess()).compare(sample).symptom


@mock.patch.object(loops_generator, "program", loops_program)
@mock.patch.object(cool_generator, "program", cool_program)
def against(interpreter, *arguments):
    """Does what `loops-test --against` does. `kept` has the shrunk programs, in the order shown."""
    report = Report()
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()) as out:
        options = parse_arguments([*map(str, arguments), "--against", "unused", "--keep", folder])
        compare_with(Runner(interpreter, 5, InProcess()), options, report)
        paths = sorted(Path(folder).iterdir(), key=lambda path: (len(path.stem), path.stem))
        kept = [samples.read(str(path)) for path in paths if path.suffix != ".cl-input"]
    return SimpleNamespace(out=out.getvalue(), kept=kept, failed=report.failed)


def against_random(interpreter, language, count=200, seed=1):
    return against(interpreter, "--random", count, "--lang", language, "--seed", seed)


def two_faults(language, names):
    """Tests an interpreter that has two faults.

    Returns the faults that no shrunk program shows, and the numbers of the programs whose shrunk
    form shows none of the faults that they showed.
    """
    done = against_random(Variant(*names), language)
    missed, drifted = set(names), []
    for number, kept in zip(re.findall(r"FAIL program (\d+)", done.out), done.kept, strict=True):
        if language == "cool":
            original = sample(*cool_program(1, int(number)))
        else:
            original = sample(loops_program(1, int(number), 4))
        before, after = ({n for n in names if differs(n, each)} for each in (original, kept))
        missed -= after
        if before and not before & after:
            drifted.append(number)
    return missed, drifted
