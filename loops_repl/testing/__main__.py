"""`python -m loops_repl.testing` is the `loops-test` command."""

from loops_repl.testing.cli import launch

launch()
