"""Rules and derivations, as text, as HTML and as LaTeX.

rules        shows a language's rules
proof        prepares a derivation for showing: its formulas, its legend, and the rounds to fold
derivation   shows that as an indented tree, or as data for `assets/derivation.js` to draw
latex        writes rules and derivations for the ebproof package
"""
