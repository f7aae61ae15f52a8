"""Uploaded files: kept as they came, previewed, and then saved whole or not at all."""
