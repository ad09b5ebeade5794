"""The error that ends `loops-test` with one line and exit status 2."""


class UsageError(Exception):
    """The tests cannot be run as asked, for example because the file of cases is invalid."""
