"""Sheet piles: their records, and the wall as it was built."""
