"""Readings of elements: taking them from forms, judging them and recording them."""
