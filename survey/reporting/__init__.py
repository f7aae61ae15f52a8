"""A network's results as a report and a plot."""
