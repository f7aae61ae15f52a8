"""Columns, badges and filters that pages, the API and reports share."""
