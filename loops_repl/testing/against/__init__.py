"""Testing the user's `interpreter`: a `comparison` of two runs, and `differences` made small.

The `shrinker` tries `edits` that suit any language, and for Loops its `simplifications`.
"""
