"""The questions of the construction stage, answered from the project's own records."""
