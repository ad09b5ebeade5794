"""Calc, as the session sees it."""

from loops_repl.core.language import Language

from .machine import CalcMachine
from .parser import CalcParser

LANGUAGE = Language(CalcParser.tree_of, CalcMachine)
