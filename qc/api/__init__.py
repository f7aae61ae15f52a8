"""The API's routes, one module to a subject."""
