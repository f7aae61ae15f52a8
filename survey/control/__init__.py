"""A project's control networks: entering, adjusting and accepting them, and the marks that they give."""
