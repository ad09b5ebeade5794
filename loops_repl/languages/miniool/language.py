"""MiniOOL, as the session sees it."""

from loops_repl.core.language import Language
from loops_repl.languages.miniool.state.machine import MiniOOLMachine
from loops_repl.languages.miniool.syntax.lexer import MiniOOLLexer
from loops_repl.languages.miniool.syntax.parser import parse

LANGUAGE = Language(parse, MiniOOLMachine, lexer=MiniOOLLexer)
