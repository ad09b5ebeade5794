"""The constructs of Loops, for `%help` and inspection."""

from loops_repl.core.vocabulary import Topic

TOPICS = (
    Topic(
        "assignment",
        ("=", "variables"),
        "NAME = EXPRESSION;",
        "Binds the name to the value. Variables need no declaration, and may change type.",
        "x = 6; x = x * 7; x",
    ),
    Topic(
        "arithmetic",
        ("+", "-", "*", "integers"),
        "A + B    A - B    A * B    -A",
        "Integers are exact at any size. `*` binds tighter than `+` and `-`. There is no division.",
        "2 + 3 * 4",
    ),
    Topic(
        "comparison",
        ("==", "<="),
        "A == B    A <= B",
        "`==` compares two Integers or two Booleans, and `<=` two Integers. "
        "For `a < b`, write `not (b <= a)`.",
        "1 + 1 == 2",
    ),
    Topic(
        "logic",
        ("and", "not", "true", "false", "booleans"),
        "A and B    not A    true    false",
        "Both need Booleans. `and` skips its right side when the left is false. "
        "For `a or b`, write `not (not a and not b)`.",
        "1 <= 2 and not false",
    ),
    Topic(
        "if",
        ("then", "else"),
        "if TEST then STATEMENT else STATEMENT",
        "Runs one of the two statements. `else` is required. "
        "What a branch assigns stays assigned, with braces or without.",
        "if 1 <= 2 then print_endline 1; else print_endline 2;",
    ),
    Topic(
        "while",
        ("do",),
        "while TEST do STATEMENT",
        "Repeats the statement for as long as the test is true. What it assigns stays assigned.",
        "i = 1; while i <= 3 do { print_endline i; i = i + 1; }",
    ),
    Topic(
        "block",
        ("{", "}", "scope"),
        "{ STATEMENTS }",
        "Directly under `if`, `else` or `while`, braces only group. "
        "Any other block undoes all its assignments when it ends.",
        "x = 1; { x = 2; print_endline x; } print_endline x;",
    ),
    Topic(
        "print",
        ("print_space", "print_endline"),
        "print VALUE;    print_space VALUE;    print_endline VALUE;",
        "Prints the value, followed by nothing, a space or a line end.",
        "print_space 1; print_endline true;",
    ),
    Topic(
        "return",
        (),
        "return VALUE;",
        "Ends the program, or the current input, from any depth. The value is its result.",
        "return 6 * 7;",
    ),
    Topic(
        "comment",
        ("//",),
        "// TEXT",
        "The rest of the line is ignored.",
        "1 + 1 // two",
    ),
)
