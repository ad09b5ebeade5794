"""The words of MiniOOL."""

from loops_repl.core.vocabulary import Vocabulary

VOCABULARY = Vocabulary(
    title="MiniOOL",
    keywords=tuple("var proc if then else while do skip debug malloc atom and or not".split()),
    constants=("true", "false", "null"),
    block_comment=("(*", "*)"),
)
