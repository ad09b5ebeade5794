"""The words of Loops."""

from loops_repl.core.vocabulary import Vocabulary

# Each print statement, with what it writes after its value.
PRINTS = {"print": "", "print_space": " ", "print_endline": "\n"}

VOCABULARY = Vocabulary(
    title="Loops",
    keywords=("if", "then", "else", "while", "do", "return", "and", "not", *PRINTS),
    constants=("true", "false"),
)
