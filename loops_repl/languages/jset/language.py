"""JSet, as the session sees it."""

from loops_repl.core.language import Language
from loops_repl.languages.jset.state.machine import JSetMachine
from loops_repl.languages.jset.syntax.lexer import JSetLexer
from loops_repl.languages.jset.syntax.parser import parse

LANGUAGE = Language(parse, JSetMachine, lexer=JSetLexer)
