"""What can be known of a Loops program without running it."""
