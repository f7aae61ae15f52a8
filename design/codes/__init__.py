"""Formulas of the design codes, one package for each code."""
