"""Running a JSet program."""
