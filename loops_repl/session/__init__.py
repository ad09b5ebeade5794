"""The session: `inputs` cuts text into parts, `session` runs them, and a `console` shows it all."""

from loops_repl.session.session import Result, Session

__all__ = ["Result", "Session"]
