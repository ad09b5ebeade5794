"""The `loops-vscode` command, which builds the VS Code extension."""

import argparse
import sys
import sysconfig
from collections.abc import Sequence
from typing import NoReturn

from loops_repl.core.files import reason, write_file
from loops_repl.core.npm import NodeError
from loops_repl.core.text import printable
from loops_repl.editor.vscode.build import build
from loops_repl.terminal.streams import prepare_streams


def launch() -> NoReturn:
    """The process's entry point."""
    prepare_streams()
    sys.exit(main(sys.argv[1:]))


def main(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="loops-vscode", description="Build the VS Code extension for the four languages."
    )
    parser.add_argument(
        "file", nargs="?", default="loops.vsix", metavar="FILE", help="default: %(default)s"
    )
    file = parser.parse_args(argv).file
    if not file.lower().endswith(".vsix"):
        parser.error("FILE must end in .vsix")
    try:
        write_file(file, build())
    except NodeError as problem:
        return _fail(str(problem))
    except OSError as problem:
        return _fail(f"Cannot write {problem.filename or file}: {reason(problem)}.")
    except KeyboardInterrupt:
        return 130
    print(f"Wrote {printable(file)}. Install it with VS Code's `Extensions: Install from VSIX`.")
    print(f"If VS Code cannot find Loops, set `loops.path` to {sysconfig.get_path('scripts')}")
    return 0


def _fail(message: str) -> int:
    print(f"loops-vscode: {printable(message)}", file=sys.stderr)
    return 1
