"""Running a Loops program."""
