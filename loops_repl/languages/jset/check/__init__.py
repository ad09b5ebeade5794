"""What can be known of a JSet program without running it."""
