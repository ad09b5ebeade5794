"""What a Cool session keeps from one input to the next."""
