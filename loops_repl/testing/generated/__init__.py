"""Loops programs for testing an interpreter: a `generator`, their `layout` and `portability`."""
