"""What a running program needs: generated code, hooks, output, integers and backtraces."""
