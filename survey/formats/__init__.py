"""Instrument and office files, read into a network, and points written out again."""
