"""`python -m loops_repl` is the `loops` command."""

from loops_repl.cli import launch

launch()
