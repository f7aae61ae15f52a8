"""A project's own tolerances, which fill in or tighten the codes', and their versions."""
