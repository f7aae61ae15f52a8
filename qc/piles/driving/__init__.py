"""Driving logs, stopping, tests, and the hazards of driving the next pile."""
