"""The options of the `loops-test` command."""

import argparse
import os
from collections.abc import Sequence
from glob import glob

from loops_repl.terminal.arguments import positive_count, positive_seconds
from loops_repl.testing.cases.runs import DEFAULT_SECONDS

_USAGE = """loops-test PATH...
       loops-test CASES.toml --class PATH [--csv FILE] [--feedback DIR]
       loops-test CASES.toml --submission PATH... [--csv FILE] [--feedback DIR] [--gradescope FILE]
       loops-test PATH... --against COMMAND [--keep DIR]
       loops-test --random N --against COMMAND [--lang cool | --part N] [--seed N] [--keep DIR]
       loops-test RUBRIC.toml --against COMMAND [--build COMMAND] [grading options]
       loops-test --write-rubric FILE"""
# Options that are valid only together with another option.
_NEEDS = dict.fromkeys(("random", "keep", "build"), "against")
_NEEDS |= dict.fromkeys(("lang", "part", "seed"), "random")
_MOST_JOBS = 256


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """Prints the usage and exits with status 2 if the arguments are invalid."""
    parser = _parser()
    options = parser.parse_intermixed_args(argv)
    options.paths = _expand_wildcards(options.paths)
    options.submission = options.submission and _expand_wildcards(options.submission)
    given = {name for name, value in vars(options).items() if value is not None}
    for name, needed in _NEEDS.items():
        if name in given and needed not in given:
            parser.error(f"--{name} needs --{needed}")
    has_cases = any(path.lower().endswith(".toml") for path in options.paths)
    paths = ("gradescope", "keep", "csv", "feedback", "whole_class", "write_rubric")
    if any(getattr(options, name) == "" for name in paths):
        parser.error("a path cannot be empty")
    has_students = bool(given & {"submission", "whole_class"})
    options.is_graded = has_cases or has_students
    if "write_rubric" in given:
        if options.paths or has_students or "against" in given:
            parser.error("give --write-rubric alone")
    elif given >= {"submission", "whole_class"}:
        parser.error("give --submission or --class, not both")
    elif options.is_graded:
        if not (has_students or "against" in given):
            parser.error("a file of cases needs --submission or --class, and a rubric --against")
        if len(options.paths) != 1:
            parser.error("grading needs one file of cases, written before the options")
        if "gradescope" in given and (options.whole_class or len(options.submission or ()) > 1):
            parser.error("--gradescope needs --submission, and reports on one submission")
        if unused := sorted(given & {"random", "keep"}):
            parser.error(f"--{unused[0]} does not go with a rubric")
    elif reports := sorted(given & {"csv", "feedback", "gradescope"}):
        parser.error(f"--{reports[0]} needs --submission or --class")
    elif "build" in given:
        parser.error("--build needs a rubric")
    elif bool(options.paths) == ("random" in given):
        parser.error("give either programs to test, or --random")
    return options


def _expand_wildcards(paths: list[str]) -> list[str]:
    """Expands patterns such as `*.loops`, which Windows shells pass on unexpanded."""
    return [
        match
        for path in paths
        for match in ([] if os.path.lexists(path) else sorted(glob(path))) or [path]
    ]


def _jobs(text: str) -> int:
    if (jobs := positive_count(text)) > _MOST_JOBS:
        raise argparse.ArgumentTypeError(f"must be at most {_MOST_JOBS}")
    return jobs


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="loops-test",
        usage=_USAGE,
        description="Test programs, grade submissions, or test your own interpreter against ours.",
        epilog="Exit status: 0 all pass, 1 some fail, 2 bad arguments, bad cases, no tests "
        "or a failure of the grader, 130 interrupted.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        metavar="PATH",
        help="a program, a file of cases, or a folder of programs or exercises",
    )
    add(
        "--timeout",
        type=positive_seconds,
        default=DEFAULT_SECONDS,
        metavar="SECONDS",
        help="stop each run after this long (default: %(default)s)",
    )
    add("--jobs", type=_jobs, metavar="N", help="the number of workers (default: one a core)")
    add(
        "--memory",
        type=positive_count,
        metavar="MB",
        help="each worker's memory (default: up to 1000)",
    )
    add = parser.add_argument_group("grading").add_argument
    add(
        "--class",
        dest="whole_class",
        metavar="PATH",
        help="a folder or zip with an entry for each student, as from Canvas or Moodle",
    )
    add(
        "--submission",
        nargs="+",
        action="extend",
        metavar="PATH",
        help="each student's folder, file or zip",
    )
    add("--csv", metavar="FILE", help="write the marks for a spreadsheet")
    add("--feedback", metavar="DIR", help="write a text file for each student")
    add("--gradescope", metavar="FILE", help="also write Gradescope's results.json")
    add = parser.add_argument_group("testing an interpreter").add_argument
    add(
        "--against",
        metavar="COMMAND",
        help="your interpreter; {} stands for the program's path, and {type} for its .cl-type",
    )
    add("--random", type=positive_count, metavar="N", help="compare on N generated programs")
    add("--lang", choices=("loops", "cool"), help="the language to generate (default: loops)")
    add("--part", type=int, choices=(1, 2, 3, 4), help="keep to this part of the Loops project")
    add("--seed", type=int, metavar="N", help="repeat an earlier run")
    add("--keep", metavar="DIR", help="save each shrunk program here")
    add("--build", metavar="COMMAND", help="with a rubric: build each interpreter first")
    add("--write-rubric", metavar="FILE", help="write our rubric for the Loops project")
    return parser
