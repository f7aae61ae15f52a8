"""As-built readings of piles, and the verdicts on them."""
