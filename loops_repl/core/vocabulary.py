"""A language's words, listed once for its lexer, the highlighters, completion and help."""

from typing import NamedTuple


class Vocabulary(NamedTuple):
    title: str
    keywords: tuple[str, ...]
    constants: tuple[str, ...] = ()  # reserved words that are values
    builtins: tuple[str, ...] = ()  # names that are coloured and completed, but not reserved
    line_comment: str = "//"
    block_comment: tuple[str, str] | None = None  # these nest
    has_strings: bool = False  # in double quotes, on one line, with backslash pairs
    ignores_case: bool = False  # in keywords
    has_type_names: bool = False  # a name with a capital first letter is a type
    dedents: tuple[str, ...] = ()  # keywords that stand level with what they continue or close

    @property
    def reserved(self) -> tuple[str, ...]:
        return self.keywords + self.constants


class Topic(NamedTuple):
    """One construct, for `%help` and for inspecting any of its `words`.

    Help on a command borrows the example of the topic `while`, or else of the first topic. That
    example needs an integer variable `i`, for `%plot`.
    """

    name: str
    words: tuple[str, ...]
    form: str
    rule: str
    example: str  # a whole input, which a test runs
