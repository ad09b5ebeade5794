"""Loops: integers, Booleans, assignment, blocks, `if` and `while`.

text → lexer → parser → inference → lowering ─┬─ checker
                                              └─ tiers ─┬─ compiler (Python bytecode)
                                                        └─ native (LLVM)
"""
