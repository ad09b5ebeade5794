"""Running a Cool program."""
