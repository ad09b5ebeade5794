"""What can be known of a Cool program without running it."""
