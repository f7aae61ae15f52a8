"""The calculators in a project, and the calculations that are saved."""
