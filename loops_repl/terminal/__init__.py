"""The terminal front ends. Only `streams` and `lines` may be imported without prompt_toolkit."""
