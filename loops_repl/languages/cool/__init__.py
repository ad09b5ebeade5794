"""Cool, the Classroom Object-Oriented Language, as the `cool` 1.36 interpreter runs it.

Text goes through `lexer` and `parser` to the tree of `syntax`. `classes` and `checker` check it,
`compiler` turns it into Python functions, and `machine` keeps a session's classes and variables.
`type_reader` and `type_writer` convert between that tree and the `.cl-type` format.
"""
