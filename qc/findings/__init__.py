"""Findings, whatever they are about. A subject states its `Case`, and they open and follow alike."""
