"""Where is it? Grids and the geometry of measurement."""
