"""Running a MiniOOL program."""
