"""Cool, the Classroom Object-Oriented Language, as the `cool` 1.36 interpreter runs it.

    syntax/   text → lexer → parser → tree; advice
    check/    tree → classes → checker → the type of each expression
    run/      typed tree → compiler → a unit of bytecode, which calls the runtime and the builtins
    cl_type/  typed tree ⇄ the `.cl-type` format
    state/    the machine, which keeps classes and variables; redefinition; saving; inspection

Read `vocabulary`, `values` and `error_lines` first, then the folders in that order.
"""
