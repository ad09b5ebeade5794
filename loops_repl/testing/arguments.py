"""The options of the `loops-test` command."""

import argparse
import os
from collections.abc import Sequence
from glob import glob

from loops_repl.terminal.arguments import positive_count, positive_seconds
from loops_repl.testing.against import command as against
from loops_repl.testing.cases.runs import DEFAULT_SECONDS

_USAGE = f"""loops-test PATH...
       loops-test CASES.toml --class PATH [--csv FILE] [--feedback DIR]
       loops-test CASES.toml --submission PATH... [--csv FILE] [--feedback DIR] [--gradescope FILE]
       {against.USAGE}"""
# Options that are valid only together with another option.
_NEEDS = {"gradescope": "submission", **against.NEEDS}
_MODES = {"submission": "--submission", "whole_class": "--class", "against": "--against"}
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
    if "" in (options.gradescope, options.keep, options.csv, options.feedback, options.whole_class):
        parser.error("a path cannot be empty")
    modes = [flag for name, flag in _MODES.items() if name in given]
    if len(modes) > 1:
        parser.error(f"give {modes[0]} or {modes[1]}, not both")
    if given & {"submission", "whole_class"}:
        if len(options.paths) != 1:
            parser.error(f"{modes[0]} needs one file of cases, written before it")
        if "gradescope" in given and len(options.submission) > 1:
            parser.error("--gradescope reports on one submission")
    elif has_cases:
        parser.error("a file of cases needs --submission or --class")
    elif reports := sorted(given & {"csv", "feedback"}):
        parser.error(f"--{reports[0]} needs --submission or --class")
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
    add("paths", nargs="*", metavar="PATH", help="a program, a folder of them, or a file of cases")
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
    against.add_options(parser)
    return parser
