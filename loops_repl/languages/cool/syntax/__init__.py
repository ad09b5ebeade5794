"""From Cool text to a tree."""
