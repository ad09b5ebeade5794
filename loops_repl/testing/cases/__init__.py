"""Judges one program. Nothing here starts a process, so this folder also works in a browser.

`runs` runs a program in a fresh session. `judging` marks that run by a case from `reading`, and
`expectations` checks it against the program's own comments. Both compare `outputs`.
`verdicts` words the marks for a report.
"""
