"""From MiniOOL text to a tree."""
