"""A pile schedule as it is drawn, placed on the construction grid, with no database."""
