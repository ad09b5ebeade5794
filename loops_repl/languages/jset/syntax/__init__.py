"""From JSet text to a tree."""
