"""Running a Loops program.

evaluator     runs every program, with `stops` and `snapshots`
rules         the same meaning as inference rules; `deriving` records a run's derivation by them
hot_loops     decides when a `while` is handed over. All that follows exists only for speed
tiers         runs that loop as bytecode, made by `compiler`, and calls the `accelerator`
accelerator   moves the loop on to `native` machine code, or in a browser to `javascript`
"""
