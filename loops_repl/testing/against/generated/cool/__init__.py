"""Generates Cool programs."""
