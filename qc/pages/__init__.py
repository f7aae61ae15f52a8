"""The pages, one module to a subject."""
