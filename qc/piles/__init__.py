"""The piles: their schedule, setting out, driving, and offsets as built."""
