"""Advice for syntax errors. Each rule recognises one kind of mistake. The first match is used."""

from loops_repl.languages.loops.syntax.advice import grammar, operators, statements

RULES = (operators.division, *statements.RULES, *operators.RULES, *grammar.RULES)
