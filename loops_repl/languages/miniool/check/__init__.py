"""What can be known of a MiniOOL program without running it."""
