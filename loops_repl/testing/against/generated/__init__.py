"""Generates programs for testing an interpreter, with a folder for Loops and one for Cool.

In each, `generator` writes programs with the help of `patterns`, `layout` arranges their text, and
`portability` checks that the course's definition fixes their behaviour. Loops' `operators` come
from the language's table of signatures, and `types` is a student's type checker.
"""
