"""The keywords and operators that a case `uses` or `avoids`."""

from collections.abc import Sequence

from loops_repl import languages
from loops_repl.core.diagnostics import LanguageError
from loops_repl.core.source import Source, Span


def is_keyword_or_operator(word: str, language: str) -> bool:
    vocabulary, lexer = languages.vocabulary(language), languages.load(language).lexer
    tokens = _tokens(Source("word", word), language)
    if lexer and [span.text for _, _, span in tokens] == [word] and tokens[0][0] in lexer.tokens:
        is_symbol = not any(character.isalnum() or character in '_"' for character in word)
        return is_symbol or tokens[0][1] in vocabulary.reserved + vocabulary.builtins
    return False


def broken_rule(source: Source, language: str, uses: Sequence[str], avoids: Sequence[str]) -> str:
    """Says which word the program lacks or must not have. Returns "" if there is none."""
    tokens = _tokens(source, language) if uses or avoids else []
    first = {word: span for _, word, span in reversed(tokens)}
    for word in (*uses, *avoids):
        span = first.get(_tokens(Source("word", word), language)[0][1])
        if word in uses and not span:
            return f"The program must use `{word}`."
        if word in avoids and span:
            return f"The program must not use `{word}`, but line {span.line} does."
    return ""


def _tokens(source: Source, language: str) -> list[tuple[str, str, Span]]:
    """Each token's type, text and place. A keyword is in lower case, as Cool allows `WHILE`."""
    reserved, lexer = languages.vocabulary(language).reserved, languages.load(language).lexer
    try:
        tokens = lexer(source).scan() if lexer else []
    except LanguageError:
        return []
    found = []
    for token in tokens:
        span = Span(source, token.index, token.end)
        is_reserved = token.type == span.text.upper() and span.text.lower() in reserved
        found.append((token.type, span.text.lower() if is_reserved else span.text, span))
    return found
