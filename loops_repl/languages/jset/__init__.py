"""JSet: sets, classes, exceptions and partial evaluation.

text → lexer → parser ───────────┬─ tree ─┬─ classes → interpreter ⇄ evaluator → value or remainder
Python constructors → validation ┘        └─ checker

The tree is walked rather than compiled, because an unfinished result is a tree too.
"""
