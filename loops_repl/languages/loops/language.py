"""The record through which a session parses and runs Loops."""

from typing import TYPE_CHECKING

from loops_repl.core.language import Language
from loops_repl.languages.loops.state.machine import LoopsMachine
from loops_repl.languages.loops.syntax.lexer import LoopsLexer
from loops_repl.languages.loops.syntax.parser import parse

if TYPE_CHECKING:
    from loops_repl.core.derivations import Semantics


def _semantics() -> "Semantics":
    from loops_repl.languages.loops.run.rules import semantics  # here, to keep start-up quick

    return semantics()


LANGUAGE = Language(parse, LoopsMachine, lexer=LoopsLexer, semantics=_semantics)
