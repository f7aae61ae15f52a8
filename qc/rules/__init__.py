"""Limits as data, and the one judge for them."""
