"""Running a page's examples. docs/maintaining.md says how to write one."""

import re
import shlex
import subprocess
import sys
import tempfile
import tomllib
from contextlib import chdir
from itertools import pairwise
from pathlib import Path

from loops_repl import Session, cli, languages
from loops_repl.terminal.streams import StreamConsole
from tests.manual.pages import blocks
from tests.manual.terminal import terminal

SHELLS = ("sh", "powershell", "bat")  # test_commands.py checks these blocks
_MODULES = {"loops": "loops_repl", "loops-test": "loops_repl.testing"}
_PROMPT = re.compile(r"(\w+)\[(\d+)\]> ")
_TYPED_LINE = re.compile(r"(?m)^(?:\w+\[\d+\]>| +\.\.\.)(?: (.*))?$")


class BadExample(Exception):
    """A block that cannot be tested as it is written."""

    def __init__(self, block, problem):
        super().__init__(f"The block at line {block.line} {problem}")


def real_outputs(page):
    """Maps each `transcript` and `output` block to the text that it should hold.

    Raises BadExample if any block of the page fails, or is of no kind that we know.
    """
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        return _PageRun(blocks(page)).run()


class _PageRun:
    def __init__(self, page_blocks):
        self._blocks = page_blocks
        self._transcripts = [block for block in page_blocks if block.kind == "transcript"]
        self._notebooks = {}  # for each language, the session that its cells share
        self._outputs = {}

    def run(self):
        for block in self._blocks:
            if block.file:
                Path(block.file).parent.mkdir(parents=True, exist_ok=True)
                Path(block.file).write_text(block.text, "utf-8")
        for block, following in pairwise([*self._blocks, None]):
            if block in self._outputs:  # it was filled in when an earlier block ran
                continue
            printed = self._run_block(block)
            if printed is not None and following and following.kind == "output":
                self._outputs[following] = printed
            elif printed:
                raise BadExample(block, f"needs an `output` block, since it prints:\n{printed}")
        return {block: _trimmed(text) for block, text in self._outputs.items()}

    def _run_block(self, block):
        """What the block prints, if it is a program or a cell; otherwise None."""
        match block.kind, block.option:
            case "transcript", "" if block.text.startswith("$ "):
                commands = re.findall(r"(?m)^\$ (.*)", block.text)
                self._outputs[block] = "".join(_run_command(block, line) for line in commands)
            case "transcript", "":
                self._run_session(block)
            case language, "" if language in languages.NAMES:
                return _run_file(block)
            case language, "cell" if language in languages.NAMES:
                return self._run_cell(block)
            case language, _ if language in languages.NAMES and block.file:
                _run_file(block, "--ast")  # only to parse it
                if not any(block.file in transcript.text for transcript in self._transcripts):
                    raise BadExample(block, "is a file that no transcript uses")
            case "python", "":
                with terminal() as device:
                    exec(block.text, {})
                return device.screen
            case "python", _ if block.file:
                compile(block.text, block.file, "exec")
            case "diff", path if path:
                pass  # test_extending.py applies it
            case "toml", _:
                tomllib.loads(block.text)
            case "text", reason if reason:
                if _PROMPT.search(block.text) or _is_code(block.text):
                    raise BadExample(block, "is marked as text, but it is an example")
            case shell, "" if shell in SHELLS:
                pass
            case _:
                raise BadExample(block, "would not be tested. See docs/maintaining.md")
        return None

    def _run_cell(self, block):
        session = self._notebooks.setdefault(block.kind, Session(block.kind))
        with terminal() as device:
            failure = session.execute(block.text, StreamConsole())
        if failure:
            raise BadExample(block, f"fails:\n{failure}")
        return device.screen

    def _run_session(self, first):
        """Types in a transcript that starts at input 1, and the later ones that continue it."""
        prompt = _PROMPT.match(first.text)
        if not prompt or prompt[2] != "1":
            raise BadExample(first, "must start with `$ ` or a prompt such as `loops[1]> `")
        parts = [first]
        for block in self._transcripts[self._transcripts.index(first) + 1 :]:
            if later := _PROMPT.match(block.text):
                if later[2] == "1":
                    break
                parts.append(block)
        typed = [_TYPED_LINE.findall(part.text) for part in parts]
        with terminal(line for lines in typed for line in lines) as device:
            cli.main(["--lang", prompt[1]])
        # A part reaches from the prompt of its own first line to that of the next part.
        screen, start = device.screen.split("\n"), 0
        rows = device.prompt_rows + [len(screen)] * sum(map(len, typed))  # in case of `exit`
        for part, lines in zip(parts, typed, strict=True):
            self._outputs[part] = "\n".join(screen[rows[start] : rows[start + len(lines)]])
            start += len(lines)


def _run_file(block, *options):
    Path("example").write_text(block.text, "utf-8")
    with terminal() as device:
        status = cli.main(["--lang", block.kind, *options, "example"])
    if status != 0:
        raise BadExample(block, f"fails:\n{device.screen}")
    return device.screen


def _run_command(block, line):
    program, *arguments = shlex.split(line)
    if program == "cat":
        printed = "".join(Path(name).read_text("utf-8") for name in arguments)
    elif program in _MODULES:
        printed = subprocess.run(
            [sys.executable, "-m", _MODULES[program], *arguments],
            input="",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        ).stdout
    else:
        raise BadExample(block, f"runs `{program}`. A transcript may run loops, loops-test or cat")
    return f"$ {line}\n{_trimmed(printed)}"


def _is_code(text):
    failures = (Session(name).run(f"%%ast\n{text}").error for name in languages.NAMES)
    return any(failure is None for failure in failures)


def _trimmed(text):
    """Without the white space that ends a line or the text, which editors remove."""
    return "".join(line.rstrip() + "\n" for line in text.rstrip().splitlines())
