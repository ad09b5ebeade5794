"""The terminal front ends. The runner needs `arguments` and `streams`, and never prompt_toolkit.

What differs between systems is settled once, by `streams.prepare_streams`.
"""
