"""MiniOOL: procedures, closures, objects and parallel commands.

text → lexer → layout → parser → resolver ─┬─ checker
                                           └─ compiler (Python bytecode) → runtime, scheduler
"""
