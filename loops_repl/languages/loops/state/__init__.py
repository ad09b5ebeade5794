"""What a Loops session keeps from one input to the next."""
