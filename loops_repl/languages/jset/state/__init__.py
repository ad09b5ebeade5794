"""What a JSet session keeps from one input to the next."""
