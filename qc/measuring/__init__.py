"""Readings of elements: reading them from tables, judging and recording them."""
