"""Everything else that is measured: precast members, sheet piles, cast concrete and the deck."""
