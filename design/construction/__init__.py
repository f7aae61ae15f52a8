"""Checks of the half-built wharf: plant on the new deck, and piles that stand alone."""
