"""A run, step by step: its `recording`, shown as a `trace` table or in a `stepper`."""
