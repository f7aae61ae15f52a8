"""As-built readings of piles on record, and the verdicts on them."""
