"""The error of the grader itself."""

from loops_repl.testing.cases.errors import UsageError


class GraderFailure(UsageError):
    """A failure that is no program's fault, so that no result can be trusted."""
