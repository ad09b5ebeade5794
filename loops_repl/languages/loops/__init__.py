"""Loops: integers, Booleans, assignment, blocks, `if` and `while`.

    syntax/   text → lexer → parser → tree; advice
    check/    tree → inference → lowering → plan → checker
    run/      plan → chunks → tiers, which runs the compiler's bytecode, or native/ for hot loops
    state/    the machine, which keeps the variables and drives all this

Read `vocabulary` and `values` first, then the folders in that order. Leave `run/native` for last.
"""
