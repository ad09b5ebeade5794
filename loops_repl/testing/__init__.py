"""The `loops-test` command.

`cli` picks one of three kinds of test: `expectations` in comments, `grading` by an instructor's
`cases`, or `against/` another interpreter, on files or on `generated/` programs. Each hands `runs`
to a `pool` of worker `processes`, compares `outputs`, and tells a `report`.
"""
