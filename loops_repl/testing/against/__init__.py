"""Tests the user's own interpreter against ours. `command` joins the steps:

1. `search` runs `samples` in both interpreters (`runner`, `interpreter`), and keeps those on which
   the `comparison` finds a symptom.
2. `differences` chooses failures to shrink, and groups them by their symptoms and `traits`.
3. `shrinker` makes a program small, with `edits` for any language, `loops_edits` or `cool_edits`.
4. `explanation` prints the result, and `keeping` saves the shrunk programs.

`generated/` writes the samples for `--random`. `marking` scores interpreters by a `rubric`, with
the same `runner`, which allows for an interpreter's `habits`.
"""
