"""Loops: integers, Booleans, assignment, blocks, `if` and `while`.

    syntax/   parses text into a tree, and gives advice for syntax errors
    check/    finds scopes, infers types, and lowers a tree to a plan: instructions with checks
    run/      the evaluator, which runs every program; and the compilers, which speed up hot loops
    state/    the machine, which keeps a session's variables and drives the steps above

Read `syntax/tree.py`, `values.py` and `run/evaluator.py` first: they are the whole language.
"""
