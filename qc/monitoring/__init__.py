"""Settlement and displacement."""
