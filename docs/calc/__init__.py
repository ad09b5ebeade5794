"""Calc, the example of docs/adding-a-language.md: integers, `+`, `*`, `let` and `repeat`.

text → parser → tree → machine, which walks it
"""
