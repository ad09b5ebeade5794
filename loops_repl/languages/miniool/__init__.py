"""MiniOOL: procedures, closures, objects and parallel commands.

    syntax/   text → lexer → layout → parser → tree; advice
    check/    tree → resolver → checker
    run/      tree → compiler → a unit of bytecode, which calls the runtime and the scheduler
    state/    the machine, which keeps the variables and drives all this; saving; inspection

Read `vocabulary` and `values` first, then the folders in that order.
"""
