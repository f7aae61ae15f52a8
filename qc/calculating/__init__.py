"""The calculators in a project: their pages and API, and the calculations that are kept."""
