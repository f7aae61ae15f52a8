"""The calculations of `design`, run on the project's own records."""
