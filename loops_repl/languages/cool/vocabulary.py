"""The words of Cool."""

from loops_repl.core.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    title="Cool",
    keywords=(
        *("case", "class", "else", "esac", "fi", "if", "in", "inherits", "isvoid"),
        *("let", "loop", "new", "not", "of", "pool", "then", "while"),
    ),
    constants=("true", "false"),
    builtins=("self", "SELF_TYPE", "Object", "IO", "Int", "String", "Bool"),
    line_comment="--",
    block_comment=("(*", "*)"),
    has_strings=True,
    ignores_case=True,
    has_type_names=True,
    dedents=("then", "else", "fi", "loop", "pool", "esac"),
)
