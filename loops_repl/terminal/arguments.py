"""The options of the `loops` command."""

import argparse
import sys
from collections.abc import Sequence

from loops_repl import languages
from loops_repl.core.files import how_to_join
from loops_repl.core.run.schedule import read_schedule
from loops_repl.core.version import __version__
from loops_repl.session.options import read_names


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """Exits with status 2 if the arguments are invalid."""
    parser = _parser()
    words, text = list(argv), None
    if "-c" in words[:-1]:  # argparse would take the code in `-c -x` for an option
        at = words.index("-c") + 1
        text, words[at] = words[at], "TEXT"
    options = parser.parse_intermixed_args(words)
    if options.text == "TEXT" and text is not None:
        options.text = text
    # Windows's cmd splits `-c 'print 1;'` into the text `'print` and the file `1;'`.
    if options.files and options.text and options.text[0] == options.files[-1][-1:] == "'":
        parser.error("put the text of -c in double quotes: this shell ignores single ones")
    options.files += options.src
    if len(options.files) > 1 and not options.interactive:
        parser.error(_too_many_files_message(options.files))
    if options.files and options.text is not None and not options.interactive:
        parser.error("give a file or -c, not both")
    if options.latex and options.mode != "derive":
        parser.error("--latex needs --derive")
    named = languages.of_file(options.files[0]) if options.files else None
    options.forced_lang = options.lang
    options.lang = options.lang or named or languages.DEFAULT
    if options.mode != "outcomes" and (options.show or options.max_states):
        parser.error("--show and --max-states need --outcomes")
    if options.mode == "outcomes" and options.schedule:
        parser.error("--outcomes tries every schedule, so it takes no --schedule")
    if options.mode == "emit-type":
        if not languages.load(options.lang).emit_type:
            title = languages.vocabulary(options.lang).title
            parser.error(f"--emit-type needs a .cl file: {title} has no typed format")
        if options.interactive or not options.files:
            parser.error("--emit-type needs one file, and no prompt")
    return options


def _too_many_files_message(paths: list[str]) -> str:
    message = "give one file to run, or use -i to load several in turn"
    language, *others = {languages.of_file(path) for path in paths}
    if language is None or others or any(path.lower().endswith("-type") for path in paths):
        return message
    commands = how_to_join(paths, languages.EXTENSIONS[language][0])
    return f"{message}.\nTo run them together as one program, join them first:\n{commands}"


def version(native: bool) -> str:
    from loops_repl.core.run.gmp import gmp_type
    from loops_repl.languages.loops.run.native import jit

    def described(package: str, works: bool, used: str, otherwise: str) -> str:
        release = getattr(sys.modules.get(package), "__version__", None)
        if works:
            return f"{used}{package} {release}"
        reason = (
            f"{package} {release} does not work here" if release else f"{package} is not installed"
        )
        return f"{otherwise} ({reason})"

    hot = "bytecode only (--no-native)"
    if native:
        hot = described("llvmlite", jit.works(), "native code, by ", "bytecode only")
    large = described("gmpy2", bool(gmp_type()), "", "Python")
    return f"loops {__version__}\nhot loops: {hot}\nlarge integers: {large}"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="loops",
        usage="loops [options] [FILE | -c TEXT | -i FILE...]",
        description="Run a program, or with none, open the prompt.",
        epilog="Exit status: 0 done, 1 the program has an error, 2 bad arguments or an unreadable "
        "file, 130 interrupted.",
        allow_abbrev=False,
        # Without a width, argparse imports shutil, which takes a tenth of our start-up time.
        formatter_class=lambda prog: argparse.HelpFormatter(prog, width=80),
    )
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="the program; - reads standard input")
    add("--src", action="append", default=[], metavar="FILE", help="the same as FILE")
    add("-c", dest="text", metavar="TEXT", help="run the text as one input")
    add("-i", dest="interactive", action="store_true", help="load the files, then open the prompt")
    add("--lang", type=str.lower, choices=languages.NAMES, help="default: by extension, or loops")
    modes = parser.add_mutually_exclusive_group()
    for mode, summary in (
        ("check", "check without running"),
        ("ast", "print the syntax tree without running"),
        ("emit-type", "print a Cool program in the .cl-type format"),
        ("trace", "run, and write the trace table to standard error"),
        ("derive", "run, and write the derivation to standard error"),
        ("outcomes", "try every schedule of the races, and list the outcomes"),
    ):
        modes.add_argument(f"--{mode}", dest="mode", action="store_const", const=mode, help=summary)
    add("--latex", action="store_true", help="with --derive, write LaTeX")
    add("--timeout", type=positive_seconds, metavar="SECONDS", help="stop a run after this long")
    add("--max-steps", type=positive_count, metavar="N", help="stop a run after this many steps")
    add("--seed", type=int, metavar="N", help="make parallel commands repeatable")
    add(
        "--schedule",
        type=_schedule,
        metavar="LIST",
        help="the sides that step first, as in 1,2,2,1",
    )
    add("--show", type=_names, metavar="NAMES", help="the variables that tell outcomes apart")
    add("--max-states", type=positive_count, metavar="N", help="the limit of a search for outcomes")
    add("--no-native", dest="native", action="store_false", help="never compile to machine code")
    add("--vi", action="store_true", help="use vi keys at the prompt")
    add("--version", action="store_true", help="show the version and the speed-ups in use")
    return parser


def _schedule(text: str) -> tuple[int, ...]:
    try:
        return read_schedule(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of sides like 1,2,2,1") from None


def _names(text: str) -> list[str]:
    try:
        return read_names(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list of names like x,y") from None


def positive_seconds(text: str) -> float:
    try:
        if float(text) > 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def positive_count(text: str) -> int:
    if text.isdecimal() and len(text) < 100 and int(text) > 0:
        return int(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
