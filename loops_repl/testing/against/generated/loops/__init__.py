"""Generates Loops programs."""
