"""The words of JSet."""

from loops_repl.core.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    title="JSet",
    keywords=(
        *("if", "else", "while", "return", "print", "assert", "in", "macro", "scope"),
        *("class", "interface", "abstract", "extends", "implements", "constructor"),
        *("public", "protected", "private", "new", "this"),
        *("exception", "try", "catch", "finally", "throw"),
    ),
    constants=("true", "false", "null"),
    builtins=("insert", "delete", "map"),
    has_strings=True,
)
