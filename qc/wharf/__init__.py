"""Editing the grid and the design, which every verdict and recheck rests on."""
