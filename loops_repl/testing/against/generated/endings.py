"""The exceptions that stop a dry run."""


class Unportable(Exception):
    """Correct interpreters may disagree on this program."""


class ProgramEnded(Exception):
    """The program ended early, as by a `return` or an error."""
