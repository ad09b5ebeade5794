"""What a MiniOOL session keeps from one input to the next."""
