"""The constructs of Calc, for `%help` and inspection."""

from loops_repl.core.vocabulary import Topic

TOPICS = (
    Topic(
        "repeat",
        (),
        "repeat COUNT STATEMENT",
        "Runs the statement so many times.",
        "let i = 0; repeat 3 let i = i + 1; show i;",
    ),
    Topic("let", ("=",), "let NAME = VALUE;", "Binds the name to the value.", "let x = 6 * 7;"),
    Topic("show", ("+", "*"), "show VALUE;", "Prints the value on a line.", "show 2 + 3 * 4;"),
)
