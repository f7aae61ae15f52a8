"""Inspection lots, the completion survey, and their roll-up to the unit works."""
