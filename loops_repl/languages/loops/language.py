"""The record through which a session parses and runs Loops."""

from loops_repl.core.language import Language
from loops_repl.languages.loops.run.rules import RULES
from loops_repl.languages.loops.state.machine import LoopsMachine
from loops_repl.languages.loops.syntax.lexer import LoopsLexer
from loops_repl.languages.loops.syntax.parser import parse

LANGUAGE = Language(parse, LoopsMachine, lexer=LoopsLexer, rules=RULES)
