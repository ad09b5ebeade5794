"""Advice for syntax errors. Each rule knows one kind of mistake, and the first to match wins."""

from loops_repl.languages.loops.syntax.advice import grammar, operators, statements

RULES = (*statements.RULES, *operators.RULES, *grammar.RULES)
