"""Inspection lots by JTS 257-2008 1.5.0.1, and their signatures."""
