"""Structural mechanics that belongs to no code."""
