"""From Loops text to a tree."""
