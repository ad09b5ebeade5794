"""From text to a tree: the bases of the lexers and parsers, and syntax errors."""
