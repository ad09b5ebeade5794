"""Speed, measured beside other implementations: `python -m tests.benchmarks [GROUP ...]`."""
