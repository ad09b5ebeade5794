"""The `Language` record that plugs Cool into the session."""

import re

from loops_repl.core.language import Language
from loops_repl.core.source import Source
from loops_repl.languages.cool.check.checker import check_file
from loops_repl.languages.cool.state.machine import CoolMachine
from loops_repl.languages.cool.syntax import lexer, parser
from loops_repl.languages.cool.syntax.tree import Program


def parse(source: Source) -> Program:
    if source.role != "input" and _is_cl_type(source):
        from loops_repl.languages.cool.cl_type.reader import read

        return read(source)
    if source.role == "file":
        # A new Source starts at offset 0, so a `#!` line is an error, as it is in the reference.
        source = Source(source.name, source.text, "file")
    return parser.parse(source)


def emit_type(program: Program) -> str:
    from loops_repl.languages.cool.cl_type.writer import write

    return "".join(write(program, check_file(program)))


def _is_cl_type(source: Source) -> bool:
    is_named = source.name.lower().endswith(".cl-type")
    return is_named or re.match(r"class_map\r?\n[0-9]", source.text) is not None


LANGUAGE = Language(parse, CoolMachine, lexer.decode, emit_type, lexer.CoolLexer)
