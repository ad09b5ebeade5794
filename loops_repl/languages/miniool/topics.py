"""The constructs of MiniOOL, for `%help` and inspection."""

from loops_repl.core.vocabulary import Topic

TOPICS = (
    Topic(
        "var",
        ("=", "null", "variables", "assignment", "scope"),
        "var NAME    var NAME = EXPRESSION    NAME = EXPRESSION",
        "`var` makes a variable, `null` unless given a value, from there to the end of the "
        "procedure. It hides an outer one of that name. Assigning an undeclared name declares it.",
        "var x = 6; x = x * 7; x",
    ),
    Topic(
        "arithmetic",
        ("+", "-", "*", "/", "%", "integers"),
        "A + B    A - B    A * B    A / B    A % B    -A",
        "Integers are exact at any size. `/` rounds toward zero, and `%` takes the sign of its "
        "left side.",
        "2 + 17 / 5 * 4",
    ),
    Topic(
        "conditions",
        ("==", "<", "<=", ">", ">=", "and", "or", "not", "true", "false"),
        "A == B    A < B    A <= B    A > B    A >= B    not C    C and D    C or D",
        "A condition is tested by `if` or `while`, and cannot be stored. 0 and `null` are false, "
        "other integers true. `==` compares any two values, objects and procedures by identity.",
        "1 < 2 and not 3 == 4",
    ),
    Topic(
        "if",
        ("then", "else"),
        "if CONDITION then COMMAND    if CONDITION then COMMAND else COMMAND",
        "`else` belongs to the nearest `if`. At the prompt a finished line runs at once, so keep "
        "`else` on the line of its `if`, or put the whole inside braces.",
        "if 1 < 2 then debug(1) else debug(2)",
    ),
    Topic(
        "while",
        ("do",),
        "while CONDITION do COMMAND",
        "Repeats the command for as long as the condition is true.",
        "var i = 3; while i > 0 do { debug(i); i = i - 1 }",
    ),
    Topic(
        "block",
        ("{", "}", ";", "skip"),
        "{ COMMAND; COMMAND }    skip",
        "Commands are separated by `;` or line ends. Braces make one command of several, and "
        "open no scope. `skip` does nothing.",
        "{ var x = 1; skip }; x",
    ),
    Topic(
        "proc",
        ("procedures", "call", "return"),
        "proc(ARGUMENT, RESULT): COMMAND    proc(ARGUMENT): COMMAND    PROCEDURE(VALUE)",
        "A procedure takes one argument. A call's value is the final value of the second "
        "parameter, which starts as `null`. `proc x:` is short for `proc(x):`.",
        "var square = proc(n, r): r = n * n; square(7)",
    ),
    Topic(
        "closures",
        (),
        "proc(A, R): R = proc(B, S): COMMAND",
        "A procedure keeps the variables around it, not copies of their values. Returning a "
        "procedure is also the way to take a second argument.",
        "var add = proc(a, r): r = proc(b, s): s = a + b; add(3)(4)",
    ),
    Topic(
        "malloc",
        (".", "objects", "fields"),
        "malloc(NAME)    OBJECT.FIELD    OBJECT.FIELD = EXPRESSION",
        "Stores a new object in a variable, which must be `null`. Assigning a field creates it. "
        "Objects are shared by reference.",
        "var p; malloc(p); p.x = 3; p.y = 4; p",
    ),
    Topic(
        "debug",
        ("print",),
        "debug(EXPRESSION)",
        "Prints the value and its kind on one line.",
        "debug(6 * 7)",
    ),
    Topic(
        "parallel",
        ("|||",),
        "COMMAND ||| COMMAND",
        "Interleaves the two sides at random, one simple command or one test at a time, and ends "
        "when both have. An expression, with its calls, is one step. `%outcomes` tries "
        "every order.",
        "var x; x = 1 ||| x = 2; x",
    ),
    Topic(
        "atom",
        (),
        "atom(COMMAND)",
        "Runs the command as one step, so the other side of a `|||` cannot come in between.",
        "var x = 1; atom({ x = x + 1; x = x - 1 }) ||| debug(x)",
    ),
    Topic(
        "comment",
        ("//", "(*", "*)"),
        "// TEXT    (* TEXT *)",
        "`//` hides the rest of its line. `(* … *)` may take several lines, and nests.",
        "1 + (* one *) 1 // two",
    ),
)
