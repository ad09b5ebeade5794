"""The words of Calc."""

from loops_repl.core.vocabulary import Vocabulary

VOCABULARY = Vocabulary(title="Calc", keywords=("let", "repeat", "show"))
