"""Survey work that needs the piles too: setting them out, finding them from their surfaces, and fitting the grid."""
